use nestguard::prelude::*;

#[derive(Debug)]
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

fn main() {}
