//! `#[derive(Permission)]`.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::DeriveInput;

use super::variants;
use crate::errors::Errors;
use crate::runtime::root;

pub fn derive(input: &DeriveInput) -> TokenStream {
    let (root, mut errors) = (root(), Errors::default());
    let variants = variants::read::<()>(
        input,
        "permission",
        |(), meta| Err(meta.error("unknown option; expected `rename`")),
        &mut errors,
    );
    let name = variants::each(&variants, errors.len() == 0, |it| it.name.to_token_stream());
    let (ident, (params, arguments, bounds)) = (&input.ident, input.generics.split_for_impl());
    errors.beside(&quote! {
        #[automatically_derived]
        impl #params #root::Permission for #ident #arguments #bounds {
            fn name(&self) -> &str {
                #name
            }
        }
    })
}
