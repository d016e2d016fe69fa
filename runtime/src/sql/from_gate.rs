//! The filter for a gate's user, which its hooks and its request's tenant have a say in.

use std::sync::LazyLock;

use super::filter::{Filter, accessible_by};
use crate::ability::ActionName;
use crate::containment::{Containment, Known, containments, too_many_parents};
use crate::decision::Refusal;
use crate::subject::{Datum, Schema};
use crate::type_info::TypeInfo;
use crate::{Ability, Gate, Subject, TypeOf};

impl Gate {
    /// The rows on which the gate allows the action: [`accessible_by`], after the hooks.
    ///
    /// If the route has established a tenant that the type is [`Within`](crate::Within), only that
    /// tenant's rows are listed. It is a failure if anything but the ability would answer for a
    /// record, or if a hook asks for the record, since no filter could agree with it.
    pub async fn accessible_by<T: Subject>(
        &self,
        action: impl ActionName,
        subject: TypeOf<T>,
    ) -> Result<Filter<'_>, Refusal> {
        static NO_RULES: LazyLock<Ability> = LazyLock::new(Ability::default);

        let kind = TypeInfo::of::<T>();
        let rows = self
            .asking()
            .about_every(action.action_name(), kind)
            .await?;
        let ability = if rows.is_left_to_rules {
            self.ability().await?
        } else {
            &*NO_RULES
        };
        let mut filter = accessible_by(ability, action, subject);
        filter.otherwise = rows.otherwise;
        for containment in containments(kind.id) {
            let parents = (self.asking().surroundings).map(|it| it.of_kind(containment.parent));
            let tenant = tenant_of(containment, T::SCHEMA, &parents.unwrap_or_default());
            filter.tenants.extend(tenant.map_err(Refusal::failure)?);
        }
        Ok(filter)
    }
}

/// The field and the id that it must hold, if the request has established such a tenant.
fn tenant_of(
    containment: &Containment,
    schema: &'static Schema,
    parents: &[Known],
) -> Result<Option<(&'static str, Option<Datum<'static>>)>, String> {
    let Containment { child, parent, .. } = *containment;
    match (parents, (containment.id_reader)()) {
        ([], _) => Ok(None),
        // A mere record that it is within, such as a comment's post.
        ([first, ..], None) if !first.is_an_id() => Ok(None),
        (_, None) => Err(format!(
            "a filter cannot be held to a `{parent}`; derive `Scalar` for its id, and give the \
             `#[within]` of `{child}` no `key`"
        )),
        ([only], Some(id)) => Ok(Some((containment.field_in(schema)?, id(&only.parent)))),
        _ => Err(too_many_parents(child, parent)),
    }
}
