//! Enrolls a handler.
//!
//! ```text
//! async fn update(post: Model<Post>, body: Json<Edit>) -> R { .. }
//!
//! enum __nestguard_update {}                       // stands for the handler's static `Endpoint`
//! async fn update(
//!     Guarded { arguments: (Bound(post), body), .. }:
//!         Guarded<__nestguard_update, (Bound<Model<Post>, 0>, Json<Edit>)>,
//! ) -> R { .. }
//! ```
//!
//! Under one of our own route macros, the route runs the checks, and no type is needed for that:
//!
//! ```text
//! pub struct update;
//! impl HttpServiceFactory for update {
//!     fn register(self, config) {
//!         async fn update(Bound(post): Bound<Model<Post>, 0>, body: Json<Edit>) -> R { .. }
//!         At::mount(.., resource.route(ENDPOINT.route(update)), config);
//!     }
//! }
//! ```

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::{PatType, Signature, Visibility};

use super::arguments::{self, Argument};
use super::describe::declaration;
use super::item::Item;
use super::parse::{Declared, Entry};
use super::{mount, valid};
use crate::errors::Errors;
use crate::runtime::root;

pub fn expand(declared: &Declared, item: Item, errors: &mut Errors) -> TokenStream {
    let first = declared.entries.first().map(|(name, _)| name);
    let (body, function) = (item.head_and_body().1, item.function());
    if first.is_none() && !declared.routed {
        if let Some((visibility, signature)) = &function {
            valid::check_helper(visibility, signature, errors);
        }
        return item.into_token_stream();
    }
    let mut entries = declared.entries.iter();
    if let Some((name, _)) = entries.find(|(_, entry)| matches!(entry, Entry::Controller(_))) {
        errors.push(
            name,
            "`#[controller]` goes on an `impl` block or an inline module",
        );
        return item.into_token_stream();
    }
    let has_body = matches!(body, Some(TokenTree::Group(_)));
    let Some((visibility, signature)) = function.filter(|_| has_body) else {
        let message = "this attribute goes on a handler function, or on a `#[controller]`";
        errors.push(
            first.cloned().unwrap_or_else(|| format_ident!("route")),
            message,
        );
        return item.into_token_stream();
    };
    let Some(typed) = errors.keep(arguments::typed(signature.inputs.iter())) else {
        return item.into_token_stream();
    };
    valid::check(declared, errors);

    let arguments = arguments::describe(&typed);
    let declaration = declaration(&signature.ident, declared, Some(&arguments), errors);
    let attributes = item.attributes();
    if declared.places.is_some() {
        let (name, bound) = (&signature.ident, bind(&signature, &typed, &arguments));
        let endpoint = mount::endpoint(&declaration);
        let mounts = mount::statements(declared, name, &quote!(__ENDPOINT.route(#name)));
        let register = quote!(#attributes #bound #body #endpoint #mounts);
        return mount::service(&item, &visibility, name, &register);
    }
    let (marker, folded) = rewrite(&visibility, &signature, &typed, &arguments, &declaration);
    quote!(#attributes #visibility #folded #body #marker)
}

/// The signature, with each `Model` taken from the checks.
fn bind(signature: &Signature, typed: &[&PatType], arguments: &[Argument]) -> Signature {
    let inputs = typed
        .iter()
        .zip(arguments)
        .map(|(typed, argument)| -> syn::FnArg {
            let (lints, (pattern, ty)) = (&typed.attrs, argument.extracted(&typed.pat));
            syn::parse_quote!(#(#lints)* #pattern: #ty)
        });
    Signature {
        inputs: inputs.collect(),
        ..signature.clone()
    }
}

/// The handler's marker type with its registration, and its signature with one argument.
fn rewrite(
    visibility: &Visibility,
    signature: &Signature,
    typed: &[&PatType],
    arguments: &[Argument],
    declaration: &TokenStream,
) -> (TokenStream, TokenStream) {
    let root = root();
    let private = quote!(#root::__private);
    let marker = format_ident!("__nestguard_{}", signature.ident, span = Span::call_site());

    let slots = (typed.iter().zip(arguments)).map(|(typed, it)| it.extracted(&typed.pat));
    let (patterns, extractors): (Vec<_>, Vec<_>) = slots.unzip();
    let lints = typed.iter().flat_map(|argument| &argument.attrs);

    let mut folded = signature.clone();
    folded.inputs.clear();
    folded.inputs.push(syn::parse_quote! {
        #(#lints)*
        #private::Guarded { arguments: (#(#patterns,)*), .. }:
            #private::Guarded<#marker, (#(#extractors,)*)>
    });

    let endpoint = mount::endpoint(declaration);
    let registration = quote! {
        #[doc(hidden)]
        #[allow(non_camel_case_types)]
        #visibility enum #marker {}

        const _: () = {
            #endpoint

            impl #private::Handler for #marker {
                const ENDPOINT: &'static #private::Endpoint = &__ENDPOINT;
            }
        };
    };
    (registration, folded.into_token_stream())
}
