use nestguard::Subject;

#[derive(Subject)]
#[subject(rename_all = "camel")]
struct Article {
    author_id: i64,
}

fn main() {}
