//! Tells a controller's routes by their attributes, which have not been expanded yet.

use proc_macro2::{Ident, TokenStream, TokenTree};
use quote::quote;
use syn::{Attribute, LitStr, Meta};

use super::place::is_route_macro;

const OURS: [&str; 14] = [
    "require_scopes",
    "any_rule",
    "unchecked",
    "roles",
    "require_permissions",
    "check_policies",
    "can",
    "tenant_roles",
    "tenant_permissions",
    "panel",
    "public",
    "guarded",
    "use_guards",
    "metadata",
];

/// The last segment of its path.
pub fn name_of(attribute: &Attribute) -> Option<&Ident> {
    attribute.path().segments.last().map(|last| &last.ident)
}

/// Each attribute that has arguments, by name.
pub fn with_arguments(attributes: &[Attribute]) -> impl Iterator<Item = (Ident, TokenStream)> {
    let both = |it: &Attribute| {
        Some((
            name_of(it)?.clone(),
            it.meta.require_list().ok()?.tokens.clone(),
        ))
    };
    attributes.iter().filter_map(both)
}

pub fn marks_a_handler(attributes: &[Attribute]) -> bool {
    let ours = |attribute| name_of(attribute).is_some_and(|name| OURS.iter().any(|it| name == it));
    attributes.iter().any(ours) || !route_attributes(attributes).is_empty()
}

fn is_conditional_route(attribute: &Attribute) -> bool {
    let Meta::List(list) = &attribute.meta else {
        return false;
    };
    let is_route = |token| matches!(token, TokenTree::Ident(word) if is_route_macro(&word));
    let is_comma = |token: &TokenTree| matches!(token, TokenTree::Punct(it) if it.as_char() == ',');
    let mut after_condition = list
        .tokens
        .clone()
        .into_iter()
        .skip_while(|it| !is_comma(it));
    list.path.is_ident("cfg_attr") && after_condition.any(is_route)
}

/// A macro cannot resolve names. A route macro that was renamed is known by its first argument.
fn route_attributes(attributes: &[Attribute]) -> Vec<usize> {
    let matching = |test: fn(&Attribute) -> bool| -> Vec<usize> {
        let numbered = attributes.iter().enumerate();
        numbered
            .filter(|(_, it)| test(it))
            .map(|(index, _)| index)
            .collect()
    };
    let named = matching(|attribute| name_of(attribute).is_some_and(is_route_macro));
    if !named.is_empty() {
        return named;
    }
    matching(|attribute| {
        path_of(attribute)
            .is_some_and(|(path, _)| matches!(path.value().chars().next(), None | Some('/')))
    })
}

/// An attribute's first argument if it is a string, and the tokens after it.
fn path_of(attribute: &Attribute) -> Option<(LitStr, TokenStream)> {
    let mut tokens = attribute
        .meta
        .require_list()
        .ok()?
        .tokens
        .clone()
        .into_iter();
    let first: TokenTree = tokens.next()?;
    Some((syn::parse2(first.into()).ok()?, tokens.collect()))
}

pub fn add_prefix(attribute: &mut Attribute, prefix: &str) {
    if let (Some((path, rest)), Meta::List(list)) = (path_of(attribute), &mut attribute.meta) {
        let own = path.value();
        let slash = if own.is_empty() || own.starts_with('/') {
            ""
        } else {
            "/"
        };
        let full = LitStr::new(&format!("{prefix}{slash}{own}"), path.span());
        list.tokens = quote!(#full #rest);
    }
}

/// Puts a controller's prefix into a function's route attributes, and tells whether it has any.
pub fn prefix_routes(attributes: &mut [Attribute], prefix: &str) -> syn::Result<bool> {
    if let Some(conditional) = attributes.iter().find(|it| is_conditional_route(it)) {
        let message =
            "a controller cannot see a route inside `cfg_attr`; put `#[cfg]` on the handler";
        return Err(syn::Error::new_spanned(conditional, message));
    }
    let routes = route_attributes(attributes);
    for (index, attribute) in attributes.iter_mut().enumerate() {
        if routes.contains(&index) {
            add_prefix(attribute, prefix);
        }
    }
    Ok(!routes.is_empty())
}
