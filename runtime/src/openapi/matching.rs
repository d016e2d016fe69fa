//! Finds an operation's handler in the registry, from the id and tags that utoipa gave it.
//!
//! Names repeat across modules, and a plain handler may share one. Doubt is an error.

use serde_json::Value;

use super::operations::{Located, elements};
use crate::Target;
use crate::listed::Listed;

pub(super) struct Registry<'a> {
    pub handlers: &'a [Target],
    /// The tags that the document declares. utoipa declares none of those it makes from modules.
    pub declared_tags: Vec<String>,
}

const FIX: &str = "name it with `.handler(..)`, or say `.plain(..)`";

impl Registry<'_> {
    /// `others` are the operations that the user has not placed, including this one.
    pub fn find(&self, this: &Located<'_>, others: &[&Located<'_>]) -> Result<Target, String> {
        let handler = self.by_name(this.operation)?;
        // One function with several methods gives equal operations at one path.
        let is_twin = |it: &Located<'_>| it.path == this.path && it.operation == this.operation;
        let confirmed = |it: &Located<'_>| tags(it.operation).any(|tag| is_in(handler, tag));
        let rival = others.iter().find(|other| {
            !is_twin(other)
                && self.by_name(other.operation) == Ok(handler)
                && (confirmed(other) || !confirmed(this))
        });
        match rival {
            Some(rival) => Err(format!(
                "`{handler}` fits `{}` as well; {FIX}",
                rival.name()
            )),
            None => Ok(handler),
        }
    }

    /// Whether no enrolled handler has the operation's id.
    pub fn lacks(&self, operation: &Value) -> bool {
        self.handlers
            .iter()
            .all(|it| it.name() != name_of(operation))
    }

    /// The handler with this full name, or this end of one.
    pub fn named(&self, name: &str) -> Result<Target, String> {
        let fits = |handler: &Target| ends_with(&handler.to_string(), name);
        match *self
            .handlers
            .iter()
            .copied()
            .filter(fits)
            .collect::<Vec<_>>()
        {
            [handler] => Ok(handler),
            [] => Err(format!("no enrolled handler is `{name}`")),
            ref all => Err(format!("`{name}` could be any of [{}]", Listed(all))),
        }
    }

    fn by_name(&self, operation: &Value) -> Result<Target, String> {
        let name = name_of(operation);
        let all = self.handlers.iter().copied();
        let named: Vec<_> = all.filter(|handler| handler.name() == name).collect();
        let tagged = |handler: &Target| tags(operation).any(|tag| is_in(*handler, tag));
        let in_module: Vec<_> = named.iter().copied().filter(tagged).collect();
        let module = tags(operation).find(|tag| self.may_be_module(tag));
        match (&*in_module, &*named, module) {
            (_, [], _) => Err(format!("no enrolled handler is named `{name}`; {FIX}")),
            ([handler], ..) | ([], [handler], None) => Ok(*handler),
            ([], [handler], Some(tag)) => Err(format!(
                "`{handler}` is not in a module `{tag}`; if that tag is no module, declare it in \
                 the document's `tags(..)`, or else {FIX}"
            )),
            _ => Err(format!("it could be any of [{}]; {FIX}", Listed(&named))),
        }
    }

    fn may_be_module(&self, tag: &str) -> bool {
        let in_path = |it: char| it.is_lowercase() || it.is_ascii_digit() || "_:#".contains(it);
        !relative(tag).is_empty()
            && tag.chars().all(in_path)
            && !self.declared_tags.iter().any(|declared| declared == tag)
    }
}

fn name_of(operation: &Value) -> &str {
    let id = operation
        .get("operationId")
        .and_then(Value::as_str)
        .unwrap_or_default();
    id.trim_start_matches("r#")
}

fn tags(operation: &Value) -> impl Iterator<Item = &str> {
    elements(operation.get("tags")).filter_map(Value::as_str)
}

fn is_in(handler: Target, tag: &str) -> bool {
    let at_root = tag == "crate" && !handler.module().contains("::");
    at_root || ends_with(handler.module(), &relative(tag))
}

fn relative(path: &str) -> String {
    let segments = path.split("::");
    let named = segments.skip_while(|it| matches!(*it, "crate" | "self" | "super"));
    named.collect::<Vec<_>>().join("::")
}

fn ends_with(path: &str, end: &str) -> bool {
    let start = path.strip_suffix(end);
    start.is_some_and(|start| start.is_empty() || start.ends_with("::"))
}
