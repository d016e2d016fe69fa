//! A document's operations as one list.

use utoipa::openapi::Paths;
use utoipa::openapi::path::Operation;

use crate::http::pattern::{Piece, pieces};

pub(super) struct Located<'a> {
    pub method: String,
    pub path: &'a str,
    pub operation: &'a mut Operation,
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

pub(super) fn of(paths: &mut Paths) -> Vec<Located<'_>> {
    let mut all = Vec::new();
    for (path, item) in &mut paths.paths {
        let usual = [
            ("GET", &mut item.get),
            ("HEAD", &mut item.head),
            ("OPTIONS", &mut item.options),
            ("POST", &mut item.post),
            ("PUT", &mut item.put),
            ("PATCH", &mut item.patch),
            ("DELETE", &mut item.delete),
            ("TRACE", &mut item.trace),
            ("QUERY", &mut item.query),
        ];
        let usual = usual
            .into_iter()
            .filter_map(|(method, slot)| Some((method, slot.as_mut()?)));
        let others = item.additional_operations.iter_mut();
        let others = others.map(|(method, operation)| (method.as_str(), operation));
        all.extend(usual.chain(others).map(|(method, operation)| Located {
            method: method.to_owned(),
            path,
            operation,
        }));
    }
    all
}
