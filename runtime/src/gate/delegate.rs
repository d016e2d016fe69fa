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

#[derive(Clone, Default)]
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

impl Evaluation {
    pub fn of_a_guest() -> Self {
        Self {
            allowed: false,
            reason: Some("it is not asked about guests".into()),
        }
    }
}

impl Delegate {
    /// A guest is refused with no call.
    pub async fn evaluate(
        &self,
        user: Option<&dyn Principal>,
        questions: &[Question<'_>],
    ) -> Result<Vec<Evaluation>, Refusal> {
        match user {
            Some(user) => self.service.evaluate(user, questions).await,
            None => Ok(vec![Evaluation::of_a_guest(); questions.len()]),
        }
    }
}
