use minijinja::value::{Rest, Value};
use minijinja::{Environment, Error, ErrorKind, State};

use super::checks::{About, Checks, InContext};
use super::record::Shown;
use crate::Refusal;
use crate::gate::{Arg, Question};

/// Adds the functions `can`, `cannot` and `canany`. They ask the [`Checks`] named `gate`.
///
/// | Call | Asks about |
/// |---|---|
/// | `can("edit-settings")` | Nothing. |
/// | `can("update", post)` | A [`Record`](super::Record). Further records and strings are passed on. |
/// | `cannot("create", "Post")` | The type with this name: a policy's model, or a subject. |
/// | `canany(["update", "delete"], post)` | Each action, until one is allowed. |
///
/// A check that cannot be made is a template error, and never counts as a yes or a no.
pub fn add_to(environment: &mut Environment<'_>) {
    environment.add_function("can", can);
    environment.add_function("cannot", cannot);
    environment.add_function("canany", canany);
}

#[expect(clippy::needless_pass_by_value, reason = "minijinja passes it so")]
fn can(state: &State<'_, '_>, action: &str, about: Rest<Value>) -> Result<bool, Error> {
    ask(state, action, &about)
}

fn cannot(state: &State<'_, '_>, action: &str, about: Rest<Value>) -> Result<bool, Error> {
    can(state, action, about).map(|allowed| !allowed)
}

#[expect(clippy::needless_pass_by_value, reason = "minijinja passes it so")]
fn canany(state: &State<'_, '_>, actions: Vec<String>, about: Rest<Value>) -> Result<bool, Error> {
    for action in &actions {
        if ask(state, action, &about)? {
            return Ok(true);
        }
    }
    Ok(false)
}

fn ask(state: &State<'_, '_>, action: &str, values: &[Value]) -> Result<bool, Error> {
    let gate = state.lookup("gate").unwrap_or_default();
    let answer = match gate.downcast_object_ref() {
        Some(InContext(checks)) => answer(checks, action, values),
        None => Err(Refusal::failure(
            "the context needs `gate => Checks::new(gate)`",
        )),
    };
    answer.map_err(|failure| {
        let error = |why| {
            Error::new(
                ErrorKind::InvalidOperation,
                format!("cannot check `{action}`: {why}"),
            )
        };
        // An application may show this error, and must not show with it what its database said.
        if failure.has_foreign_cause() {
            error(failure.to_string()).with_source(failure)
        } else {
            error(failure.take_over())
        }
    })
}

fn answer(checks: &Checks, action: &str, values: &[Value]) -> Result<bool, Refusal> {
    let each = values.iter().enumerate().map(|(index, value)| {
        match (value.downcast_object_ref::<Shown>(), value.as_str()) {
            (Some(record), _) => Ok(record.argument()),
            (None, Some(name)) if index == 0 => checks.type_named(name),
            (None, Some(text)) => Ok(Arg::text(text)),
            // A misspelt variable is undefined. It must not turn into a question about less.
            (None, None) => Err(Refusal::failure(format!(
                "argument {} is {}; pass a `Record` or a string",
                index + 2,
                value.kind()
            ))),
        }
    });
    let arguments = each.collect::<Result<Vec<_>, _>>()?;
    let record = match values {
        [only] => only.downcast_object_ref().map(About::record),
        _ => None,
    };
    let about = record.or_else(|| About::types(&arguments));
    checks.allows(Question::new(action, &arguments), about)
}
