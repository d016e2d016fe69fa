//! The code that mounts a handler, for our route macros and for a controller's methods.

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::Visibility;

use super::item::Item;
use super::parse::Declared;
use crate::runtime::{register, root};

/// The name of the `&mut AppService` in generated code.
pub fn config() -> Ident {
    Ident::new("_config", Span::mixed_site())
}

/// The handler's static `__ENDPOINT`, and its entry in the registry.
pub fn endpoint(declaration: &TokenStream) -> TokenStream {
    let root = root();
    let ty = quote!(#root::__private::Enrolled);
    let entry = register(
        "NESTGUARD_HANDLERS",
        &ty,
        &quote!(#ty(__ENDPOINT.declaration())),
    );
    quote! {
        static __ENDPOINT: #root::__private::Endpoint = #root::__private::Endpoint::new(#declaration);
        #entry
    }
}

/// Statements that mount `route`, an expression, at each of the handler's places.
pub fn statements(declared: &Declared, name: &Ident, route: &TokenStream) -> TokenStream {
    let (root, config) = (root(), config());
    let public = if declared.marked {
        quote!(false)
    } else {
        quote!(__ENDPOINT.is_public())
    };
    let each = declared.places.iter().flatten().map(|place| {
        let (at, options) = (place.at(name), &place.options);
        quote! {
            #root::__private::At::mount(&[#at], #public, #at.resource()#(.#options)*.route(#route), #config);
        }
    });
    each.collect()
}

/// The unit struct that takes a function's place, and runs `body` when it is mounted.
///
/// It is `pub` whatever the function was, as actix's is by default.
pub fn service(
    item: &Item,
    visibility: &Visibility,
    name: &Ident,
    body: &TokenStream,
) -> TokenStream {
    let (root, config, docs) = (root(), config(), item.attributes_named(&["doc"]));
    let is_private = !matches!(visibility, Visibility::Public(_));
    let hidden = (is_private && docs.is_empty()).then(|| quote!(#[doc(hidden)]));
    quote! {
        #docs
        #hidden
        #[allow(non_camel_case_types)]
        pub struct #name;

        impl #root::__private::HttpServiceFactory for #name {
            fn register(self, #config: &mut #root::__private::AppService) {
                #body
            }
        }
    }
}
