//! The derives behind abilities: `Subject`, `Scalar` and `ActionName`.

mod attr;
mod case;
mod expand;
mod names;
mod parse;
mod relation;
mod stored;

use proc_macro2::TokenStream;
use syn::DeriveInput;

pub use names::{action_name, scalar};

pub fn derive(input: &DeriveInput) -> TokenStream {
    let mut errors = crate::errors::Errors::default();
    let subject = parse::Subject::new(input, &mut errors);
    // The impls are emitted after an error too, so that uses of the type add no more errors.
    errors.beside(&expand::subject(&subject))
}
