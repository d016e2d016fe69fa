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
        // The `after` hooks hear of a row that a rule allows, which they may refuse with an error,
        // and of one that no rule decides.
        let mut is_left_to_rules = None;
        if course.awaits_its_answer() {
            let mut allowed = course.clone();
            allowed.take(Ok(Some(true.into())));
            allowed.go_to(Stage::End).await;
            is_left_to_rules = Some(allowed.verdict().outcome?.is_allowed());
            course.take(Ok(None));
        }
        course.go_to(Stage::End).await;
        if is_wanted.load(Ordering::Relaxed) {
            return Err(unfit("a hook asks for the record"));
        }
        match (is_left_to_rules, course.verdict().outcome?.is_allowed()) {
            (Some(false), true) => Err(unfit("a hook refuses only what the rules allow")),
            (_, otherwise) => Ok(Every {
                is_left_to_rules: is_left_to_rules == Some(true),
                otherwise,
            }),
        }
    }
}
