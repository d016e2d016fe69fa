use std::fmt;
use std::marker::PhantomData;
use std::rc::Rc;
use std::sync::Arc;

use actix_web::{HttpMessage, HttpRequest};

use super::finder::{Finder, finder};
use crate::Principal;
use crate::gate::Member;
use crate::http::Rejection;
use crate::principal::UserType;

/// Finds the user of a request. Any `async fn(&HttpRequest) -> Result<Option<User>, Rejection>` is one.
///
/// It runs at most once a request. That may be before routing, and always is under
/// [`deny_guests`](crate::GuardsBuilder::deny_guests). It then sees the `App`'s own data, but no
/// path parameter and nothing that a scope adds, and keeping a clone of the request is a logged 500.
///
/// | Result | Meaning |
/// |---|---|
/// | `Ok(Some(user))` | Signed in. |
/// | `Ok(None)` | A guest. |
/// | `Err(Rejection::unauthorized())` | Bad credentials: 401, or a guest on a `#[public]` route. |
/// | Any other `Err` | That response, on every route. A failure is never a guest. |
///
/// ```
/// use actix_web::HttpRequest;
/// use nestguard::prelude::*;
///
/// #[derive(Principal)]
/// struct User {
///     name: String,
/// }
/// # async fn owner_of(_: &[u8]) -> std::io::Result<Option<String>> { Ok(None) }
///
/// async fn identify(request: &HttpRequest) -> Result<Option<User>, Rejection> {
///     let Some(key) = request.headers().get("x-api-key") else {
///         return Ok(None);
///     };
///     let name = owner_of(key.as_bytes()).await?.ok_or_else(Rejection::unauthorized)?;
///     Ok(Some(User { name }))
/// }
///
/// let builder = Guards::builder().authenticate(identify);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an authenticator",
    note = "pass an `async fn(&HttpRequest) -> Result<Option<User>, Rejection>`, or implement `Authenticate`"
)]
pub trait Authenticate: Send + Sync + 'static {
    /// The application's user type.
    type User: Principal;

    /// Reads and checks the request's credentials.
    fn authenticate(
        &self,
        request: &HttpRequest,
    ) -> impl Future<Output = Result<Option<Self::User>, Rejection>>;

    /// The `WWW-Authenticate` header of a 401, such as `Bearer`.
    fn challenge(&self) -> Option<&str> {
        None
    }

    #[doc(hidden)]
    fn __challenges(&self) -> Vec<&str> {
        self.challenge().into_iter().collect()
    }

    /// Whether a user has turned up where it found none.
    #[doc(hidden)]
    fn __came_late(&self, _: &HttpRequest) -> bool {
        false
    }
}

impl<F, U> Authenticate for F
where
    F: AsyncFn(&HttpRequest) -> Result<Option<U>, Rejection> + Send + Sync + 'static,
    U: Principal,
{
    type User = U;

    fn authenticate(
        &self,
        request: &HttpRequest,
    ) -> impl Future<Output = Result<Option<U>, Rejection>> {
        self(request)
    }
}

/// Takes the user that other middleware has put in the request's extensions, as a validator of
/// actix-web-httpauth does. With none there, the request is a guest's.
///
/// Wrap that middleware after [`Guards`](crate::Guards), so that it runs first. If the user turns up
/// only later, that is logged.
pub struct Identified<U>(PhantomData<fn() -> U>);

impl<U> Identified<U> {
    /// An authenticator for extensions of type `U`.
    #[must_use]
    pub fn new() -> Self {
        Self(PhantomData)
    }
}

impl<U> Default for Identified<U> {
    fn default() -> Self {
        Self::new()
    }
}

impl<U> fmt::Debug for Identified<U> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Identified")
    }
}

impl<U: Principal + Clone> Authenticate for Identified<U> {
    type User = U;

    async fn authenticate(&self, request: &HttpRequest) -> Result<Option<U>, Rejection> {
        Ok(request.extensions().get().cloned())
    }

    fn __came_late(&self, request: &HttpRequest) -> bool {
        request.extensions().contains::<U>()
    }
}

pub(crate) const NO_AUTHENTICATOR: &str =
    "nobody can sign in; add `.authenticate(..)` to `Guards::builder()`";

/// An [`Authenticate`] with its types erased.
pub(crate) trait Authenticator: Send + Sync {
    fn user(&self) -> UserType;

    fn came_late(&self, request: &HttpRequest) -> bool;

    fn finder(self: Arc<Self>) -> Box<dyn Finder>;
}

impl<A: Authenticate> Authenticator for A {
    fn user(&self) -> UserType {
        UserType::of::<A::User>()
    }

    fn came_late(&self, request: &HttpRequest) -> bool {
        self.__came_late(request)
    }

    fn finder(self: Arc<Self>) -> Box<dyn Finder> {
        // So that a request touches no count which the workers share.
        let own = Rc::new(self);
        finder(move |request: HttpRequest| {
            let own = Rc::clone(&own);
            async move {
                let user = A::authenticate(&own, &request).await?;
                Ok(user.map(|user| Arc::new(Member::new(user)) as _))
            }
        })
    }
}
