//! Finds an operation's route in an audit, by method and path.

use super::operations::Located;
use crate::http::pattern::{Piece, pieces};
use crate::route_table::Summary;
use crate::testing::{Audit, AuditedRoute};

pub(super) fn summary(audit: &Audit, located: &Located<'_>) -> Result<Summary, String> {
    let wanted = shape(located.path);
    let with = |method: &str| -> Vec<_> {
        let fits = |it: &&AuditedRoute| it.method() == method && shape(it.path()) == wanted;
        audit.routes().iter().filter(fits).collect()
    };
    let mut routes = with(&located.method);
    if routes.is_empty() {
        routes = with("*");
    }
    match *routes {
        [] => Err("the app has no such route".to_owned()),
        [route] => route.summary.clone().ok_or_else(|| {
            let note = route.note().unwrap_or_default();
            format!("the audit does not know its handler: {note}")
        }),
        _ => Err("several routes fit it; name its handler with `.handler(..)`".to_owned()),
    }
}

/// A document has no regular expressions, and may call a parameter something else.
fn shape(path: &str) -> Vec<Piece<'_>> {
    let bare = |piece| match piece {
        Piece::Parameter(_) => Piece::Parameter(None),
        text @ Piece::Text(_) => text,
    };
    pieces(path).into_iter().map(bare).collect()
}
