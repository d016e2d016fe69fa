//! `#[derive(Tenant)]`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Data, DeriveInput, Member, Type};

use crate::runtime::root;

pub fn derive(input: &DeriveInput) -> TokenStream {
    let root = root();
    let (id, body, error) = match id_field(input) {
        Ok((member, ty)) => (quote!(#ty), quote!(&self.#member), None),
        Err(error) => (quote!(i64), quote!(&0), Some(error.into_compile_error())),
    };
    let (ident, (params, arguments, bounds)) = (&input.ident, input.generics.split_for_impl());
    quote! {
        #error

        #[automatically_derived]
        impl #params #root::Tenant for #ident #arguments #bounds {
            type Id = #id;

            fn tenant_id(&self) -> &Self::Id {
                #body
            }
        }
    }
}

fn id_field(input: &DeriveInput) -> syn::Result<(Member, &Type)> {
    let missing = || {
        let message = "a tenant is a struct with a field named `id`, or marked `#[tenant(id)]`";
        syn::Error::new_spanned(&input.ident, message)
    };
    let Data::Struct(data) = &input.data else {
        return Err(missing());
    };
    if let Some(misplaced) = input.attrs.iter().find(|it| it.path().is_ident("tenant")) {
        return Err(syn::Error::new_spanned(
            misplaced,
            "`#[tenant(id)]` goes on a field",
        ));
    }

    let (mut marked, mut named) = (None, None);
    for (member, field) in data.fields.members().zip(&data.fields) {
        for attr in field.attrs.iter().filter(|it| it.path().is_ident("tenant")) {
            // Passed over, it would leave a field named `id` to stand for the tenant.
            if attr.meta.require_list()?.tokens.is_empty() {
                return Err(syn::Error::new_spanned(attr, "expected `#[tenant(id)]`"));
            }
            attr.parse_nested_meta(|meta| {
                if !meta.path.is_ident("id") {
                    return Err(meta.error("unknown option; expected `id`"));
                }
                match marked.replace((member.clone(), &field.ty)) {
                    Some(_) => Err(meta.error("another field is already the id")),
                    None => Ok(()),
                }
            })?;
        }
        if field.ident.as_ref().is_some_and(|name| name == "id") {
            named = Some((member, &field.ty));
        }
    }
    marked.or(named).ok_or_else(missing)
}
