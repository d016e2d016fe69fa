//! Tells a controller's routes by their attributes, which have not been expanded yet.

use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::{Attribute, LitStr, Meta};

const ROUTE_MACROS: [&str; 12] = [
    "get", "post", "put", "patch", "delete", "head", "options", "connect", "trace", "query",
    "route", "routes",
];

const OURS: [&str; 10] = [
    "roles",
    "require_permissions",
    "check_policies",
    "can",
    "tenant_roles",
    "panel",
    "public",
    "guarded",
    "use_guards",
    "metadata",
];

fn is_named(attribute: &Attribute, names: &[&str]) -> bool {
    let last = attribute.path().segments.last();
    last.is_some_and(|last| names.iter().any(|name| last.ident == name))
}

pub fn marks_a_handler(attributes: &[Attribute]) -> bool {
    let ours = |attribute| is_named(attribute, &OURS);
    attributes.iter().any(ours) || !route_attributes(attributes).is_empty()
}

pub fn is_conditional_route(attribute: &Attribute) -> bool {
    let Meta::List(list) = &attribute.meta else {
        return false;
    };
    let is_route = |token| matches!(token, TokenTree::Ident(word) if ROUTE_MACROS.iter().any(|name| word == name));
    let is_comma = |token: &TokenTree| matches!(token, TokenTree::Punct(it) if it.as_char() == ',');
    let mut after_condition = list
        .tokens
        .clone()
        .into_iter()
        .skip_while(|it| !is_comma(it));
    list.path.is_ident("cfg_attr") && after_condition.any(is_route)
}

/// A macro cannot resolve names. A route macro that was renamed is known by its first argument.
pub fn route_attributes(attributes: &[Attribute]) -> Vec<usize> {
    let matching = |test: fn(&Attribute) -> bool| -> Vec<usize> {
        let numbered = attributes.iter().enumerate();
        numbered
            .filter(|(_, it)| test(it))
            .map(|(index, _)| index)
            .collect()
    };
    let named = matching(|attribute| is_named(attribute, &ROUTE_MACROS));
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
