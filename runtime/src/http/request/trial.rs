//! A request that the access table makes, to learn who may enter. It names no real record.

use std::cell::Cell;

#[derive(Default)]
pub(crate) struct Trial {
    /// A rule was passed over, since only the record could answer it.
    pub assumed: Cell<bool>,
    /// The application's code read the made-up path, so that no answer says anything.
    pub misled: Cell<bool>,
}
