//! The path by which generated code reaches the runtime crate.

use std::cell::RefCell;
use std::ffi::OsString;

use proc_macro_crate::{FoundCrate, crate_name};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

/// `::nestguard`, or the name that the calling crate gave to the dependency.
pub fn root() -> TokenStream {
    root_at(Span::call_site())
}

/// [`root`], placed so that an error in the generated call points at the user's token.
pub fn root_at(span: Span) -> TokenStream {
    let name = Ident::new(&dependency_name(), span);
    quote_spanned!(span=> ::#name)
}

fn dependency_name() -> String {
    // Keyed by manifest, since an editor expands many crates in one process.
    thread_local!(static LAST: RefCell<Option<(Option<OsString>, String)>> = const { RefCell::new(None) });

    let manifest = std::env::var_os("CARGO_MANIFEST_DIR");
    LAST.with_borrow_mut(|last| match last {
        Some((known, name)) if *known == manifest => name.clone(),
        _ => {
            let name = match crate_name("nestguard") {
                Ok(FoundCrate::Name(name)) => name,
                Ok(FoundCrate::Itself) | Err(_) => "nestguard".to_owned(),
            };
            *last = Some((manifest, name.clone()));
            name
        }
    })
}

/// Puts a value of one of the runtime's hidden types in one of its link-time registries.
pub fn register(registry: &str, ty: &TokenStream, value: &TokenStream) -> TokenStream {
    let (root, registry) = (root(), Ident::new(registry, Span::call_site()));
    quote! {
        const _: () = {
            #[#root::__private::linkme::distributed_slice(#root::__private::#registry)]
            #[linkme(crate = #root::__private::linkme)]
            static __ENTRY: #ty = #value;
        };
    }
}

pub fn option(value: Option<impl quote::ToTokens>) -> TokenStream {
    let some = value.map(|value| quote!(::core::option::Option::Some(#value)));
    some.unwrap_or_else(|| quote!(::core::option::Option::None))
}
