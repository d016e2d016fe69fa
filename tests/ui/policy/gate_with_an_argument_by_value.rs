use nestguard::prelude::*;

#[derive(Principal)]
struct User;

fn main() {
    let _ = Guards::builder().define("open", |_: &User, floor: u8| floor < 3);
}
