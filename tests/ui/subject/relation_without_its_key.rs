use nestguard::Subject;

#[derive(Subject)]
struct Paper {
    #[subject(has_many(table = "papers"))]
    drafts: Vec<Paper>,
}

fn main() {}
