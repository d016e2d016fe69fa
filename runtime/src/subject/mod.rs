//! Subjects: the things that rules are about, and how their fields are read.

mod asked;
mod attribute;
#[cfg(feature = "chrono")]
mod chrono_types;
mod datum;
mod json;
mod name_key;
mod node;
mod preload;
mod registry;
mod scalar;
mod schema;
#[cfg(feature = "chrono")]
mod time;
mod type_of;

pub use asked::{All, AsSubject, Asked};
pub use attribute::{Attribute, Field, Fields, Subject, field, omit_null, schema_of};
pub(crate) use datum::Datum;
pub use json::JsonSubject;
pub use name_key::NameKey;
#[cfg(feature = "sql")]
pub(crate) use node::is_index;
pub use node::{Node, Record};
pub use preload::Preload;
#[cfg(feature = "minijinja")]
pub(crate) use registry::types_named;
pub(crate) use registry::{Erased, all_schemas, miscased, schemas_named};
pub use registry::{NESTGUARD_SUBJECTS, Registration};
pub use scalar::{Ordered, Primitive, Scalar, Variant};
pub use schema::{Kind, Link, Member, Relation, Schema, Spelling};
pub(crate) use schema::{Leaf, Place};
#[cfg(feature = "chrono")]
pub(crate) use time::{Form, Time};
pub use type_of::{TypeOf, type_of};
