use nestguard::ability::Scalar;

#[derive(Scalar)]
enum Status {
    Draft,
    Held(String),
}

fn main() {}
