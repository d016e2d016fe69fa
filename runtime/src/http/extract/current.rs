use std::any::Any;
use std::fmt;
use std::ops::Deref;
use std::sync::{Arc, LazyLock};

use actix_web::dev::Payload;
use actix_web::{FromRequest, HttpRequest};

use super::extracting::Extracting;
use crate::Ability;
use crate::gate::{Asker, Asking, Gate, Member, see_through};
use crate::http::check::PLAIN;
use crate::http::{ExecutionContext, Rejection};
use crate::principal::{Principal, wrong_user_type};

/// The signed-in user, as a handler's argument. A guest gets 401.
///
/// `Option<CurrentUser<U>>` is `None` for a guest. A failing authenticator, or a `U` that is not
/// the authenticator's type, is a 500 with or without the `Option`.
///
/// ```
/// use nestguard::prelude::*;
///
/// #[derive(Principal)]
/// struct User {
///     name: String,
/// }
///
/// #[actix_web::get("/hello")]
/// #[public]
/// async fn hello(user: Option<CurrentUser<User>>) -> String {
///     format!("Hello, {}", user.as_ref().map_or("guest", |user| &user.name))
/// }
/// ```
pub struct CurrentUser<U>(Arc<Member<U>>);

impl<U> CurrentUser<U> {
    /// The user itself, cloned from the one that the request keeps.
    #[must_use]
    pub fn into_inner(self) -> U
    where
        U: Clone,
    {
        self.0.user.clone()
    }
}

impl<U: Principal> FromRequest for CurrentUser<U> {
    type Error = Rejection;
    type Future = Extracting<Self>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        Extracting::now(request, |_, state, identity| {
            let asker = identity.admit(false)?;
            if asker.user().is_none() {
                return Err(state.refuse_guest());
            }
            see_through::<Self>();
            let member = (asker as Arc<dyn Any + Send + Sync>).downcast();
            member.map(Self).map_err(|_| wrong_user_type::<U>().into())
        })
    }
}

impl<U> Deref for CurrentUser<U> {
    type Target = U;

    fn deref(&self) -> &U {
        &self.0.user
    }
}

impl<U> Clone for CurrentUser<U> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<U: fmt::Debug> fmt::Debug for CurrentUser<U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.user.fmt(f)
    }
}

/// The [`Ability`] of the request's user, as a handler's argument. It is built once a request.
///
/// A guest's is empty, unless the factory takes `Option<&User>`.
#[derive(Clone)]
pub struct CurrentAbility(Arc<dyn Asker>);

impl FromRequest for CurrentAbility {
    type Error = Rejection;
    type Future = Extracting<Self>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        Extracting::later(request, async |_, state, identity| {
            let asker = identity.admit(true)?;
            Asking::new(&state.rulebook, &*asker).ability().await?;
            Ok(Self(asker))
        })
    }
}

impl Deref for CurrentAbility {
    type Target = Ability;

    fn deref(&self) -> &Ability {
        static NOTHING: LazyLock<Ability> = LazyLock::new(Ability::default);
        // It was built during extraction.
        self.0.ability().get().unwrap_or_else(|| &NOTHING)
    }
}

impl fmt::Debug for CurrentAbility {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Ability::fmt(self, f)
    }
}

impl FromRequest for Gate {
    type Error = Rejection;
    type Future = Extracting<Self>;

    fn from_request(request: &HttpRequest, _: &mut Payload) -> Self::Future {
        Extracting::now(request, |request, state, identity| {
            Ok(
                ExecutionContext::new(request, state, PLAIN.destination(), identity.admit(true)?)
                    .gate(),
            )
        })
    }
}
