//! Attributes that contradict each other, and names that nobody could hold.

use syn::{Expr, ExprLit, Lit, LitStr, Signature, Visibility};

use super::parse::{Declared, Entry, InTenant};
use crate::errors::Errors;

pub fn check(declared: &Declared, errors: &mut Errors) {
    let entries = || declared.entries.iter();
    let public = entries().find(|(_, entry)| matches!(entry, Entry::Public));
    let of_members = entries().find(|(_, entry)| is_for_members(entry));
    if let (Some((public, _)), Some((rule, _))) = (public, of_members) {
        let message = format!("`#[public]` lets guests in, but `#[{rule}]` never does; remove one");
        errors.push(public, message);
    }

    for (_, entry) in entries() {
        check_names(entry, errors);
    }
}

fn is_for_members(entry: &Entry) -> bool {
    match entry {
        Entry::Roles(_)
        | Entry::Permissions(_)
        | Entry::Scopes(_)
        | Entry::TenantRoles(_)
        | Entry::TenantPermissions(_)
        | Entry::Panel(_) => true,
        Entry::AnyRule(branches) => branches.iter().all(|all| all.iter().any(is_for_members)),
        _ => false,
    }
}

fn check_names(entry: &Entry, errors: &mut Errors) {
    match entry {
        Entry::Roles(names)
        | Entry::Permissions(names)
        | Entry::TenantRoles(InTenant { needs: names, .. })
        | Entry::TenantPermissions(InTenant { needs: names, .. }) => {
            for name in names
                .iter()
                .flat_map(literals)
                .filter(|it| it.value().is_empty())
            {
                errors.push(name, "a name cannot be empty");
            }
        }
        Entry::Scopes(names) => {
            let is_allowed = |it: char| it.is_ascii_graphic() && !matches!(it, '"' | '\\');
            for name in names.iter().flat_map(literals) {
                if name.value().is_empty() || !name.value().chars().all(is_allowed) {
                    errors.push(
                        name,
                        "a scope is one word of ASCII; write several as `\"a\", \"b\"`",
                    );
                }
            }
        }
        Entry::AnyRule(branches) => {
            for inner in branches.iter().flatten() {
                check_names(inner, errors);
            }
        }
        _ => {}
    }
}

/// The strings in a name, or in an `any(..)` or `all(..)` of names.
fn literals(name: &Expr) -> Vec<&LitStr> {
    match name {
        Expr::Lit(ExprLit {
            lit: Lit::Str(text),
            ..
        }) => vec![text],
        Expr::Call(call) if matches!(&*call.func, Expr::Path(it) if it.path.is_ident("any") || it.path.is_ident("all")) => {
            call.args.iter().flat_map(literals).collect()
        }
        _ => Vec::new(),
    }
}

/// Whether code outside a controller could pass this function of its to `web::to`.
pub fn could_be_mounted(visibility: &Visibility, signature: &Signature) -> bool {
    signature.asyncness.is_some() && !matches!(visibility, Visibility::Inherited)
}

/// A controller's function that no attribute has enrolled.
pub fn check_helper(visibility: &Visibility, signature: &Signature, errors: &mut Errors) {
    if could_be_mounted(visibility, signature) {
        errors.push(
            &signature.ident,
            "mounted by hand, this would miss the controller's rules; add `#[guarded]` if it is a \
             handler, or else make it private or move it out",
        );
    }
}
