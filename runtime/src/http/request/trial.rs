//! A request that the access table makes, to learn who may enter. It names no real record.

use std::cell::Cell;

#[derive(Default)]
pub(crate) struct Trial {
    /// A rule was passed over, since only the record could answer it.
    pub assumed: Cell<bool>,
    /// The application's code read the made-up path, so that its answer says nothing.
    pub misled: Cell<bool>,
}

impl Trial {
    /// Whether the rule that has just run was misled. It then counts as assumed.
    pub fn excuses(&self) -> bool {
        let was_misled = self.misled.take();
        self.assumed.set(self.assumed.get() || was_misled);
        was_misled
    }
}
