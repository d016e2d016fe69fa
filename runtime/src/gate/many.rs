//! Many questions at once, which a service gets in batches.

use std::convert::identity;

use super::delegate::Delegate;
use super::rulebook::Answerer;
use super::verdict::{Source, Verdict};
use super::{Arg, Asking, Question};
use crate::decision::Refusal;

impl<'a> Asking<'a> {
    /// For each subject in turn, whether each of the abilities is allowed. The subjects are of one
    /// type. One failure fails them all.
    pub async fn allows_each(
        self,
        abilities: &'a [String],
        subjects: &[&'a [Arg<'a>]],
    ) -> Result<Vec<bool>, Refusal> {
        let mut questions = Vec::new();
        for subject in subjects {
            questions.extend(abilities.iter().map(|it| Question::new(it, subject)));
        }
        if let Some(first) = questions.first()
            && let Answerer::Service(delegate) =
                self.rulebook.answerer(*first).unwrap_or(Answerer::Nobody)
        {
            return self.allows_each_by(delegate, questions).await;
        }
        let mut answers = Vec::new();
        for question in questions {
            answers.push(self.ask(question).await.outcome?.is_allowed());
        }
        Ok(answers)
    }

    /// Each question has the same steps as when it is asked alone, but they take the middle one together.
    async fn allows_each_by(
        self,
        delegate: &'a Delegate,
        questions: Vec<Question<'a>>,
    ) -> Result<Vec<bool>, Refusal> {
        let (mut steps, mut open) = (Vec::new(), Vec::new());
        for question in &questions {
            let step = self.before_hooks(*question).await;
            open.extend(matches!(step, Ok(None)).then_some(*question));
            steps.push(step);
        }
        let mut evaluated = Vec::new().into_iter();
        if let Some(first) = open.first() {
            let all = self.evaluate(delegate, &open).await.inspect_err(|failure| {
                let verdict =
                    Verdict::of_error(failure.clone(), Source::Service(&delegate.name, None));
                self.report(first, first.stakes, &verdict);
            });
            evaluated = all?.into_iter();
        }
        let mut answers = Vec::new();
        for (question, step) in questions.iter().zip(steps) {
            let step = match step {
                Ok(found) => {
                    self.after_hooks(*question, found.or_else(|| evaluated.next()?))
                        .await
                }
                ended => ended,
            };
            let verdict = step.map_or_else(identity, Verdict::from);
            self.report(question, question.stakes, &verdict);
            answers.push(verdict.outcome?.is_allowed());
        }
        Ok(answers)
    }
}
