use nestguard::Subject;

#[derive(Subject)]
struct Paper {
    #[subject(has_many(table = "papers", foreign_key = "paper_id"))]
    draft: Option<Box<Paper>>,
}

fn main() {}
