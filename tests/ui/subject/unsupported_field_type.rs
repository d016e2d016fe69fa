use nestguard::Subject;

#[derive(Subject)]
struct Article {
    attachment: std::path::PathBuf,
}

fn main() {}
