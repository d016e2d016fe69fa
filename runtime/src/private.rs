//! What generated code calls. Not public API: it changes together with the macros.

pub use inventory;

/// What `#[derive(Subject)]` and `#[derive(Scalar)]` call.
pub mod subject {
    pub use crate::subject::{
        Asked, Attribute, Kind, Member, Node, Registration, Schema, Variant, field, omit_null,
        schema_of,
    };
}

/// Adds a value to the link-time registry of its type.
#[doc(hidden)]
#[macro_export]
macro_rules! __register {
    ($value:expr) => {
        // inventory names targets that some compilers do not know, and that lint reaches the caller.
        #[allow(unexpected_cfgs)]
        const _: () = {
            $crate::__private::inventory::submit! { $value }
        };
    };
}
pub use __register as register;
