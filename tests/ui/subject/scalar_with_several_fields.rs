use nestguard::ability::Scalar;

#[derive(Scalar)]
struct Money {
    euros: i32,
    cents: u8,
}

fn main() {}
