//! The attributes on handlers and controllers.
//!
//! Each one only adds an entry to a hidden attribute, which it moves to the end of the list. The
//! rewrite then happens once and last, so the order of attributes cannot matter, and other macros
//! see the handler as it was written.
//!
//! ```text
//! #[roles(Admin)]             #[post("/cats")]
//! #[post("/cats")]      =>    #[__enroll(roles(Admin), use_guards(Audit))]
//! #[use_guards(Audit)]
//! ```

mod arguments;
mod controller;
mod describe;
mod handler;
mod item;
pub mod mark;
mod methods;
mod mount;
mod parse;
mod place;
mod recognise;
pub mod scope;
pub mod unguarded;
mod valid;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use crate::errors::Errors;
use item::Item;
use parse::{Declared, Home};

pub fn append(name: &str, arguments: &TokenStream, item: TokenStream) -> TokenStream {
    let mut item = Item::split(item);
    let marked = (name == "public" && mark::request(&mut item)).then(|| quote!(marked()));
    let name = Ident::new(name, Span::call_site());
    item.with_entries(&quote!(#name(#arguments) #marked))
}

/// One of our own route macros.
pub fn append_route(name: &str, arguments: &TokenStream, item: TokenStream) -> TokenStream {
    let name = Ident::new(name, Span::call_site());
    Item::split(item).with_entries(&quote!(at(#name(#arguments))))
}

/// `#[routes]`. As with actix's, the attributes below it need not be imported.
pub fn gather_routes(arguments: &TokenStream, item: TokenStream) -> TokenStream {
    let mut item = Item::split(item);
    let mut errors = Errors::default();
    let places = item.take_attributes(place::is_place);
    if !arguments.is_empty() {
        errors.push(arguments, "`#[routes]` takes no arguments");
    } else if places.is_empty() {
        let message = "`#[routes]` needs attributes such as `#[get(\"/\")]` below it";
        errors.keep::<()>(Err(syn::Error::new(Span::call_site(), message)));
    }
    let entries = places
        .iter()
        .map(|(name, arguments)| quote!(at(#name(#arguments))));
    errors.beside(&item.with_entries(&entries.collect()))
}

pub fn enroll(entries: &TokenStream, item: TokenStream) -> TokenStream {
    let item = Item::split(item);
    let mut errors = Errors::default();
    let declared = Declared::parse(entries.clone(), &mut errors);

    // Another macro has put an attribute after ours, and it may expand to one more of ours. Going
    // last again happens only once in a row, since the attribute may be inert and stay for good.
    if !declared.deferred && item.has_macro_attribute() {
        return item.with_entries(&quote!(#entries deferred()));
    }

    let output = if item.is_module() {
        controller::expand(&declared, item, &mut errors)
    } else if item.is_impl() {
        methods::expand_block(&declared, item, &mut errors)
    } else if matches!(declared.home, Home::ControllerBlock(_)) {
        methods::expand_method(&declared, &item, &mut errors)
    } else {
        handler::expand(&declared, item, &mut errors)
    };
    errors.beside(&output)
}
