use nestguard::prelude::*;

trait Cats {
    #[roles("admin")]
    fn list();
}

fn main() {}
