use nestguard::ability::ActionName;

#[derive(ActionName)]
enum Editorial {
    Publish,
    #[action(rename = "publish")]
    Release,
}

fn main() {}
