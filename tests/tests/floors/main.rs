//! The runtime's modules import downwards only, so floors 0 and 1 work without actix, and no file
//! needs itself to be understood.

mod imports;

use std::collections::{BTreeMap, BTreeSet};

use imports::{Path, Tree};

/// Each module may import from those before it.
const FLOORS: &[&str] = &[
    "encoding",
    "listed",
    "spelling",
    "type_info",
    "decision",
    "principal",
    "subject",
    "containment",
    "condition",
    "ability", // floor 0
    "catalog",
    "metadata",
    "gate",        // floor 1
    "http",        // floor 2
    "route_table", // floor 3
    "client",
    "authzen",
    "jwt",
    "sql",
    "templates",
    "testing",
    "openapi", // floor 4
];

/// Likewise in `http`.
const ROOMS: [&str; 10] = [
    "local_future",
    "pattern",
    "refusal",
    "request",
    "check",
    "extract",
    "plain",
    "door",
    "middleware",
    "setup",
];

/// These only re-export.
const FACADES: [&str; 4] = ["macros", "prelude", "private", "routes"];

/// For each member of a folder, the other members that it imports from. The folder's own file is `mod`.
type Graph = BTreeMap<String, BTreeSet<String>>;

fn runtime() -> Tree {
    let mut tree = Tree::read(concat!(env!("CARGO_MANIFEST_DIR"), "/../runtime/src"));
    tree.0
        .retain(|path, _| !matches!(&path[..], [name] if FACADES.contains(&name.as_str())));
    tree
}

fn folders(tree: &Tree) -> BTreeMap<Path, Graph> {
    let mut folders = BTreeMap::<Path, Graph>::new();
    for (from, to) in tree.imports().into_iter().filter(|(from, to)| from != to) {
        let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
        let member = |path: &Path| path.get(shared).cloned().unwrap_or("mod".to_owned());
        let graph = folders.entry(from[..shared].to_vec()).or_default();
        graph.entry(member(&from)).or_default().insert(member(&to));
    }
    folders
}

/// What is left once everything that imports nothing has been taken away, again and again.
fn knot(mut graph: Graph) -> Graph {
    loop {
        let before = graph.clone();
        graph.retain(|_, imports| imports.iter().any(|it| before.contains_key(it)));
        if graph == before {
            return graph;
        }
    }
}

fn assert_in_order(graph: &Graph, order: &[&str]) {
    let rank = |name: &str| order.iter().position(|known| *known == name).expect(name);
    for (member, imports) in graph {
        for import in imports {
            assert!(rank(import) < rank(member), "{member} imports {import}");
        }
    }
}

#[test]
fn a_module_imports_only_from_below() {
    let folders = folders(&runtime());
    assert_in_order(&folders[&Path::new()], FLOORS);
    assert_in_order(&folders[&vec!["http".to_owned()]], &ROOMS);
}

#[test]
fn no_folder_has_an_import_cycle() {
    for (folder, graph) in folders(&runtime()) {
        assert_eq!(knot(graph), Graph::new(), "in {folder:?}");
    }
}

#[test]
fn a_cycle_is_found_behind_re_exports_and_braces() {
    let tree = Tree::of([
        ("", "pub use a::{Other, Thing};"),
        ("a", "pub use b::Thing; pub(crate) use c::Inner as Other;"),
        ("a/b", "use super::{Other, d::{self, Leaf}};"),
        ("a/c", "fn f() -> crate::Thing {}"),
        ("a/d", ""),
    ]);
    let knot = knot(folders(&tree).remove(&vec!["a".to_owned()]).unwrap());
    assert_eq!(Vec::from_iter(knot.keys()), ["b", "c"]);
}

#[test]
fn the_floors_below_http_name_no_actix_type() {
    let below: Vec<_> = FLOORS
        .iter()
        .copied()
        .take_while(|it| *it != "http")
        .collect();
    for (path, code) in runtime().0 {
        let is_below = path.first().is_some_and(|it| below.contains(&it.as_str()));
        assert!(
            !(is_below && code.contains("actix_")),
            "{path:?} names actix"
        );
    }
}
