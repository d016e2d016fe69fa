use nestguard::Subject;

#[derive(Subject)]
#[subject(rename = "Post", rename = "Page")]
struct Article {}

fn main() {}
