#[derive(Debug, nestguard::Respond)]
struct AppError;

impl std::fmt::Display for AppError {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("failed")
    }
}

impl actix_web::ResponseError for AppError {}

fn main() {}
