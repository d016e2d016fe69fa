//! The records, and their queries. Nothing here decides who may do what.

mod article;
mod comment;
mod reviewer;
mod store_role;
mod tenant;
mod user;

pub use article::{Article, ArticleChanges, NewArticle};
pub use comment::{Comment, CommentText};
pub use reviewer::Reviewer;
pub use tenant::{Brand, Kind, Organization, Store, TenantName};
pub use user::{Panel, Permission, Role, Standing, User, UserKind};
