use crate::http::{ExecutionContext, Rejection};

/// A guard: it decides whether a request may go on to the handler.
///
/// `Ok(false)` is NestJS's 403, and an `Err` is that [`Rejection`].
///
/// ```
/// use nestguard::prelude::*;
///
/// struct MaxUpload(u64);
///
/// struct UploadGuard;
///
/// impl CanActivate for UploadGuard {
///     async fn can_activate(&self, ctx: &ExecutionContext<'_>) -> Result<bool, Rejection> {
///         let targets = [ctx.handler(), ctx.controller()];
///         let Some(limit) = ctx.reflector().get_all_and_override::<MaxUpload>(targets) else {
///             return Ok(true);
///         };
///         Ok(ctx.param::<u64>("size")? <= limit.0)
///     }
/// }
///
/// #[actix_web::post("/uploads/{size}")]
/// #[use_guards(UploadGuard)]
/// #[metadata(MaxUpload(1024))]
/// async fn reserve() -> &'static str {
///     "reserved"
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a guard",
    label = "expected a guard",
    note = "implement `CanActivate` for it"
)]
pub trait CanActivate: 'static {
    /// The kinds of rule, as bits, that it or one of its choices does nothing but enforce.
    #[doc(hidden)]
    const __ENFORCES: u8 = 0;

    #[doc(hidden)]
    const __IS_CHOICE: bool = false;

    /// Whether the request may go on.
    fn can_activate(
        &self,
        ctx: &ExecutionContext<'_>,
    ) -> impl Future<Output = Result<bool, Rejection>>;
}
