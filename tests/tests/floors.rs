//! The runtime's modules import downwards only, so floors 0 and 1 work without actix.

use std::fs;
use std::path::{Path, PathBuf};

use nestguard_tests::code_in;

/// Each module may import from those before it, which also rules out a cycle.
const ORDER: [&str; 15] = [
    "listed",
    "type_info",
    "decision",
    "principal",
    "subject",
    "condition",
    "ability", // floor 0
    "metadata",
    "gate", // floor 1
    "http", // floor 2
    "jwt",
    "sql",
    "templates",
    "testing",
    "openapi", // floor 3
];

/// These only re-export.
const FACADES: [&str; 4] = ["lib", "macros", "prelude", "private"];

fn source() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../runtime/src")
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && c != '_')
        .filter(|word| !word.is_empty())
}

/// The first segment of each path that follows `crate::`, also inside braces.
fn imports(code: &str) -> Vec<&str> {
    let paths = code
        .split("crate::")
        .skip(1)
        .flat_map(|rest| match rest.strip_prefix('{') {
            Some(list) => list.split('}').next().unwrap().split(',').collect(),
            None => vec![rest],
        });
    paths.filter_map(|path| words(path).next()).collect()
}

fn modules() -> Vec<(usize, String, String)> {
    let entries = fs::read_dir(source())
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let named = entries.map(|path| (path.file_stem().unwrap().to_str().unwrap().to_owned(), path));
    named
        .filter(|(name, _)| !FACADES.contains(&name.as_str()))
        .map(|(name, path)| (rank(&name).expect(&name), name, code_in(&path)))
        .collect()
}

fn rank(module: &str) -> Option<usize> {
    ORDER.iter().position(|known| *known == module)
}

#[test]
fn a_module_imports_only_from_below() {
    let root = code_in(&source().join("lib.rs"));
    // `crate::Gate` comes from the module that the root takes it from.
    let home = |name: &str| {
        let mut exports = root
            .split("pub use ")
            .skip(1)
            .map(|it| it.split(';').next().unwrap());
        let export = exports.find(|export| words(export).any(|word| word == name));
        rank(name).or_else(|| rank(words(export?).next()?))
    };
    for (own, module, code) in modules() {
        for name in imports(&code) {
            let from = home(name).unwrap_or_else(|| panic!("{module}: where is `{name}` from?"));
            assert!(
                from <= own,
                "{module} imports `{name}` from {}",
                ORDER[from]
            );
        }
    }
}

#[test]
fn the_floors_below_http_name_no_actix_type() {
    for (own, module, code) in modules() {
        assert!(
            Some(own) >= rank("http") || !code.contains("actix_"),
            "{module} names actix"
        );
    }
}
