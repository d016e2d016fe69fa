//! Who the user is, and what they may do.

mod abilities;
mod comment_policy;
mod password;
mod same_origin;
pub mod session;
mod tally;
mod throttle;
mod tokens;

pub use abilities::{ReadArticles, abilities_for};
pub use comment_policy::CommentPolicy;
pub use same_origin::SameOrigin;
pub use tally::Tally;
pub use throttle::{PerMinute, Throttle};
pub use tokens::{Credentials, Tokens, authenticator};
