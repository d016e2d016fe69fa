//! The policy for [`Post`].

use crate::Post;
use crate::User;

/// Who may do what with [`Post`] records.
#[derive(Default)]
pub struct PostPolicy;

#[nestguard::policy(Post)]
impl PostPolicy {
    /// Whether the user may list the records.
    pub(crate) fn view_any(&self, _user: &User) -> bool {
        false
    }

    /// Whether the user may see this record.
    pub(crate) fn view(&self, _user: &User, _post: &Post) -> bool {
        false
    }

    /// Whether the user may create a record.
    pub(crate) fn create(&self, _user: &User) -> bool {
        false
    }

    /// Whether the user may change this record.
    pub(crate) fn update(&self, _user: &User, _post: &Post) -> bool {
        false
    }

    /// Whether the user may delete this record.
    pub(crate) fn delete(&self, _user: &User, _post: &Post) -> bool {
        false
    }

    /// Whether the user may bring this deleted record back.
    pub(crate) fn restore(&self, _user: &User, _post: &Post) -> bool {
        false
    }

    /// Whether the user may delete this record for good.
    pub(crate) fn force_delete(&self, _user: &User, _post: &Post) -> bool {
        false
    }
}
