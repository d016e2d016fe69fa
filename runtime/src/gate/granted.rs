use crate::decision::{Decision, Refusal};

/// The yes that [`Gate::authorize`](crate::Gate::authorize) returns.
#[derive(Clone, Debug)]
pub struct Granted(Decision);

impl Granted {
    pub(super) fn require(decision: Decision) -> Result<Self, Refusal> {
        decision.into_result().map(Self).map_err(|refusal| {
            // With a status there is no default, so that a hidden record reads as a missing one.
            if refusal.message().is_none() && refusal.status().is_none() {
                refusal.with_message("This action is unauthorized.".into())
            } else {
                refusal
            }
        })
    }

    /// The message that came with the yes, if any.
    #[must_use]
    pub fn message(&self) -> Option<&str> {
        self.0.message()
    }
}
