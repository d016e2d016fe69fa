//! Gives a marker to a `#[public]` handler whose route macro may be actix's, and would mount none.
//!
//! ```text
//! #[public]                       pub struct health;
//! #[get("/health")]         =>    impl HttpServiceFactory for health {
//! async fn health() { .. }            fn register(self, config) {
//!                                         #[get("/health")] async fn health() { .. }
//!                                         At::mount(&[At { path: "/health", .. }], true, health, config);
//!                                     }
//!                                 }
//! ```

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};

use super::item::Item;
use super::mount;
use super::place::{Place, is_route_macro};
use crate::runtime::root;

/// Asks for that just above the route macro, so that other macros first see the handler as written.
pub fn request(item: &mut Item) -> bool {
    let root = root();
    // Once a route macro has shown itself to be ours, it mounts the markers.
    !["marked", "at", "method_of"]
        .iter()
        .any(|entry| item.has_entry(entry))
        && item.insert_above(is_route_macro, quote!(#root::__private::__mark))
}

pub fn expand(item: TokenStream) -> TokenStream {
    let item = Item::split(item);
    let Some((visibility, signature)) = item.function() else {
        return item.into_token_stream();
    };
    let name = &signature.ident;
    let places = Place::all_of(item.named_attributes(), name);
    let Some(places) = places.filter(|_| signature.receiver().is_none()) else {
        return item.into_token_stream();
    };
    let (root, config) = (root(), mount::config());
    let body = quote!(#item #root::__private::At::mount(#places, true, #name, #config););
    mount::service(&item, &visibility, name, &body)
}
