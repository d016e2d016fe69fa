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

use heck::ToSnakeCase;
use proc_macro2::{Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{FnArg, GenericArgument, Pat, PatType, PathArguments, Signature, Type, Visibility};

use super::describe::{Argument, declaration};
use super::item::Item;
use super::parse::{Declared, Entry};
use super::valid;
use crate::errors::Errors;
use crate::runtime::root;

pub fn expand(declared: &Declared, item: Item, errors: &mut Errors) -> TokenStream {
    let first = declared.entries.first().map(|(name, _)| name);
    let (head, body) = item.head_and_body();
    let parser = |input: ParseStream<'_>| Ok((input.parse()?, input.parse()?));
    let function = parser.parse2(head).ok();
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
            "`#[controller]` goes on an inline module: `mod cats { .. }`",
        );
        return item.into_token_stream();
    }
    let has_body = matches!(body, Some(TokenTree::Group(_)));
    let Some((visibility, signature)) = function.filter(|_| has_body) else {
        let message = "this attribute goes on a handler function, or on a `#[controller]` module";
        errors.push(first, message);
        return item.into_token_stream();
    };
    let Some(typed) = errors.keep(typed_arguments(&signature)) else {
        return item.into_token_stream();
    };
    valid::check(declared, errors);

    let arguments = arguments(&typed);
    let declaration = declaration(&signature.ident, declared, Some(&arguments), errors);
    let (marker, folded) = rewrite(&visibility, &signature, &typed, &arguments, &declaration);
    let attributes = item.attributes();
    quote!(#attributes #visibility #folded #body #marker)
}

fn typed_arguments(signature: &Signature) -> syn::Result<Vec<&PatType>> {
    let each = signature.inputs.iter().map(|input| match input {
        FnArg::Typed(typed) => match typed.attrs.iter().find(|it| it.path().is_ident("cfg")) {
            Some(cfg) => Err(syn::Error::new_spanned(
                cfg,
                "a guarded handler's argument cannot be conditional; put `#[cfg]` on the handler",
            )),
            None => Ok(typed),
        },
        FnArg::Receiver(receiver) => Err(syn::Error::new_spanned(
            receiver,
            "a handler is a free function, and takes no `self`",
        )),
    });
    each.collect()
}

fn arguments(typed: &[&PatType]) -> Vec<Argument> {
    let mut indices = 0..;
    let each = typed.iter().map(|PatType { pat, ty, .. }| {
        let name = match &**pat {
            Pat::Ident(binding) => Some(binding.ident.clone()),
            _ => None,
        };
        let bound = record_name(ty).and_then(|record| {
            let param = name
                .as_ref()
                .map_or(record, |name| name.unraw().to_string());
            Some((indices.next()?, param.trim_start_matches('_').to_owned()))
        });
        let ty = (**ty).clone();
        Argument { name, ty, bound }
    });
    each.collect()
}

/// For `Model<BlogPost>`, `blog_post`.
fn record_name(ty: &Type) -> Option<String> {
    let last = |ty: &Type| match ty {
        Type::Path(path) => path.path.segments.last().cloned(),
        _ => None,
    };
    if let Type::Group(group) = ty {
        return record_name(&group.elem);
    }
    let model = last(ty).filter(|segment| segment.ident == "Model")?;
    let PathArguments::AngleBracketed(generics) = &model.arguments else {
        return None;
    };
    let GenericArgument::Type(record) = generics.args.first()? else {
        return None;
    };
    Some(last(record).map_or_else(String::new, |it| it.ident.to_string().to_snake_case()))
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

    let slots = typed
        .iter()
        .zip(arguments)
        .map(
            |(PatType { pat, ty, .. }, argument)| match &argument.bound {
                Some((index, _)) => (
                    quote!(#private::Bound(#pat)),
                    quote!(#private::Bound<#ty, #index>),
                ),
                None => (pat.to_token_stream(), ty.to_token_stream()),
            },
        );
    let (patterns, extractors): (Vec<_>, Vec<_>) = slots.unzip();
    let lints = typed.iter().flat_map(|argument| &argument.attrs);

    let mut folded = signature.clone();
    folded.inputs.clear();
    folded.inputs.push(syn::parse_quote! {
        #(#lints)*
        #private::Guarded { arguments: (#(#patterns,)*), .. }:
            #private::Guarded<#marker, (#(#extractors,)*)>
    });

    let registration = quote! {
        #[doc(hidden)]
        #[allow(non_camel_case_types)]
        #visibility enum #marker {}

        const _: () = {
            static __ENDPOINT: #private::Endpoint = #private::Endpoint::new(#declaration);

            impl #private::Handler for #marker {
                const ENDPOINT: &'static #private::Endpoint = &__ENDPOINT;
            }

            #private::register!(#private::Enrolled(__ENDPOINT.declaration()));
        };
    };
    (registration, folded.into_token_stream())
}
