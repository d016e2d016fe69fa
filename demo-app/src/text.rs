//! Text from a client, checked as it is parsed.

use serde::{Deserialize, Serialize};

/// Text that is not blank, has at most `MAX` characters, and can be stored.
#[derive(Clone, Deserialize, Serialize)]
#[serde(try_from = "String")]
pub struct Text<const MAX: usize>(String);

/// A title or a name.
pub type Line = Text<200>;
/// The body of an article or a comment.
pub type Prose = Text<20_000>;

impl<const MAX: usize> TryFrom<String> for Text<MAX> {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        if text.trim().is_empty() {
            Err("text must not be blank".into())
        } else if text.chars().count() > MAX {
            Err(format!("text must have at most {MAX} characters"))
        } else if text.contains('\0') {
            // PostgreSQL cannot store it.
            Err("text must not contain a NUL character".into())
        } else {
            Ok(Self(text))
        }
    }
}

impl<const MAX: usize> From<Text<MAX>> for String {
    fn from(text: Text<MAX>) -> Self {
        text.0
    }
}

impl<const MAX: usize> From<Text<MAX>> for sea_query::Value {
    fn from(text: Text<MAX>) -> Self {
        text.0.into()
    }
}
