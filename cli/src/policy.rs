//! The source of a new policy.

use std::collections::BTreeSet;

use heck::ToSnakeCase;

use crate::error::Error;
use crate::names::{PolicyName, TypePath};

enum About {
    Type,
    Record,
}

/// Each method's name, what it is asked about, and the end of its doc comment.
const METHODS: [(&str, About, &str); 7] = [
    ("view_any", About::Type, "list the records"),
    ("view", About::Record, "see this record"),
    ("create", About::Type, "create a record"),
    ("update", About::Record, "change this record"),
    ("delete", About::Record, "delete this record"),
    ("restore", About::Record, "bring this deleted record back"),
    ("force_delete", About::Record, "delete this record for good"),
];

pub fn empty(policy: &PolicyName) -> String {
    let policy = policy.as_str();
    format!(
        "\
//! [`{policy}`].

/// Answers nothing yet.
#[derive(Default)]
pub struct {policy};

// Put `#[nestguard::policy(YourModel)]` on this block, then add a method for each action:
//
//     pub(crate) fn update(&self, user: &User, record: &YourModel) -> bool
impl {policy} {{}}
"
    )
}

pub fn for_model(policy: &PolicyName, model: &TypePath, user: &TypePath) -> Result<String, Error> {
    let imports = BTreeSet::from([model, user]);
    let policy = policy.as_str();
    let mut taken = BTreeSet::from([policy]);
    if let Some(clash) = imports.iter().find(|path| !taken.insert(path.name())) {
        return Err(Error::Clash(clash.name().to_owned()));
    }
    let imports: Vec<_> = imports.iter().map(|path| format!("use {path};")).collect();
    let imports = imports.join("\n");

    let (model, user) = (model.name(), user.name());
    let parameter = match model.to_snake_case() {
        name if name == "user" || name.is_empty() => "record".to_owned(),
        name => name,
    };
    let methods = METHODS.map(|(method, about, question)| {
        let record = match about {
            About::Type => String::new(),
            About::Record => format!(", _{parameter}: &{model}"),
        };
        format!(
            "    /// Whether the user may {question}.
    pub(crate) fn {method}(&self, _user: &{user}{record}) -> bool {{
        false
    }}
"
        )
    });
    let methods = methods.join("\n");

    Ok(format!(
        "\
//! The policy for [`{model}`].

{imports}

/// Who may do what with [`{model}`] records.
#[derive(Default)]
pub struct {policy};

#[nestguard::policy({model})]
impl {policy} {{
{methods}}}
"
    ))
}
