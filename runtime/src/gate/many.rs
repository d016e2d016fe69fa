//! Many questions at once.

use super::{Arg, Asking, Question};
use crate::decision::Refusal;

impl<'a> Asking<'a> {
    /// For each subject in turn, whether each of the abilities is allowed. One failure fails them all.
    pub async fn allows_each(
        self,
        abilities: &'a [String],
        subjects: &[&'a [Arg<'a>]],
    ) -> Result<Vec<bool>, Refusal> {
        let mut answers = Vec::new();
        for subject in subjects {
            for ability in abilities {
                let verdict = self.ask(Question::new(ability, subject)).await;
                answers.push(verdict.outcome?.is_allowed());
            }
        }
        Ok(answers)
    }
}
