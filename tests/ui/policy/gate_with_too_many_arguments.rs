use nestguard::prelude::*;

#[derive(Principal)]
struct User;

fn main() {
    let _ = Guards::builder().define("open", |_: &User, _: &u8, _: &u8, _: &u8, _: &u8| true);
}
