use nestguard::prelude::*;

#[require_scopes("read write")]
async fn two_in_one() {}

#[public]
#[require_scopes("read")]
async fn never_public() {}

fn main() {}
