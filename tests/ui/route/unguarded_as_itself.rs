#[nestguard::unguarded_as(remove)]
async fn remove() {}

fn main() {}
