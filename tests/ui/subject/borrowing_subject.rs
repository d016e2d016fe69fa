use nestguard::Subject;

#[derive(Subject)]
struct Article<'a> {
    title: &'a str,
}

fn main() {}
