//! A document's operations as one list.

use serde_json::Value;

use crate::http::pattern::{Piece, pieces};

const METHODS: [&str; 9] = [
    "get", "head", "options", "post", "put", "patch", "delete", "trace", "query",
];

pub(super) struct Located<'a> {
    pub method: String,
    pub path: &'a str,
    pub operation: &'a Value,
    /// The path item that it is in.
    pub item: &'a Value,
    /// Where it is in the document, as a JSON pointer.
    pub pointer: String,
}

impl Located<'_> {
    /// A document has no regular expressions, and may call a parameter something else.
    pub fn is_at(&self, pattern: &str) -> bool {
        let bare = |piece| match piece {
            Piece::Parameter(_) => Piece::Parameter(""),
            text @ Piece::Text(_) => text,
        };
        let shape = |path| pieces(path).into_iter().map(bare);
        shape(self.path).eq(shape(pattern))
    }

    /// Such as `GET /cats`.
    pub fn name(&self) -> String {
        format!("{} {}", self.method, self.path)
    }
}

pub(super) fn of(document: &Value) -> Vec<Located<'_>> {
    let mut all = Vec::new();
    for (path, item) in entries(document.get("paths")).filter(|(path, _)| path.starts_with('/')) {
        let at = format!("/paths/{}", escaped(path));
        let usual = METHODS
            .into_iter()
            .filter_map(|key| Some((key.to_uppercase(), format!("{at}/{key}"), item.get(key)?)));
        let others = entries(item.get("additionalOperations")).map(|(method, it)| {
            (
                method.clone(),
                format!("{at}/additionalOperations/{}", escaped(method)),
                it,
            )
        });
        all.extend(
            usual
                .chain(others)
                .map(|(method, pointer, operation)| Located {
                    method,
                    path,
                    operation,
                    item,
                    pointer,
                }),
        );
    }
    all
}

/// The elements of a list that may be absent.
pub(super) fn elements(list: Option<&Value>) -> impl Iterator<Item = &Value> {
    list.and_then(Value::as_array).into_iter().flatten()
}

fn entries(object: Option<&Value>) -> impl Iterator<Item = (&String, &Value)> {
    object.and_then(Value::as_object).into_iter().flatten()
}

fn escaped(key: &str) -> String {
    key.replace('~', "~0").replace('/', "~1")
}
