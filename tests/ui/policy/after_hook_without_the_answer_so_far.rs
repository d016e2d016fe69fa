use nestguard::prelude::*;

#[derive(Principal)]
struct User;

fn main() {
    let _ = Guards::builder().after(|_: &User, _: &str| Some(true));
}
