//! `#[derive(Scalar)]` and `#[derive(ActionName)]`, which mostly give names to variants.

use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;
use syn::{Data, DeriveInput, Fields, parse_quote};

use super::attr::Options;
use super::case::Case;
use super::stored::{Named, spellings};
use crate::errors::Errors;
use crate::runtime::{register, root};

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
        let (variants, case, name) = naming(input, "subject", Case::Pascal, mistake, &mut errors);
        let names = variants.iter().map(|it| &it.name);
        // A variant with fields has been reported, and has no number.
        let spellings = if errors.len() == 0 {
            spellings(input, case, &variants, &mut errors)
        } else {
            Vec::new()
        };
        quote! {
            type Stored = #private::Variant;

            const KIND: #private::Kind = #private::Kind::Enum(&[#(#names),*], &[#(#spellings),*]);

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
    let (variants, _, name) = naming(input, "action", Case::Snake, mistake, &mut errors);
    let names = variants.iter().map(|it| &it.name);
    let entry = register(
        "NESTGUARD_ACTIONS",
        &quote!(&[&::core::primitive::str]),
        &quote!(&[#(#names),*]),
    );
    let (ident, (params, args, bounds)) = (&input.ident, input.generics.split_for_impl());
    errors.beside(&quote! {
        #[automatically_derived]
        impl #params #root::ability::ActionName for #ident #args #bounds {
            #[inline]
            fn action_name(&self) -> &str {
                #name
            }
        }

        #entry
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

/// An enum's variants, its `stored_all`, and the expression that gives the name of `self`.
fn naming<'a>(
    input: &'a DeriveInput,
    attribute: &str,
    default: Case,
    mistake: &str,
    errors: &mut Errors,
) -> (Vec<Named<'a>>, Option<Case>, TokenStream) {
    let Data::Enum(data) = &input.data else {
        errors.push(&input.ident, mistake);
        return (Vec::new(), None, quote!(""));
    };
    // A field's value is what serde writes and a database holds; an action's name is neither.
    let options = |attrs: &[syn::Attribute], [naming, storing]: [&str; 2], errors: &mut Errors| {
        match attribute {
            "subject" => {
                Options::parse(attrs, attribute, &[naming, storing], errors).or_serde(attrs)
            }
            _ => Options::parse(attrs, attribute, &[naming], errors),
        }
    };
    let of_enum = options(&input.attrs, ["rename_all", "stored_all"], errors);
    let case = of_enum.rename_all.unwrap_or(default);

    let mut named = Vec::<Named<'_>>::new();
    for variant in &data.variants {
        let ident = &variant.ident;
        let Options { rename, stored, .. } = options(&variant.attrs, ["rename", "stored"], errors);
        let name = rename.map_or_else(|| case.variant(&ident.unraw().to_string()), |it| it.value());
        if !matches!(variant.fields, Fields::Unit) {
            errors.push(&variant.fields, "only a variant without fields has a name");
        } else if named.iter().any(|other| other.name == name) {
            errors.push(ident, format!("another variant is already named {name:?}"));
        }
        named.push(Named {
            variant,
            name,
            stored,
        });
    }
    let (idents, spellings) = (
        named.iter().map(|it| &it.variant.ident),
        named.iter().map(|it| &it.name),
    );
    let name = quote!(match *self { #(Self::#idents { .. } => #spellings,)* });
    (named, of_enum.stored_all, name)
}
