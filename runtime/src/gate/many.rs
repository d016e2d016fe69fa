//! Many questions at once, which a service gets in batches.

use super::course::{Course, Stage};
use super::delegate::Delegate;
use super::rulebook::Answerer;
use super::{Arg, Asking, Question};
use crate::decision::Refusal;

impl<'a> Asking<'a> {
    /// For each subject in turn, whether each of the actions is allowed. The subjects are of one
    /// type. One failure fails them all.
    pub async fn allows_each(
        self,
        actions: &'a [String],
        subjects: &[&'a [Arg<'a>]],
    ) -> Result<Vec<bool>, Refusal> {
        let mut questions = Vec::new();
        for subject in subjects {
            questions.extend(actions.iter().map(|it| Question::new(it, subject)));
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
        let (mut courses, mut open) = (Vec::new(), Vec::new());
        for question in questions {
            let mut course = Course::new(self, question);
            course.go_to(Stage::Answer).await;
            open.extend(course.awaits_its_answer().then_some(question));
            courses.push(course);
        }
        let mut evaluated = delegate
            .evaluate(self.user, &open)
            .await
            .map(Vec::into_iter);
        let mut answers = Vec::new();
        for mut course in courses {
            if course.awaits_its_answer() {
                let own = evaluated.as_mut().map(|all| all.next().unwrap_or_default());
                course.take_evaluation(own.map_err(|failure| failure.clone()));
            }
            course.go_to(Stage::End).await;
            answers.push(course.conclude().outcome?.is_allowed());
        }
        Ok(answers)
    }
}
