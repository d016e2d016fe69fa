//! `#[unguarded_as(name)]`. The body moves, so that there is still one of it.
//!
//! ```text
//! #[unguarded_as(bare)]                     async fn bare(Json(edit): Json<Edit>) -> R { .. }
//! #[roles(Admin)]                     =>    #[roles(Admin)]
//! async fn edit(Json(edit): Json<Edit>)     async fn edit(__0: Json<Edit>) -> R { bare(__0).await }
//! ```

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};
use syn::{Error, FnArg, GenericParam, Pat, parse_quote};

use super::arguments::record_name;
use super::item::Item;
use crate::errors::Errors;

pub fn expand(name: TokenStream, item: TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let both = errors.keep(split(name, Item::split(item.clone())));
    errors.beside(&both.unwrap_or(item))
}

fn split(name: TokenStream, mut item: Item) -> syn::Result<TokenStream> {
    let here = |message| Error::new(Span::call_site(), message);
    let name: Ident = syn::parse2(name)
        .map_err(|_| here("expected one name, as in `#[unguarded_as(remove_unguarded)]`"))?;
    let (visibility, mut handler) = item
        .function()
        .ok_or_else(|| here("`#[unguarded_as]` goes on a handler function"))?;
    if name == handler.ident {
        return Err(Error::new(
            name.span(),
            "the handler has this name; choose another",
        ));
    }
    let mut bare = handler.clone();
    bare.ident = name.clone();

    let mut values = Vec::new();
    for (index, input) in handler.inputs.iter_mut().enumerate() {
        let FnArg::Typed(typed) = input else {
            return Err(here(
                "calling a method makes no check, so it needs no second name",
            ));
        };
        // A `Model` finds its path parameter by its name, or else by its type's.
        let value = match (&*typed.pat, record_name(&typed.ty)) {
            (Pat::Ident(binding), _) => binding.ident.clone(),
            (_, Some(record)) => format_ident!("__{record}"),
            (_, None) => format_ident!("__{index}"),
        };
        typed.attrs.retain(|it| !it.path().is_ident("expect"));
        *typed.pat = parse_quote!(#value);
        values.push(value);
    }
    let generics = handler
        .generics
        .params
        .iter()
        .filter_map(|parameter| match parameter {
            GenericParam::Type(it) => Some(&it.ident),
            GenericParam::Const(it) => Some(&it.ident),
            GenericParam::Lifetime(_) => None,
        });
    let wait = handler.asyncness.map(|_| quote!(.await));

    let lints = item.attributes_named(&["allow", "expect", "warn", "deny", "forbid"]);
    item.take_attributes(|name| name == "expect");
    let (attributes, body) = (item.attributes(), item.head_and_body().1.to_token_stream());
    let doc = format!("The handler `{}`, with none of its checks.", handler.ident);
    Ok(quote! {
        #[doc = #doc]
        #[allow(clippy::unused_async)]
        #lints
        #visibility #bare #body

        #attributes
        #visibility #handler {
            #[allow(clippy::used_underscore_binding)]
            return #name::<#(#generics),*>(#(#values),*) #wait;
        }
    })
}
