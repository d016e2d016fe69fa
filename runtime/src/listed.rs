//! Lists in messages.

use std::fmt;

/// Shows its items with commas between them.
pub(crate) struct Listed<I>(pub I);

impl<I: IntoIterator<Item: fmt::Display> + Clone> fmt::Display for Listed<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut separator = "";
        for item in self.0.clone() {
            write!(f, "{separator}{item}")?;
            separator = ", ";
        }
        Ok(())
    }
}
