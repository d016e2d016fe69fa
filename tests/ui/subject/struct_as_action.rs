use nestguard::ability::ActionName;

#[derive(ActionName)]
struct Publish;

fn main() {}
