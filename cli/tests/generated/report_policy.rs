//! [`ReportPolicy`].

/// Answers nothing yet.
#[derive(Default)]
pub struct ReportPolicy;

// Put `#[nestguard::policy(YourModel)]` on this block, then add a method for each action:
//
//     pub(crate) fn update(&self, user: &User, record: &YourModel) -> bool
impl ReportPolicy {}
