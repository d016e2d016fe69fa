//! `#[scope("/prefix")]`, which only rewrites the paths in a module.

use proc_macro2::{Span, TokenStream};
use quote::ToTokens;
use syn::{Error, Item, ItemMod, LitStr};

use super::place::is_place;
use super::recognise::{add_prefix, name_of};
use crate::errors::Errors;

pub fn expand(prefix: TokenStream, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let rewritten = errors.keep(rewrite(prefix, item.clone()));
    errors.beside(&rewritten.unwrap_or(item))
}

fn rewrite(prefix: TokenStream, item: TokenStream) -> syn::Result<TokenStream> {
    let here = |message| Error::new(Span::call_site(), message);
    let prefix = syn::parse2(prefix).map(|text: LitStr| text.value()).ok();
    let prefix = (prefix.filter(|it| !it.ends_with('/'))).ok_or_else(|| {
        here("expected a prefix with no slash at its end, as in `#[scope(\"/api\")]`")
    })?;
    let module = syn::parse2::<ItemMod>(item)
        .ok()
        .filter(|it| it.content.is_some());
    let mut module = module.ok_or_else(|| here("`#[scope]` goes on an inline module"))?;
    for item in module.content.iter_mut().flat_map(|(_, items)| items) {
        if let Item::Fn(function) = item {
            let places = function
                .attrs
                .iter_mut()
                .filter(|it| name_of(it).is_some_and(is_place));
            places.for_each(|place| add_prefix(place, &prefix));
        }
    }
    Ok(module.into_token_stream())
}
