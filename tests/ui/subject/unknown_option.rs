use nestguard::Subject;

#[derive(Subject)]
struct Article {
    #[subject(colum = "user_id")]
    author_id: i64,
}

fn main() {}
