//! The one place to ask: hooks, policies, named gates and the user's ability, in Laravel's order.

mod answers;
mod arguments;
mod asker;
mod asking;
mod authorizable;
mod build_error;
pub(crate) mod callback;
mod course;
mod definitions;
pub(crate) mod delegate;
#[cfg(feature = "sql")]
mod every;
mod granted;
mod handle;
mod inline;
mod many;
mod policy;
mod question;
mod returns;
mod rulebook;
mod verdict;
mod wrapper;

pub use answers::Answers;
#[cfg(feature = "minijinja")]
pub(crate) use answers::names;
pub(crate) use arguments::Args;
pub use arguments::{Arg, Arguments};
pub(crate) use asker::{Asker, Guest, Member};
pub(crate) use asking::Asking;
pub use authorizable::Authorizable;
pub use build_error::BuildError;
pub use callback::Callback;
pub(crate) use definitions::Definitions;
pub use granted::Granted;
pub use handle::Gate;
pub use inline::InlineCheck;
pub use policy::{Create, Discovered, Methods, NESTGUARD_POLICIES, Policy, Probe};
pub use question::Question;
pub use returns::Answer;
pub(crate) use rulebook::Rulebook;
pub(crate) use wrapper::see_through;
