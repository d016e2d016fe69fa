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

mod controller;
mod describe;
mod handler;
mod item;
mod parse;
mod recognise;
mod valid;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;

use crate::errors::Errors;
use item::Item;
use parse::Declared;

pub fn append(name: &str, arguments: &TokenStream, item: TokenStream) -> TokenStream {
    let name = Ident::new(name, Span::call_site());
    Item::split(item).with_entries(&quote!(#name(#arguments)))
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
    } else {
        handler::expand(&declared, item, &mut errors)
    };
    errors.beside(&output)
}
