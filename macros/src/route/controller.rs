//! Enrolls every route of a module.
//!
//! ```text
//! #[controller("/cats")]              mod cats {
//! mod cats {                              #[get("/cats/{id}")]
//!     #[get("/{id}")]           =>        #[__enroll(within() routed())]
//!     async fn show() { .. }              async fn show() { .. }
//! }                                       pub struct Controller;   // mounts `show`
//!                                     }
//! ```
//!
//! The prefix goes into each path, and not into an actix scope. A scope would swallow every request
//! under its prefix, so that no second controller could share it.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{ItemFn, ItemMod, LitStr, parse_quote};

use super::describe::declaration;
use super::item::Item;
use super::parse::{Declared, Entry};
use super::place::Place;
use super::recognise::{marks_a_handler, prefix_routes, with_arguments};
use super::{mount, valid};
use crate::errors::Errors;
use crate::runtime::root;

pub fn expand(declared: &Declared, item: Item, errors: &mut Errors) -> TokenStream {
    let tokens = item.into_token_stream();
    let Some(prefix) = prefix(declared, errors) else {
        return tokens;
    };
    let Some(mut module) = errors.keep(syn::parse2::<ItemMod>(tokens.clone())) else {
        return tokens;
    };
    let Some((_, items)) = &mut module.content else {
        errors.push(
            &module.ident,
            "a controller is an inline module: `mod cats { .. }`",
        );
        return tokens;
    };
    valid::check(declared, errors);

    let root = root();
    let private = quote!(#root::__private);
    let config = mount::config();
    let mut mounts = Vec::new();
    for item in items.iter_mut() {
        match item {
            syn::Item::Fn(function) => mounts.extend(enroll(function, &prefix, errors)),
            syn::Item::Mod(inner) => refuse_nested(inner, errors),
            _ => {}
        }
    }
    if mounts.is_empty() {
        errors.push(
            &module.ident,
            "this controller has no route; add a `#[get(..)]` function",
        );
    }
    items.push(syn::Item::Verbatim(quote! {
        /// Mounts this module's routes: `App::new().service(Controller)`.
        #[derive(::core::clone::Clone, ::core::marker::Copy, ::core::fmt::Debug)]
        pub struct Controller;

        impl #private::HttpServiceFactory for Controller {
            fn register(self, #config: &mut #private::AppService) {
                #(#mounts)*
            }
        }
    }));

    // Outside the module, since that is where its attributes were written and their names resolve.
    let name = &module.ident;
    let declaration = declaration(name, declared, None, errors);
    quote! {
        #module

        const _: () = {
            static __DECLARATION: #private::Declaration = #declaration;

            impl #private::Controller for #name::Controller {
                const DECLARATION: &'static #private::Declaration = &__DECLARATION;
            }
        };
    }
}

pub fn prefix(declared: &Declared, errors: &mut Errors) -> Option<String> {
    let mut prefixes = declared
        .entries
        .iter()
        .filter_map(|(name, entry)| match entry {
            Entry::Controller(prefix) => Some((name, prefix)),
            _ => None,
        });
    let Some((_, prefix)) = prefixes.next() else {
        let first = declared.entries.first().map(|(name, _)| name);
        errors.push(
            first,
            "here this guards nothing unless there is a `#[controller]` too",
        );
        return None;
    };
    if let Some((second, _)) = prefixes.next() {
        errors.push(second, "`#[controller]` is written twice; remove one");
    }
    let prefix = prefix.as_ref().map(LitStr::value).unwrap_or_default();
    Some(prefix.trim_end_matches('/').to_owned())
}

/// For a route, the statement that mounts it.
fn enroll(function: &mut ItemFn, prefix: &str, errors: &mut Errors) -> Option<TokenStream> {
    let root = root();
    if !errors.keep(prefix_routes(&mut function.attrs, prefix))? {
        // It may still be a handler that is mounted by hand. If so, the controller's rules hold.
        let has_attribute = function.attrs.iter().any(|it| !it.path().is_ident("doc"));
        if has_attribute || valid::could_be_mounted(&function.vis, &function.sig) {
            function
                .attrs
                .push(parse_quote!(#[#root::__private::__enroll(within())]));
        }
        return None;
    }
    let name = &function.sig.ident;
    // Our own route macros mount markers too, and a second does no harm. A renamed one of actix's
    // does not tell its method, and gets none.
    let places = Place::all_of(with_arguments(&function.attrs), name);
    let places = places.unwrap_or_else(|| quote!(&[]));
    (function.attrs).push(parse_quote!(#[#root::__private::__enroll(within() routed())]));

    let conditions = function.attrs.iter().filter(|it| it.path().is_ident("cfg"));
    let (private, config, text) = (
        quote!(#root::__private),
        mount::config(),
        name.unraw().to_string(),
    );
    let public = quote!(#private::is_public_in(<Self as #private::Controller>::DECLARATION, #text));
    Some(quote!(#(#conditions)* #private::At::mount(#places, #public, #name, #config);))
}

fn refuse_nested(module: &ItemMod, errors: &mut Errors) {
    for item in module.content.iter().flat_map(|(_, items)| items) {
        match item {
            syn::Item::Fn(function) if marks_a_handler(&function.attrs) => errors.push(
                &function.sig.ident,
                "a handler in a nested module would miss the controller's rules; move it up, or \
                 move its module out",
            ),
            syn::Item::Mod(inner) => refuse_nested(inner, errors),
            _ => {}
        }
    }
}
