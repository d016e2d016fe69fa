//! `#[derive(Scalar)]` and `#[derive(ActionName)]`, which mostly give names to variants.

use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;
use syn::{Data, DataEnum, DeriveInput, Fields, Ident, parse_quote};

use super::attr::Options;
use super::case::Case;
use crate::errors::Errors;
use crate::runtime::root;

pub fn scalar(input: &DeriveInput) -> TokenStream {
    let (root, mut errors) = (root(), Errors::default());
    let private = quote!(#root::__private::subject);
    let mut generics = input.generics.clone();
    let bounds = &mut generics.make_where_clause().predicates;
    bounds.push(parse_quote!(Self: 'static));

    let body = if let Some(field) = wrapped(input) {
        Options::parse(&input.attrs, "subject", &[], &mut errors);
        let (member, ty) = field;
        if !input.generics.params.is_empty() {
            bounds.push(parse_quote!(#ty: #root::ability::Scalar));
        }
        quote! {
            type Stored = <#ty as #root::ability::Scalar>::Stored;

            const KIND: #private::Kind = <#ty as #root::ability::Scalar>::KIND;

            #[inline]
            fn stored(&self) -> ::std::borrow::Cow<'_, Self::Stored> {
                <#ty as #root::ability::Scalar>::stored(&self.#member)
            }
        }
    } else {
        let mistake = "`Scalar` is derived for a unit enum or a newtype; for a struct with several \
                       fields derive `Subject`, or implement `Scalar` by hand";
        let (names, name) = naming(input, "subject", Case::Pascal, mistake, &mut errors);
        quote! {
            type Stored = #private::Variant;

            const KIND: #private::Kind = #private::Kind::Enum(&[#(#names),*]);

            #[inline]
            fn stored(&self) -> ::std::borrow::Cow<'_, Self::Stored> {
                ::std::borrow::Cow::Owned(#private::Variant(#name))
            }
        }
    };
    let (ident, (params, args, bounds)) = (&input.ident, generics.split_for_impl());
    errors.beside(&quote! {
        #[automatically_derived]
        impl #params #root::ability::Scalar for #ident #args #bounds { #body }
    })
}

pub fn action_name(input: &DeriveInput) -> TokenStream {
    let (root, mut errors) = (root(), Errors::default());
    let mistake = "`ActionName` is derived for a unit enum";
    let (_, name) = naming(input, "action", Case::Snake, mistake, &mut errors);
    let (ident, (params, args, bounds)) = (&input.ident, input.generics.split_for_impl());
    errors.beside(&quote! {
        #[automatically_derived]
        impl #params #root::ability::ActionName for #ident #args #bounds {
            #[inline]
            fn action_name(&self) -> &str {
                #name
            }
        }
    })
}

/// The one field of a newtype. A `PhantomData` beside it, as in `Id<T>`, does not count.
fn wrapped(input: &DeriveInput) -> Option<(syn::Member, &syn::Type)> {
    let Data::Struct(data) = &input.data else {
        return None;
    };
    let is_marker = |ty: &syn::Type| matches!(ty, syn::Type::Path(ty) if ty.path.segments.last().is_some_and(|s| s.ident == "PhantomData"));
    let types = data.fields.iter().map(|field| &field.ty);
    let mut fields = (data.fields.members().zip(types)).filter(|(_, ty)| !is_marker(ty));
    fields.next().filter(|_| fields.next().is_none())
}

/// The names of an enum's variants, and the expression that gives the name of `self`.
fn naming(
    input: &DeriveInput,
    attribute: &str,
    default: Case,
    mistake: &str,
    errors: &mut Errors,
) -> (Vec<String>, TokenStream) {
    let Data::Enum(data) = &input.data else {
        errors.push(&input.ident, mistake);
        return (Vec::new(), quote!(""));
    };
    let (idents, names): (Vec<_>, Vec<_>) =
        (variants(input, data, attribute, default, errors).into_iter()).unzip();
    let name = quote!(match *self { #(Self::#idents { .. } => #names,)* });
    (names, name)
}

fn variants<'a>(
    input: &DeriveInput,
    data: &'a DataEnum,
    attribute: &str,
    default: Case,
    errors: &mut Errors,
) -> Vec<(&'a Ident, String)> {
    // A field's value is what serde writes; an action's name is not.
    let options = |attrs: &[syn::Attribute], key, errors: &mut Errors| {
        let own = Options::parse(attrs, attribute, &[key], errors);
        own.or_serde(if attribute == "subject" { attrs } else { &[] })
    };
    let case = options(&input.attrs, "rename_all", errors).rename_all;

    let mut named = Vec::<(_, String)>::new();
    for variant in &data.variants {
        let ident = &variant.ident;
        let name = match options(&variant.attrs, "rename", errors).rename {
            Some(name) => name.value(),
            None => case.unwrap_or(default).variant(&ident.unraw().to_string()),
        };
        if !matches!(variant.fields, Fields::Unit) {
            errors.push(&variant.fields, "only a variant without fields has a name");
        } else if named.iter().any(|(_, other)| *other == name) {
            errors.push(ident, format!("another variant is already named {name:?}"));
        }
        named.push((ident, name));
    }
    named
}
