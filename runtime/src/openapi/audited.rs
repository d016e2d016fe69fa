//! Finds an operation's route in an audit, by method and path.

use super::operations::Located;
use crate::route_table::Summary;
use crate::testing::{Audit, AuditedRoute};

pub(super) fn summary(audit: &Audit, located: &Located<'_>, open: bool) -> Result<Summary, String> {
    let with = |method: &str| -> Vec<_> {
        let fits = |it: &&AuditedRoute| it.method() == method && located.is_at(it.path());
        audit.routes().iter().filter(fits).collect()
    };
    let mut routes = with(&located.method);
    if routes.is_empty() {
        routes = with("*");
    }
    match *routes {
        [] => Err("the app has no such route".to_owned()),
        [route] => route.summary(open).cloned().ok_or_else(|| {
            let note = route.note().unwrap_or_default();
            format!("the audit does not know its handler: {note}")
        }),
        _ => Err("several routes fit it; name its handler with `.handler(..)`".to_owned()),
    }
}
