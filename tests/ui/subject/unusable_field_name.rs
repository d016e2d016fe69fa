use nestguard::Subject;

#[derive(Subject)]
struct Article {
    #[subject(rename = "author.id")]
    author_id: i64,
    #[subject(rename = "")]
    title: String,
}

fn main() {}
