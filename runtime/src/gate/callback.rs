//! Turns every shape of user function into one erased shape.
//!
//! A callback may be a method of a policy or not, take guests or not, be async or not, and have up
//! to three arguments. Each combination is one `impl`, told apart by the inferred `Marker`.

use std::any::{Any, TypeId};
use std::fmt;
use std::pin::Pin;

use super::Question;
use super::arguments::{Arg, Parameter};
pub use super::returns::{Abilities, After, Before, Check};
use super::returns::{Hook, Kind, Returns, Takes};
use crate::decision::Refusal;
use crate::listed::Listed;
use crate::principal::{Principal, downcast};
use crate::type_info::TypeInfo;

/// A function or closure that the gate can call. Sealed; both parameters are inferred.
///
/// It takes `&User`, or `Option<&User>` if guests may ask, and then its arguments by reference. A
/// policy's method takes `&self` first. Write the parameter types of a closure out.
///
/// It may be async. Then its future must be `Send`, and a closure must be `Clone`.
#[diagnostic::on_unimplemented(
    message = "this function does not fit here",
    label = "the gate cannot call this",
    note = "it takes `&User` or `Option<&User>`, where `User` is a `Principal`, then up to three arguments, all by reference; write a closure's parameter types out",
    note = "a `before` hook's argument is `&str` or `&Question`; an `after` hook's are that and `&Option<Decision>`; an ability factory has none",
    note = "it returns `bool`, `Decision`, an `Option` of either or a `Result` of those; an ability factory returns `Ability` or a `Result` of it",
    note = "if it is async, its future must be `Send`, and a closure must be `Clone`"
)]
pub trait Callback<K: Kind, Marker>: Send + Sync + 'static {
    #[doc(hidden)]
    fn erase(self) -> Erased<K::Out>;
}

pub struct Erased<T> {
    pub(super) signature: Signature,
    call: Box<Call<T>>,
}

/// `None` if the arguments are not of the types that it takes.
type Call<T> = dyn for<'a> Fn(Input<'_, 'a>) -> Option<Reply<'a, T>> + Send + Sync;

pub(super) struct Signature {
    /// Each function has a type of its own, so this tells when two callbacks are one method.
    pub function: TypeId,
    /// The policy whose method this is.
    pub receiver: Option<TypeInfo>,
    pub user: TypeInfo,
    pub guests: bool,
    pub parameters: Vec<TypeInfo>,
}

#[derive(Clone, Copy)]
pub(super) struct Input<'list, 'a> {
    pub receiver: Option<&'a (dyn Any + Send + Sync)>,
    pub user: Option<&'a dyn Principal>,
    pub arguments: &'list [Arg<'a>],
    /// For a hook.
    pub question: Option<&'a Question<'a>>,
}

pub(super) enum Reply<'a, T> {
    Now(Result<T, Refusal>),
    Later(Pin<Box<dyn Future<Output = Result<T, Refusal>> + Send + 'a>>),
}

impl<T> Reply<'_, T> {
    pub fn at_once(self) -> Option<Result<T, Refusal>> {
        match self {
            Self::Now(result) => Some(result),
            Self::Later(_) => None,
        }
    }

    pub async fn finish(self) -> Result<T, Refusal> {
        match self {
            Self::Now(result) => result,
            Self::Later(future) => future.await,
        }
    }
}

impl<T> Erased<T> {
    /// `None` if it does not take this asker or these arguments.
    pub(super) fn try_call<'a>(&self, input: Input<'_, 'a>) -> Option<Reply<'a, T>> {
        (self.call)(input)
    }

    /// `None` if the asker is a guest and the callback takes none.
    pub(super) fn call<'a>(&self, input: Input<'_, 'a>) -> Option<Reply<'a, T>> {
        if input.user.is_none() && !self.signature.guests {
            return None;
        }
        Some((self.call)(input).unwrap_or_else(|| {
            let given = Listed(input.arguments);
            let takes = &self.signature;
            Reply::Now(Err(Refusal::failure(format!(
                "a callback that takes {takes} was given [{given}]"
            ))))
        }))
    }
}

