use std::fmt::Debug;

use super::Principal;

/// An area of the application that a user may enter or not, whatever they may do inside.
///
/// `#[principal(panels(Panel))]` implements this by calling the user's `can_access_panel`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a panel",
    label = "expected a panel",
    note = "put `#[principal(panels({Self}))]` on the user type, and give it `fn can_access_panel(&self, panel: {Self}) -> bool`"
)]
pub trait Panel: Debug + Send + Sync + 'static {
    /// The application's user type.
    type User: Principal;

    /// Whether the user may enter.
    fn admits(&self, user: &Self::User) -> bool;
}
