//! Where a value is in its record.

/// A path such as `reviews.0.by`. A rule may leave out any index, as in `reviews.by`.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct FieldPath {
    text: String,
    /// The place of the dot before each index. A number that is an object's key is none.
    indexes: Vec<usize>,
}

impl FieldPath {
    pub fn below(&self, name: &str) -> Self {
        let text = match self.text.as_str() {
            "" => name.to_owned(),
            own => format!("{own}.{name}"),
        };
        Self {
            text,
            indexes: self.indexes.clone(),
        }
    }

    pub fn element(&self, index: usize) -> Self {
        let mut path = self.below(&index.to_string());
        path.indexes.push(self.text.len());
        path
    }

    pub fn as_str(&self) -> &str {
        &self.text
    }

    pub fn has_an_index_after(&self, dot: usize) -> bool {
        self.indexes.contains(&dot)
    }
}