impl Signature {
    pub fn takes(&self, arguments: &[Arg<'_>]) -> bool {
        let mut pairs = arguments.iter().zip(&self.parameters);
        arguments.len() == self.parameters.len() && pairs.all(|(given, taken)| given.fits(*taken))
    }
}

impl fmt::Display for Signature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}]", Listed(&self.parameters))
    }
}

/// An async function whose future borrows its arguments. `AsyncFn` cannot say that the future is
/// `Send`; `FnOnce` can, hence the clone before each call.
pub trait Start<Arguments, R> {
    type Future: Future<Output = R> + Send;
    fn start(self, arguments: Arguments) -> Self::Future;
}

macro_rules! start {
    ($(($($argument:ident $index:tt),*))*) => {$(
        impl<F, Fut, R, $($argument),*> Start<($($argument,)*), R> for F
        where
            F: FnOnce($($argument),*) -> Fut,
            Fut: Future<Output = R> + Send,
        {
            type Future = Fut;
            fn start(self, arguments: ($($argument,)*)) -> Fut {
                self($(arguments.$index),*)
            }
        }
    )*};
}
start!((A 0) (A 0, B 1) (A 0, B 1, C 2) (A 0, B 1, C 2, D 3) (A 0, B 1, C 2, D 3, E 4));

/// A type whose methods can be callbacks.
pub trait Receiver: Any + Send + Sync {}

pub enum Members {}
pub enum Guests {}
pub enum Now {}
pub enum Later {}
pub enum Asked {}

macro_rules! user {
    (type Members $($life:lifetime)?) => { &$($life)? U };
    (type Guests $($life:lifetime)?) => { Option<&$($life)? U> };
    (read Members $user:expr) => { $user? };
    (read Guests $user:expr) => { $user };
    (guests Members) => { false };
    (guests Guests) => { true };
}

macro_rules! erased {
    ([$($policy:ident $receiver:ident)?] $who:ident [$($param:ident $value:ident),*]
     $(asking $question:ident)? |$arguments:pat_param| $reply:expr) => {
        Erased {
            signature: Signature {
                function: TypeId::of::<F>(),
                receiver: None$(.or(Some(TypeInfo::of::<$policy>())))?,
                user: TypeInfo::of::<U>(),
                guests: user!(guests $who),
                parameters: vec![$(TypeInfo::of::<$param>()),*],
            },
            call: Box::new(move |input| {
                let user = match input.user.map(downcast::<U>).transpose() {
                    Ok(user) => user!(read $who user),
                    Err(mistake) => return Some(Reply::Now(Err(mistake))),
                };
                $(let $receiver = input.receiver?.downcast_ref::<$policy>()?;)?
                let given = input.arguments;
                // The question stands in the place of its name.
                $(let ($question, given) = (input.question?, given.get(1..)?);)?
                let &[$($value),*] = given else { return None };
                let $arguments = ($($receiver,)? user, $($question,)? $($param::read($value)?,)*);
                Some($reply)
            }),
        }
    };
}

