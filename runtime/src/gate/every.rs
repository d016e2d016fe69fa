//! What the gate says of every record of a type at once, for an SQL filter.

use std::sync::atomic::{AtomicBool, Ordering};

use super::course::{Course, Stage};
use super::rulebook::Answerer;
use super::{Arg, Asking, Question};
use crate::decision::Refusal;
use crate::type_info::TypeInfo;

pub(crate) struct Every {
    /// It is not, once a hook has answered for all.
    pub is_left_to_rules: bool,
    /// The answer where no rule decides.
    pub otherwise: bool,
}

impl Asking<'_> {
    pub async fn about_every(self, action: &str, kind: TypeInfo) -> Result<Every, Refusal> {
        let one = [Arg::pending(kind)];
        let about_one = Question::new(action, &one);
        let unfit = |why| {
            Refusal::failure(format!(
                "`{about_one}` cannot be an SQL filter, since {why}; use `gate.filter`"
            ))
        };
        match self.rulebook.answerer(about_one)? {
            Answerer::Ability(_) => {}
            Answerer::Nobody => return Err(self.rulebook.unanswerable(about_one)),
            _ => return Err(unfit("a policy, a named gate or a service answers it")),
        }

        let is_wanted = AtomicBool::new(false);
        let every = [Arg::every(kind, &is_wanted)];
        let mut course = Course::new(self, Question::new(action, &every));
        course.go_to(Stage::Answer).await;
        let is_left_to_rules = course.awaits_its_answer();
        if is_left_to_rules {
            // The `after` hooks hear of a row that no rule decides.
            course.take(Ok(None));
        }
        course.go_to(Stage::End).await;
        let is_left_to_rules = is_left_to_rules && !course.has_failed();
        let verdict = course.verdict();
        if is_wanted.load(Ordering::Relaxed) {
            return Err(unfit("a hook asks for the record"));
        }
        Ok(Every {
            is_left_to_rules,
            otherwise: verdict.outcome?.is_allowed(),
        })
    }
}
