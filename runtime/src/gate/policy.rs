use std::any::Any;
use std::marker::PhantomData;

use super::callback::{Before, Callback, Check, Erased, Receiver};
use crate::decision::Decision;
use crate::spelling::same_letters;
use crate::type_info::TypeInfo;

/// A type whose methods answer the questions about one model. Only `#[policy(Model)]` implements it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a policy",
    note = "put `#[policy(Model)]` on its `impl` block"
)]
pub trait Policy: Any + Send + Sync {
    /// The type of record that the policy is about.
    type Model: 'static;

    #[doc(hidden)]
    fn __describe(methods: &mut Methods);
}

impl<P: Policy> Receiver for P {}

pub(super) type Answering = Erased<Option<Decision>>;

#[derive(Default)]
#[doc(hidden)]
pub struct Methods {
    pub(super) before: Option<Answering>,
    pub(super) named: Vec<(&'static str, Answering)>,
}

impl Methods {
    pub fn before<M>(&mut self, filter: impl Callback<Before, M>) {
        self.before = Some(filter.erase());
    }

    pub fn method<M>(&mut self, name: &'static str, method: impl Callback<Check, M>) {
        self.named.push((name, method.erase()));
    }

    /// The name under which this callback is one of the methods.
    pub(super) fn name_of(&self, callback: &Answering) -> Option<&'static str> {
        let function = callback.signature.function;
        let mut methods = self.named.iter();
        let (name, _) = methods.find(|(_, method)| method.signature.function == function)?;
        Some(name)
    }

    /// `view-any` and `viewAny` find `view_any`. A near miss must not slip past the policy to a
    /// broader ability.
    #[inline] // With the others in this folder, it saves 70 instructions in a question.
    pub(super) fn find(&self, action: &str) -> Option<&(&'static str, Answering)> {
        let methods = || self.named.iter();
        methods()
            .find(|(name, _)| *name == action)
            .or_else(|| methods().find(|(name, _)| same_letters(name, action)))
    }
}

/// A policy's instance, with its methods.
pub struct Registered {
    pub(super) policy: TypeInfo,
    pub(super) model: TypeInfo,
    pub(super) instance: Box<dyn Any + Send + Sync>,
    pub(super) methods: Methods,
}

impl Registered {
    pub(super) fn new<P: Policy>(instance: P) -> Self {
        let mut methods = Methods::default();
        P::__describe(&mut methods);
        Self {
            policy: TypeInfo::of::<P>(),
            model: TypeInfo::of::<P::Model>(),
            instance: Box::new(instance),
            methods,
        }
    }
}

/// A policy in the link-time registry.
#[doc(hidden)]
pub struct Discovered {
    pub module: &'static str,
    pub policy: TypeInfo,
    /// `None` if the policy is not `Default`.
    pub create: fn() -> Option<Registered>,
}

#[doc(hidden)]
#[linkme::distributed_slice]
pub static NESTGUARD_POLICIES: [Discovered];

/// Generated code calls `(&Probe::<P>::NEW).create()`. Method look-up finds the first `impl` if `P`
/// is `Default`, and else, one reference further, the second.
#[doc(hidden)]
pub struct Probe<P>(PhantomData<P>);

impl<P> Probe<P> {
    pub const NEW: Self = Self(PhantomData);
}

#[doc(hidden)]
pub trait Create {
    fn create(&self) -> Option<Registered>;
}

impl<P: Policy + Default> Create for Probe<P> {
    fn create(&self) -> Option<Registered> {
        Some(Registered::new(P::default()))
    }
}

impl<P> Create for &Probe<P> {
    fn create(&self) -> Option<Registered> {
        None
    }
}
