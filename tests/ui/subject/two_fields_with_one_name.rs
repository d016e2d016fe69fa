use nestguard::Subject;

#[derive(Subject)]
struct Article {
    id: i64,
    #[subject(rename = "id")]
    author_id: i64,
}

fn main() {}
