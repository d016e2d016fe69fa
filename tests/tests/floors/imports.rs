//! Which file imports from which, through any re-exports.

use std::collections::BTreeMap;
use std::fs;

use nestguard_tests::code_in;

/// A module's path from the crate's root.
pub type Path = Vec<String>;

/// Each module's code.
pub struct Tree(pub BTreeMap<Path, String>);

impl Tree {
    pub fn read(root: &str) -> Self {
        let mut modules = BTreeMap::new();
        let mut pending = vec![(Path::new(), std::path::PathBuf::from(root))];
        while let Some((mut path, place)) = pending.pop() {
            if !place.is_dir() {
                path.pop_if(|name| name == "mod" || name == "lib");
                modules.insert(path, code_in(&place));
                continue;
            }
            for entry in fs::read_dir(place).unwrap().map(|it| it.unwrap().path()) {
                let name = entry.file_stem().unwrap().to_str().unwrap().to_owned();
                pending.push(([&path[..], &[name]].concat(), entry));
            }
        }
        Self(modules)
    }

    pub fn of<const N: usize>(modules: [(&str, &str); N]) -> Self {
        let path = |text: &str| text.split_terminator('/').map(str::to_owned).collect();
        Self(modules.map(|(at, code)| (path(at), code.to_owned())).into())
    }

    /// Each importing module, with the one that defines what it imports.
    pub fn imports(&self) -> Vec<(Path, Path)> {
        let mut all = Vec::new();
        for (module, code) in &self.0 {
            let (uses, rest) = self.split(module, code);
            let private = uses.into_iter().filter(|it| !it.exported);
            let inline = rest.split(|c: char| !(c.is_alphanumeric() || "_:".contains(c)));
            let inline = inline.filter(|it| it.starts_with("crate::") || it.starts_with("super::"));
            for path in private.map(|it| it.path).chain(inline.map(str::to_owned)) {
                all.extend(self.home(module, &path).map(|home| (module.clone(), home)));
            }
        }
        all
    }

    /// A module's `use` items, and its other code. Only a folder's own file counts as re-exporting.
    fn split(&self, module: &Path, code: &str) -> (Vec<Use>, String) {
        let is_folder = (self.0.keys()).any(|it| it.len() > module.len() && it.starts_with(module));
        let (mut uses, mut rest) = (Vec::new(), String::new());
        for statement in code.split(';') {
            let starts = |(at, _): &(usize, _)| *at == 0 || statement[..*at].ends_with([' ', '\n']);
            let found = statement.match_indices("use ").filter(starts).last();
            let (before, list) = found.map_or((statement, ""), |(at, _)| statement.split_at(at));
            rest.extend([before, ";"]);
            let defines = code.contains("fn ") || code.contains("type ");
            let exported =
                is_folder && (!defines || before.lines().last().unwrap_or("").contains("pub"));
            let paths = list.strip_prefix("use ").map(flatten).unwrap_or_default();
            uses.extend(paths.iter().map(|it| Use::of(it, exported)));
        }
        (uses, rest)
    }

    /// `None` for a path into another crate.
    fn home(&self, module: &Path, path: &str) -> Option<Path> {
        let mut at = module.clone();
        for (index, step) in path.split("::").enumerate() {
            let child = [&at[..], &[step.to_owned()]].concat();
            match step {
                "crate" => at.clear(),
                "super" => drop(at.pop()),
                "self" => {}
                _ if self.0.contains_key(&child) => at = child,
                _ if index == 0 => return None,
                _ => {
                    let (uses, _) = self.split(&at, &self.0[&at]);
                    let export = uses.iter().find(|it| it.exported && it.name == step);
                    return export.map_or(Some(at.clone()), |it| self.home(&at, &it.path));
                }
            }
        }
        Some(at)
    }
}

struct Use {
    path: String,
    name: String,
    exported: bool,
}

impl Use {
    fn of(text: &str, exported: bool) -> Self {
        let last = text.rsplit("::").next().unwrap();
        let (path, name) = text.split_once(" as ").unwrap_or((text, last));
        Self {
            path: path.to_owned(),
            name: name.to_owned(),
            exported,
        }
    }
}

/// `a::{b, c::{d}}` is `a::b` and `a::c::d`.
fn flatten(list: &str) -> Vec<String> {
    let (mut paths, mut prefixes) = (Vec::new(), Vec::new());
    for piece in format!("{list},").split_inclusive(['{', '}', ',']) {
        let (text, mark) = piece.split_at(piece.len() - 1);
        let text = text.trim().to_owned();
        if mark == "{" {
            prefixes.push(text);
            continue;
        }
        if !text.is_empty() {
            paths.push(prefixes.concat() + &text);
        }
        prefixes.pop_if(|_| mark == "}");
    }
    paths
}
