//! Attributes and derives for nestguard. Depend on `nestguard`, which re-exports and documents them.

mod runtime;
mod subject;

use proc_macro::TokenStream;
use syn::parse_macro_input;

/// Implemented in `nestguard-macros`.
#[proc_macro_derive(Subject, attributes(subject))]
pub fn derive_subject(input: TokenStream) -> TokenStream {
    subject::derive(&parse_macro_input!(input)).into()
}

/// Implemented in `nestguard-macros`.
#[proc_macro_derive(Scalar, attributes(subject))]
pub fn derive_scalar(input: TokenStream) -> TokenStream {
    subject::scalar(&parse_macro_input!(input)).into()
}

/// Implemented in `nestguard-macros`.
#[proc_macro_derive(ActionName, attributes(action))]
pub fn derive_action_name(input: TokenStream) -> TokenStream {
    subject::action_name(&parse_macro_input!(input)).into()
}
