use nestguard::Subject;

#[derive(Subject)]
struct Article {
    #[subject(no_column, column = "words")]
    word_count: i64,
}

fn main() {}
