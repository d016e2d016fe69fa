//! `docs/security.md` names a test for each guarantee. A renamed test must not leave it unproven.

use std::path::Path;

use nestguard_tests::code_in;

const PAGE: &str = include_str!("../../docs/security.md");

#[test]
fn each_guarantee_names_tests_that_exist() {
    let tests = code_in(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests"));
    let section = PAGE.split("\n## ").find(|it| it.starts_with("Guarantees"));
    let rows = section.unwrap().lines().filter(|it| it.starts_with("| "));
    let cells: Vec<_> = rows.map(|row| row.split('|').nth(2).unwrap()).collect();
    assert!(!cells.is_empty());

    for cell in cells.into_iter().filter(|cell| cell.trim() != "Test") {
        for name in cell.split(',').map(|name| name.trim_matches([' ', '`'])) {
            assert!(tests.contains(&format!("fn {name}(")), "no test {name:?}");
        }
    }
}
