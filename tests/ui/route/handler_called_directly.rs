use nestguard::prelude::*;

#[roles("admin")]
async fn wipe() {}

async fn careless() {
    wipe().await;
}

fn main() {}
