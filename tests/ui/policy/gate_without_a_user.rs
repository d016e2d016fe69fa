use nestguard::prelude::*;

fn main() {
    let _ = Guards::builder().define("open", || true);
}
