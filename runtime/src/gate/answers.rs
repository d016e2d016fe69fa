//! Many answers at once, for a front end.

use std::any::Any;
use std::collections::BTreeMap;

use serde::Serialize;

use super::{Arg, Arguments, Gate};
use crate::ability::ActionName;
use crate::decision::Refusal;

/// Answers by action name, from [`Gate::answers`]. It serializes as a JSON object.
///
/// ```standalone_crate
/// # use nestguard::prelude::*;
/// # #[derive(Principal)] struct User;
/// # struct Post;
/// # #[derive(Default)] struct PostPolicy;
/// # #[policy(Post)] impl PostPolicy { fn create(&self, _: &User) -> bool { true } }
/// # actix_web::rt::System::new().block_on(async {
/// # let gate = Guards::builder().build_gate()?.for_user(User);
/// let can = gate.answers(["create"], type_of::<Post>()).await?.under("post");
/// assert_eq!(serde_json::to_string(&can)?, r#"{"post":{"create":true}}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(()) }).unwrap();
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(transparent)]
#[must_use]
pub struct Answers(BTreeMap<String, Entry>);

#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
enum Entry {
    Answer(bool),
    Group(Answers),
}

impl Answers {
    fn of(actions: &[String], allowed: impl IntoIterator<Item = bool>) -> Self {
        Self(
            actions
                .iter()
                .cloned()
                .zip(allowed.into_iter().map(Entry::Answer))
                .collect(),
        )
    }

    /// The answer for an action, if it was asked about.
    #[must_use]
    pub fn get(&self, action: &str) -> Option<bool> {
        match self.0.get(action)? {
            Entry::Answer(allowed) => Some(*allowed),
            Entry::Group(_) => None,
        }
    }

    /// These answers as a group with a name.
    pub fn under(self, name: impl Into<String>) -> Self {
        Self([(name.into(), Entry::Group(self))].into())
    }

    /// Both sets of answers. Groups with one name are joined; otherwise `other` wins.
    pub fn and(mut self, other: Self) -> Self {
        for (name, entry) in other.0 {
            let joined = match (self.0.remove(&name), entry) {
                (Some(Entry::Group(ours)), Entry::Group(theirs)) => Entry::Group(ours.and(theirs)),
                (_, entry) => entry,
            };
            self.0.insert(name, joined);
        }
        self
    }
}

impl Gate {
    /// The answer for each of the actions, about one subject.
    pub fn answers<'a>(
        &'a self,
        actions: impl IntoIterator<Item: ActionName>,
        arguments: impl Arguments<'a>,
    ) -> impl Future<Output = Result<Answers, Refusal>> + Send + 'a {
        let (actions, arguments) = (names(actions), arguments.erase());
        async move {
            let allowed = self.asking().allows_each(&actions, &[&arguments]).await?;
            Ok(Answers::of(&actions, allowed))
        }
    }

    /// [`answers`](Self::answers) for each record of a list, in the list's order.
    pub fn answers_for_each<'a, T: Any + Send + Sync>(
        &'a self,
        actions: impl IntoIterator<Item: ActionName>,
        records: impl IntoIterator<Item = &'a T>,
    ) -> impl Future<Output = Result<Vec<Answers>, Refusal>> + Send + 'a {
        let actions = names(actions);
        let records: Vec<_> = records.into_iter().collect();
        async move {
            let mut allowed = self.allows_each(&actions, &records).await?.into_iter();
            Ok(records
                .iter()
                .map(|_| Answers::of(&actions, &mut allowed))
                .collect())
        }
    }

    /// The records on which the action is allowed, in their order. One failure fails the whole.
    pub fn filter<T: Any + Send + Sync>(
        &self,
        action: impl ActionName,
        records: impl IntoIterator<Item = T>,
    ) -> impl Future<Output = Result<Vec<T>, Refusal>> + Send {
        let (action, records) = (names([action]), Vec::from_iter(records));
        async move {
            let allowed = self.allows_each(&action, &Vec::from_iter(&records)).await?;
            let pairs = records.into_iter().zip(allowed);
            Ok(pairs
                .filter_map(|(record, allowed)| allowed.then_some(record))
                .collect())
        }
    }

    async fn allows_each<T: Any + Send + Sync>(
        &self,
        actions: &[String],
        records: &[&T],
    ) -> Result<Vec<bool>, Refusal> {
        let arguments: Vec<_> = records.iter().map(|it| Arg::value(*it)).collect();
        let subjects: Vec<_> = arguments.chunks(1).collect();
        self.asking().allows_each(actions, &subjects).await
    }
}

pub(crate) fn names(actions: impl IntoIterator<Item: ActionName>) -> Vec<String> {
    let actions = actions.into_iter();
    actions.map(|name| name.action_name().to_owned()).collect()
}
