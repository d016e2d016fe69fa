#[nestguard::unguarded_as]
async fn remove() {}

fn main() {}
