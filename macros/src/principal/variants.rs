//! The named variants of a role or permission enum.

use heck::ToSnakeCase;
use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;
use syn::meta::ParseNestedMeta;
use syn::{Data, DeriveInput, Fields, Ident, LitStr};

use crate::errors::Errors;

pub struct Variant<'a, T> {
    pub ident: &'a Ident,
    pub name: String,
    pub options: T,
}

/// Reads `#[attribute(rename = "..")]` on each variant, and leaves any other key to `option`.
pub fn read<'a, T: Default>(
    input: &'a DeriveInput,
    attribute: &str,
    option: fn(&mut T, &ParseNestedMeta<'_>) -> syn::Result<()>,
    errors: &mut Errors,
) -> Vec<Variant<'a, T>> {
    let Data::Enum(data) = &input.data else {
        errors.push(
            &input.ident,
            format!("a {attribute} type is an enum of unit variants"),
        );
        return Vec::new();
    };
    for misplaced in input
        .attrs
        .iter()
        .filter(|it| it.path().is_ident(attribute))
    {
        errors.push(misplaced, format!("`#[{attribute}]` goes on a variant"));
    }

    let mut variants = Vec::<Variant<'a, T>>::new();
    for variant in &data.variants {
        let ident = &variant.ident;
        let (mut name, mut options) = (ident.unraw().to_string().to_snake_case(), T::default());
        let mut renamed = false;
        for attr in variant
            .attrs
            .iter()
            .filter(|it| it.path().is_ident(attribute))
        {
            errors.keep(attr.parse_nested_meta(|meta| {
                if !meta.path.is_ident("rename") {
                    return option(&mut options, &meta);
                }
                name = meta.value()?.parse::<LitStr>()?.value();
                if std::mem::replace(&mut renamed, true) {
                    Err(meta.error("this variant is already renamed; keep one name"))
                } else if name.is_empty() {
                    Err(meta.error("a name cannot be empty"))
                } else {
                    Ok(())
                }
            }));
        }
        if !matches!(variant.fields, Fields::Unit) {
            errors.push(
                &variant.fields,
                format!("a {attribute} has a name, and no fields"),
            );
            continue;
        }
        if variants.iter().any(|other| other.name == name) {
            errors.push(ident, format!("another variant is already named {name:?}"));
        }
        variants.push(Variant {
            ident,
            name,
            options,
        });
    }
    variants
}

/// A `match` on `self`. After a mistake, variants may be missing, which must not be a second error.
pub fn each<T>(
    variants: &[Variant<'_, T>],
    complete: bool,
    value: impl Fn(&Variant<'_, T>) -> TokenStream,
) -> TokenStream {
    if !complete {
        return quote!(::core::unreachable!());
    }
    let arms = variants.iter().map(|variant| {
        let (ident, value) = (variant.ident, value(variant));
        quote!(Self::#ident => #value,)
    });
    quote!(match *self { #(#arms)* })
}
