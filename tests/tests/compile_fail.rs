//! Each file under `ui/` holds one mistake, and the `.stderr` beside it the error that it must give.

#[test]
fn each_mistake_gives_its_error() {
    trybuild::TestCases::new().compile_fail("ui/**/*.rs");
}
