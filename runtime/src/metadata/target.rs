use std::any::Any;
use std::fmt;

use once_cell::sync::OnceCell;

use super::Metadata;
use crate::type_info::TypeInfo;

/// What the macros record about a handler or a controller, in a static.
#[doc(hidden)]
pub struct Declaration {
    name: &'static str,
    module: &'static str,
    file: &'static str,
    line: u32,
    controller: Option<&'static Declaration>,
    describe: fn(&mut Metadata),
    metadata: OnceCell<Metadata>,
}

impl Declaration {
    #[must_use]
    pub const fn new(
        name: &'static str,
        (module, file, line): (&'static str, &'static str, u32),
        controller: Option<&'static Declaration>,
        describe: fn(&mut Metadata),
    ) -> Self {
        Self {
            name,
            module,
            file,
            line,
            controller,
            describe,
            metadata: OnceCell::new(),
        }
    }
}

/// A module's `Controller` type.
#[doc(hidden)]
pub trait Controller {
    const DECLARATION: &'static Declaration;
}

/// A handler in the link-time registry.
pub struct Enrolled(pub &'static Declaration);

#[doc(hidden)]
#[linkme::distributed_slice]
pub static NESTGUARD_HANDLERS: [Enrolled];

/// A handler or a controller, whose metadata a [`Reflector`](crate::Reflector) reads.
///
/// A plain route, and the controller of a handler that has none, are the empty target: it has no
/// metadata, and its name, module and file are `""`.
#[derive(Clone, Copy)]
pub struct Target(Option<&'static Declaration>);

impl Target {
    pub(crate) const EMPTY: Self = Self(None);

    pub(crate) fn of(declaration: &'static Declaration) -> Self {
        Self(Some(declaration))
    }

    /// Whether this is the empty target.
    #[must_use]
    pub fn is_empty(self) -> bool {
        self.0.is_none()
    }

    /// The name of the function, or of the controller's module.
    #[must_use]
    pub fn name(self) -> &'static str {
        self.0.map_or("", |declared| declared.name)
    }

    /// The path of the module in which it is declared.
    #[must_use]
    pub fn module(self) -> &'static str {
        self.0.map_or("", |declared| declared.module)
    }

    /// The source file.
    #[must_use]
    pub fn file(self) -> &'static str {
        self.0.map_or("", |declared| declared.file)
    }

    /// The line of its name in the source file.
    #[must_use]
    pub fn line(self) -> u32 {
        self.0.map_or(0, |declared| declared.line)
    }

    /// A handler's controller.
    #[must_use]
    pub fn controller(self) -> Self {
        Self(self.0.and_then(|declared| declared.controller))
    }

    /// The type names of its metadata, in the order written. They are for display only.
    pub fn metadata_types(self) -> impl Iterator<Item = &'static str> {
        let types = self.metadata().into_iter().flat_map(Metadata::types);
        types.map(TypeInfo::full_name)
    }

    pub(super) fn get<T: Any>(self) -> Option<&'static T> {
        self.metadata()?.get()
    }

    fn metadata(self) -> Option<&'static Metadata> {
        self.0.map(|declared| {
            declared.metadata.get_or_init(|| {
                let mut metadata = Metadata::default();
                (declared.describe)(&mut metadata);
                metadata
            })
        })
    }
}

/// Targets are equal if they are the same item. Names repeat, so they play no part.
impl PartialEq for Target {
    fn eq(&self, other: &Self) -> bool {
        self.0.map(std::ptr::from_ref) == other.0.map(std::ptr::from_ref)
    }
}

impl Eq for Target {}

/// The full path, such as `app::cats::create`.
impl fmt::Display for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Some(declared) => write!(f, "{}::{}", declared.module, declared.name),
            None => f.write_str("plain route"),
        }
    }
}

impl fmt::Debug for Target {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
