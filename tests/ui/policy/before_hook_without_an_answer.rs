use nestguard::prelude::*;

#[derive(Principal)]
struct User;

fn main() {
    let _ = Guards::builder().before(|_: &User, _: &str| ());
}
