//! `#[derive(Respond)]`. `Rejection` already converts from every error, and Rust allows no second
//! conversion for one type, so the type is registered for that one to find.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{DeriveInput, Error};

use crate::runtime::{register, root};

pub fn derive(input: &DeriveInput) -> TokenStream {
    if !input.generics.params.is_empty() {
        let message =
            "`Respond` cannot be derived for a generic type; use `.map_err(Rejection::respond)`";
        return Error::new_spanned(&input.generics, message).into_compile_error();
    }
    let (root, name) = (root(), &input.ident);
    let ty = quote!(#root::__private::Responding);
    register(
        "NESTGUARD_ERRORS",
        &ty,
        &quote!(#ty(#root::__private::responding::<#name>)),
    )
}
