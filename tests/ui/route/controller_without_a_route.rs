use nestguard::prelude::*;

#[controller("/cats")]
mod cats {
}

fn main() {}
