use nestguard::prelude::*;

#[derive(Permission)]
struct CreateCat;

fn main() {}
