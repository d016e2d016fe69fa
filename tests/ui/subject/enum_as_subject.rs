use nestguard::Subject;

#[derive(Subject)]
enum Status {
    Draft,
}

fn main() {}
