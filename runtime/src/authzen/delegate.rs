//! From the gate's questions to a service's requests, and back.

use std::collections::HashMap;
use std::marker::PhantomData;

use super::batch::{self, Asked, Request};
use super::entity::{Described, Entity};
use super::service::AuthZen;
use crate::decision::Refusal;
use crate::gate::delegate::{Delegate, Evaluating, Evaluation, Service};
use crate::principal::downcast;
use crate::type_info::TypeInfo;
use crate::{GuardsBuilder, Principal, Question};

impl GuardsBuilder {
    /// Has a service answer every question of a user `U` about a `T`, where its policy would.
    ///
    /// Hooks run as ever. A question about the type has the id `*`, and a guest is refused with no
    /// call. A policy or a named gate for `T` as well stops [`build`](Self::build).
    pub fn delegate<U: Principal + Entity, T: Entity>(mut self, service: AuthZen) -> Self {
        self.definitions.delegate(Delegate {
            model: TypeInfo::of::<T>(),
            user: TypeInfo::of::<U>(),
            name: service.base.to_string(),
            service: Box::new(Typed::<U, T>(service, PhantomData)),
        });
        self
    }
}

struct Typed<U, T>(AuthZen, PhantomData<(U, T)>);

impl<U: Principal + Entity, T: Entity> Service for Typed<U, T> {
    fn evaluate<'a>(
        &'a self,
        user: &'a dyn Principal,
        questions: &'a [Question<'a>],
    ) -> Evaluating<'a> {
        Box::pin(async move {
            let subject = Described::of(downcast::<U>(user)?).map_err(Refusal::failure)?;
            let asked: Result<Vec<_>, _> = questions.iter().map(asked::<T>).collect();
            let asked = asked.map_err(Refusal::failure)?;
            evaluate(&self.0, &subject, &asked)
                .await
                .map_err(Refusal::outage)
        })
    }
}

fn asked<'a, T: Entity>(question: &Question<'a>) -> Result<Asked<'a>, String> {
    let resource = match question.argument::<T>() {
        Some(record) => Described::of(record)?,
        None if question.arguments.iter().all(|it| it.is_type()) => Described::of_type::<T>(),
        None => return Err(format!("`{question}` has no record")),
    };
    Ok(Asked {
        action: question.name(),
        resource,
    })
}

/// A question that is repeated is sent once.
async fn evaluate(
    service: &AuthZen,
    subject: &Described,
    asked: &[Asked<'_>],
) -> Result<Vec<Evaluation>, String> {
    let (mut distinct, mut known) = (Vec::new(), HashMap::new());
    let place_of = |question| {
        *known.entry(question).or_insert_with(|| {
            distinct.push(question);
            distinct.len() - 1
        })
    };
    let places: Vec<_> = asked.iter().map(place_of).collect();

    let mut answers = HashMap::new();
    for batch in batch::split(&distinct) {
        let questions: Vec<_> = batch
            .iter()
            .filter_map(|it| distinct.get(*it).copied())
            .collect();
        answers.extend(
            batch
                .into_iter()
                .zip(service.ask(&Request::new(subject, &questions)).await?),
        );
    }
    let each = places.iter().map(|it| answers.get(it).cloned());
    each.collect::<Option<_>>()
        .ok_or_else(|| "a question was not answered".to_owned())
}
