//! Attributes that contradict each other, and names that nobody could hold.

use syn::{Expr, ExprLit, Lit, Signature, Visibility};

use super::parse::{Declared, Entry};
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
        Entry::Roles(_) | Entry::Permissions(_) | Entry::TenantRoles(..) | Entry::Panel(_) => true,
        Entry::AnyRule(branches) => branches.iter().all(|all| all.iter().any(is_for_members)),
        _ => false,
    }
}

fn check_names(entry: &Entry, errors: &mut Errors) {
    match entry {
        Entry::Roles(names) | Entry::Permissions(names) | Entry::TenantRoles(_, _, names) => {
            for name in names {
                check_name(name, errors);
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

fn check_name(name: &Expr, errors: &mut Errors) {
    match name {
        Expr::Lit(ExprLit {
            lit: Lit::Str(text),
            ..
        }) if text.value().is_empty() => {
            errors.push(text, "a name cannot be empty");
        }
        Expr::Call(call) if matches!(&*call.func, Expr::Path(it) if it.path.is_ident("any") || it.path.is_ident("all")) => {
            for nested in &call.args {
                check_name(nested, errors);
            }
        }
        _ => {}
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
