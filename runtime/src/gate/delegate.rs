//! An outside service that answers every question about one type.

use std::pin::Pin;

use super::Question;
use crate::decision::Refusal;
use crate::principal::Principal;
use crate::type_info::TypeInfo;

pub(crate) struct Delegate {
    pub model: TypeInfo,
    pub user: TypeInfo,
    /// For the log.
    pub name: String,
    pub service: Box<dyn Service>,
}

#[derive(Clone)]
pub(crate) struct Evaluation {
    pub allowed: bool,
    /// For the log, and never for the client.
    pub reason: Option<Box<str>>,
}

pub(crate) type Evaluating<'a> =
    Pin<Box<dyn Future<Output = Result<Vec<Evaluation>, Refusal>> + Send + 'a>>;

pub(crate) trait Service: Send + Sync {
    /// One answer for each question, in their order.
    fn evaluate<'a>(
        &'a self,
        user: &'a dyn Principal,
        questions: &'a [Question<'a>],
    ) -> Evaluating<'a>;
}
