//! The rules for comments, as a policy: one method for each question.

use nestguard::prelude::*;

use crate::models::{Comment, Role, User};

/// Being `Default`, it is found without being registered.
#[derive(Default)]
pub struct CommentPolicy;

#[policy(Comment)]
impl CommentPolicy {
    pub fn create(&self, user: &User) -> bool {
        user.is(Role::Member)
    }

    /// Guests may ask. To all but its author, a hidden comment looks like a missing one.
    pub fn view(&self, user: Option<&User>, comment: &Comment) -> Decision {
        if !comment.is_hidden || user.is_some_and(|user| user.id == comment.author_id) {
            Decision::allow()
        } else {
            Decision::deny_as_not_found()
        }
    }

    pub fn update(&self, user: &User, comment: &Comment) -> Decision {
        if user.id == comment.author_id {
            Decision::allow()
        } else if comment.is_hidden {
            // A 403 would tell that it exists.
            Decision::deny_as_not_found()
        } else {
            Decision::deny("You do not own this comment.")
        }
    }
}