// `F` is bounded first: that is what tells the compiler the types in the bounds after it.
macro_rules! callback {
    ([$($policy:ident $receiver:ident)?] $who:ident [$($param:ident $value:ident),*]) => {
        #[diagnostic::do_not_recommend]
        impl<F, K, R, U, $($policy,)? $($param: ?Sized),*>
            Callback<K, (Now, $who, R, U, ($($policy,)?), ($(Box<$param>,)*))> for F
        where
            F: Fn($(&$policy,)? user!(type $who), $(&$param),*) -> R + Send + Sync + 'static,
            K: Takes<($(Box<$param>,)*)>,
            R: Returns<K>,
            U: Principal,
            $($policy: Receiver,)?
            $($param: Parameter,)*
        {
            fn erase(self) -> Erased<K::Out> {
                erased!([$($policy $receiver)?] $who [$($param $value),*]
                    |($($receiver,)? user, $($value,)*)| {
                        Reply::Now(self($($receiver,)? user, $($value),*).into_out())
                    }
                )
            }
        }

        #[diagnostic::do_not_recommend]
        impl<F, K, R, U, $($policy,)? $($param: ?Sized),*>
            Callback<K, (Later, $who, R, U, ($($policy,)?), ($(Box<$param>,)*))> for F
        where
            F: AsyncFnOnce($(&$policy,)? user!(type $who), $(&$param),*) -> R,
            K: Takes<($(Box<$param>,)*)>,
            R: Returns<K>,
            U: Principal,
            $($policy: Receiver,)?
            $($param: Parameter,)*
            F: for<'a> Start<($(&'a $policy,)? user!(type $who 'a), $(&'a $param,)*), R>,
            F: Clone + Send + Sync + 'static,
        {
            fn erase(self) -> Erased<K::Out> {
                erased!([$($policy $receiver)?] $who [$($param $value),*] |arguments| {
                    let function = self.clone();
                    Reply::Later(Box::pin(async move { function.start(arguments).await.into_out() }))
                })
            }
        }
    };
}

macro_rules! callbacks {
    ($($parameters:tt)*) => {$(
        callback!([] Members $parameters);
        callback!([] Guests $parameters);
        callback!([P policy] Members $parameters);
        callback!([P policy] Guests $parameters);
    )*};
}
callbacks!([] [A a] [A a, B b] [A a, B b, C c]);

// A hook that takes the question, which borrows and so is no `Parameter`.
macro_rules! hook {
    ([$($policy:ident $receiver:ident)?] $who:ident [$($param:ident $value:ident)?]) => {
        #[diagnostic::do_not_recommend]
        impl<F, K, R, U, $($policy,)? $($param)?>
            Callback<K, (Now, $who, R, U, ($($policy,)?), Asked, ($($param,)?))> for F
        where
            F: Fn($(&$policy,)? user!(type $who), &Question<'_>, $(&$param)?) -> R + Send + Sync + 'static,
            K: Hook + Takes<(Box<str>, $(Box<$param>)?)>,
            R: Returns<K>,
            U: Principal,
            $($policy: Receiver,)?
            $($param: Parameter,)?
        {
            fn erase(self) -> Erased<K::Out> {
                erased!([$($policy $receiver)?] $who [$($param $value)?] asking question
                    |($($receiver,)? user, question, $($value)?)| {
                        Reply::Now(self($($receiver,)? user, question, $($value)?).into_out())
                    }
                )
            }
        }

        #[diagnostic::do_not_recommend]
        impl<F, K, R, U, $($policy,)? $($param)?>
            Callback<K, (Later, $who, R, U, ($($policy,)?), Asked, ($($param,)?))> for F
        where
            F: AsyncFnOnce($(&$policy,)? user!(type $who), &Question<'_>, $(&$param)?) -> R,
            K: Hook + Takes<(Box<str>, $(Box<$param>)?)>,
            R: Returns<K>,
            U: Principal,
            $($policy: Receiver,)?
            $($param: Parameter,)?
            F: for<'a> Start<($(&'a $policy,)? user!(type $who 'a), &'a Question<'a>, $(&'a $param)?), R>,
            F: Clone + Send + Sync + 'static,
        {
            fn erase(self) -> Erased<K::Out> {
                erased!([$($policy $receiver)?] $who [$($param $value)?] asking question |arguments| {
                    let function = self.clone();
                    Reply::Later(Box::pin(async move { function.start(arguments).await.into_out() }))
                })
            }
        }
    };
}

macro_rules! hooks {
    ($($so_far:tt)*) => {$(
        hook!([] Members $so_far);
        hook!([] Guests $so_far);
        hook!([P policy] Members $so_far);
        hook!([P policy] Guests $so_far);
    )*};
}
hooks!([] [A a]);
