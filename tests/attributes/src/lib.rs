//! An application's own attributes, which expand to nestguard's.

use proc_macro::{TokenStream, TokenTree};

fn rule() -> TokenStream {
    r#"#[::nestguard::roles("admin")]"#.parse().unwrap()
}

/// Puts `#[roles("admin")]` above the item's other attributes.
#[proc_macro_attribute]
pub fn admin_only(_: TokenStream, item: TokenStream) -> TokenStream {
    rule().into_iter().chain(item).collect()
}

/// Puts `#[roles("admin")]` below them, and so below nestguard's finishing attribute too.
#[proc_macro_attribute]
pub fn admin_only_last(_: TokenStream, item: TokenStream) -> TokenStream {
    let mut tokens: Vec<_> = item.into_iter().collect();
    let is_word = |token: &TokenTree| matches!(token, TokenTree::Ident(_));
    let end = tokens.iter().position(is_word).unwrap();
    tokens.splice(end..end, rule());
    tokens.into_iter().collect()
}
