//! SQL with its names and values kept apart from its text, so that neither can become syntax.

use super::Value;

#[derive(Clone, Debug)]
pub(super) enum Piece {
    /// Only ever from this crate's source.
    Text(&'static str),
    /// A table or a column, to be quoted.
    Name(String),
    Value(Value),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Fragment(pub Vec<Piece>);

impl Fragment {
    pub fn text(text: &'static str) -> Self {
        Self(vec![Piece::Text(text)])
    }

    pub fn name(name: &str) -> Self {
        Self(vec![Piece::Name(name.to_owned())])
    }

    /// A table from the derive, which may have its schema before it.
    pub fn table(name: &str) -> Self {
        match name.split_once('.') {
            Some((schema, table)) => Self::name(schema).dot(table),
            None => Self::name(name),
        }
    }

    pub fn dot(self, name: &str) -> Self {
        self.then(".").then(Self::name(name))
    }

    pub fn then(mut self, next: impl Into<Self>) -> Self {
        self.0.extend(next.into().0);
        self
    }

    /// `template` with this in place of each `{}`.
    pub fn inside(&self, template: &'static str) -> Self {
        let texts = template.split("{}").map(|text| vec![Piece::Text(text)]);
        Self(texts.collect::<Vec<_>>().join(self.0.as_slice()))
    }

    pub fn list(items: impl IntoIterator<Item = Self>) -> Self {
        let mut separator = "";
        let list = items.into_iter().fold(Self::text("("), |list, item| {
            list.then(std::mem::replace(&mut separator, ", "))
                .then(item)
        });
        list.then(")")
    }

    pub fn values(&self) -> impl Iterator<Item = &Value> {
        self.0.iter().filter_map(|piece| match piece {
            Piece::Value(value) => Some(value),
            _ => None,
        })
    }
}

impl From<&'static str> for Fragment {
    fn from(text: &'static str) -> Self {
        Self::text(text)
    }
}

impl From<Value> for Fragment {
    fn from(value: Value) -> Self {
        Self(vec![Piece::Value(value)])
    }
}
