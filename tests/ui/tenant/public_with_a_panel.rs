use nestguard::prelude::*;

#[derive(Clone, Copy, Debug)]
enum Panel {
    Store,
}

#[derive(Principal)]
#[principal(panels(Panel))]
struct User;

impl User {
    fn can_access_panel(&self, _: Panel) -> bool {
        true
    }
}

#[public]
#[panel(Panel::Store)]
async fn handler() -> String {
    String::new()
}

fn main() {}
