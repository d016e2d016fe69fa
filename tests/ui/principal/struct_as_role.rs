use nestguard::prelude::*;

#[derive(Role)]
struct Admin;

fn main() {}
