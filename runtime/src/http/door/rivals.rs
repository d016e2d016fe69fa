//! The routes that could take a request on its way to an open one, and that the first pattern at
//! its path hides from view.

use super::mounted::{Matcher, Resource, Scope};

pub(super) struct Rivals {
    /// Other patterns, mounted after the first route with the open pattern and before the open route.
    between: Vec<(String, Matcher)>,
    /// A later scope has the pattern too, and does not open it. Only a guard on the first scope can
    /// send a request there, and the map does not show guards.
    pub has_twin: bool,
    /// The public routes with this method and pattern.
    pub markers: usize,
}

impl Rivals {
    /// For a route that is `declared`, it is not known which resource with its pattern is meant.
    pub fn of(all: &[Resource], method: &str, pattern: &str, declared: bool) -> Self {
        let is_here = |it: &Resource| it.is_at(pattern);
        let is_marker = |it: &Resource| it.marks(method, pattern);
        let markers: Vec<_> = all.iter().filter(|it| is_marker(it)).collect();
        let first = all.iter().position(is_here).unwrap_or(all.len());
        let last = all
            .iter()
            .rposition(|it| if declared { is_here(it) } else { is_marker(it) });
        let between = all.get(first..last.unwrap_or(0)).unwrap_or_default().iter();

        // Of routes that `.open` names, the first decides which scope is meant.
        let meant = if declared {
            all.get(first).into_iter().collect()
        } else {
            markers.clone()
        };
        let is_outside =
            |it: &Resource| !meant.iter().any(|own| it.scopes.starts_with(&own.scopes));
        let mut later = all
            .iter()
            .skip_while(|it| !(if declared { is_here(it) } else { is_marker(it) }));
        // A scope that has nothing at this pattern keeps every path under its prefix.
        let here: Vec<_> = all.iter().filter(|it| is_here(it)).collect();
        let matcher = |it: &Resource| {
            let mut nested = (1..=it.scopes.len()).filter_map(|depth| it.scopes.get(..depth));
            let foreign =
                nested.find(|scopes| !here.iter().any(|own| own.scopes.starts_with(scopes)));
            foreign.map_or_else(|| it.matcher(), Scope::matcher)
        };
        Self {
            between: (between.filter(|it| !is_here(it)))
                .filter_map(|it| Some((it.paths.first()?.clone(), matcher(it))))
                .collect(),
            has_twin: later.any(|it| is_here(it) && is_outside(it)),
            markers: markers.len(),
        }
    }

    /// The pattern of a rival that takes this path.
    pub fn taking(&self, path: &str) -> Option<&str> {
        let found = self.between.iter().find(|(_, matcher)| matcher.takes(path));
        found.map(|(pattern, _)| pattern.as_str())
    }
}
