use nestguard::prelude::*;

#[derive(Clone, Copy, Debug)]
enum Panel {
    Store,
}

#[derive(Principal)]
#[principal(panels(Panel))]
struct User;

fn main() {}
