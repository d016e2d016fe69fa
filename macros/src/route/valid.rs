//! Attributes that contradict each other, and names that nobody could hold.

use syn::{Expr, ExprLit, Lit};

use super::parse::{Declared, Entry};
use crate::errors::Errors;

pub fn check(declared: &Declared, errors: &mut Errors) {
    let entries = || declared.entries.iter();
    let public = entries().find(|(_, entry)| matches!(entry, Entry::Public));
    let of_members = entries().find(|(_, entry)| {
        matches!(
            entry,
            Entry::Roles(_) | Entry::Permissions(_) | Entry::TenantRoles(..) | Entry::Panel(_)
        )
    });
    if let (Some((public, _)), Some((rule, _))) = (public, of_members) {
        let message = format!("`#[public]` lets guests in, but `#[{rule}]` never does; remove one");
        errors.push(public, message);
    }

    for (_, entry) in entries() {
        if let Entry::Roles(names) | Entry::Permissions(names) | Entry::TenantRoles(_, _, names) =
            entry
        {
            for name in names.iter().filter(|name| is_empty_text(name)) {
                errors.push(name, "a name cannot be empty");
            }
        }
    }
}

fn is_empty_text(expr: &Expr) -> bool {
    matches!(expr, Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) if text.value().is_empty())
}
