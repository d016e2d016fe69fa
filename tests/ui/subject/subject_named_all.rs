use nestguard::Subject;

#[derive(Subject)]
#[subject(rename = "all")]
struct Article {}

fn main() {}
