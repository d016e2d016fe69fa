//! `#[derive(Within)]`. Each parent becomes an entry of a registry, where loading looks for it.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Error, Ident, Member, Token, Type};

use crate::errors::Errors;
use crate::runtime::{register, root};

const USAGE: &str = "expected a parent, as in `#[within(Store)]` or `#[within(Post, key = slug)]`";

pub fn derive(input: &DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    let mut entries = TokenStream::new();
    let mut parents = Vec::new();
    match &input.data {
        _ if !input.generics.params.is_empty() => {
            errors.push(
                &input.generics,
                "a record that is `Within` another cannot be generic",
            );
        }
        _ if ours(&input.attrs).next().is_some() => {
            errors.push(
                ours(&input.attrs).next(),
                "`#[within(..)]` goes on the field with the parent's id",
            );
        }
        Data::Struct(data)
            if data
                .fields
                .iter()
                .any(|it| ours(&it.attrs).next().is_some()) =>
        {
            for (member, field) in data.fields.members().zip(&data.fields) {
                let all: Vec<_> = ours(&field.attrs)
                    .map(|it| it.parse_args_with(parse))
                    .collect();
                for (parent, key) in all
                    .into_iter()
                    .filter_map(|it| errors.keep(it))
                    .collect::<Vec<_>>()
                {
                    let name = quote!(#parent).to_string();
                    if parents.contains(&name) {
                        errors.push(&parent, "another field already names this parent; keep one");
                    }
                    parents.push(name);
                    entries.extend(entry(
                        &input.ident,
                        (&member, &field.ty),
                        &parent,
                        key.as_ref(),
                    ));
                }
            }
        }
        _ => errors.push(
            &input.ident,
            "expected a struct with a field such as `#[within(Store)] store_id: i64`",
        ),
    }
    errors.beside(&entries)
}

fn ours(attrs: &[Attribute]) -> impl Iterator<Item = &Attribute> {
    attrs.iter().filter(|it| it.path().is_ident("within"))
}

fn parse(input: ParseStream<'_>) -> syn::Result<(Type, Option<Member>)> {
    let both = || {
        let parent = input.parse()?;
        if input.parse::<Option<Token![,]>>()?.is_none() || input.is_empty() {
            return Ok((parent, None));
        }
        let option: Ident = input.parse()?;
        if option != "key" {
            return Err(Error::new(option.span(), USAGE));
        }
        input.parse::<Token![=]>()?;
        Ok((parent, Some(input.parse()?)))
    };
    both().map_err(|error: Error| Error::new(error.span(), USAGE))
}

fn entry(
    child: &Ident,
    (member, ty): (&Member, &Type),
    parent: &Type,
    key: Option<&Member>,
) -> TokenStream {
    let root = root();
    let private = quote!(#root::__private::within);
    let theirs = if let Some(key) = key {
        quote!(__parent.#key)
    } else {
        quote_spanned!(parent.span()=> __parent.id)
    };
    // Not `==` on two `Option`s, by which a record with no parent could match a parent with no id.
    let same = if is_option(ty) {
        quote_spanned!(ty.span()=> __child.#member.as_ref().is_some_and(|id| *id == #theirs))
    } else {
        quote_spanned!(ty.span()=> __child.#member == #theirs)
    };
    let probe = quote!(#private::Probe::<#child, #parent>::NEW);
    // With a key, a tenant is compared like any other record.
    let probe = if key.is_some() {
        quote!((&&#probe))
    } else {
        quote!((&#probe))
    };
    let (field, has_key) = (quote!(#member).to_string(), key.is_some());
    let field = field.trim_start_matches("r#");
    let value = quote!(#private::Containment {
        child: #root::__private::TypeInfo::of::<#child>(),
        parent: #root::__private::TypeInfo::of::<#parent>(),
        field: #field,
        has_key: #has_key,
        id_reader: || {
            use #private::ReadsId as _;
            #probe.id_reader()
        },
        holds: |__record, __established| {
            #[allow(unused_imports)]
            use #private::{InRecord as _, InTenant as _};
            #probe.holds(__record, __established, |__child, __parent| #same)
        },
    });
    register("NESTGUARD_WITHIN", &quote!(#private::Containment), &value)
}

fn is_option(ty: &Type) -> bool {
    match ty {
        Type::Group(group) => is_option(&group.elem),
        Type::Path(path) => path
            .path
            .segments
            .last()
            .is_some_and(|it| it.ident == "Option"),
        _ => false,
    }
}
