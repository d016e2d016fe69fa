use nestguard::prelude::*;

#[derive(Principal)]
struct User;

struct Db;

fn main() {
    let db = Db;
    let _ = Guards::builder().define("open", async move |_: &User| size_of_val(&db) == 0);
}
