#[derive(nestguard::Respond)]
struct AppError<T>(T);

fn main() {}
