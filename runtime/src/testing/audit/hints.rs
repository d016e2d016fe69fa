//! What the author of an audit has said about particular routes.

use std::collections::{BTreeMap, BTreeSet};

#[derive(Clone, Debug, Default)]
pub(super) struct Hints {
    pub exempt: BTreeSet<String>,
    pub skipped: BTreeSet<String>,
    pub entered: BTreeSet<String>,
    pub examples: BTreeMap<String, String>,
}
