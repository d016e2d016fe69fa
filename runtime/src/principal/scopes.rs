use std::fmt;

use serde::de::{Deserialize, Deserializer, Error, SeqAccess, Visitor};

/// What a token may do, for `#[require_scopes]`. The default has none.
///
/// It deserializes from a string with spaces, as in `scope`, or from a list, as in some providers'
/// `scp`. Scopes are compared exactly, with no wildcards. They grant no role or permission.
///
/// ```
/// use nestguard::{Principal, Scopes};
///
/// #[derive(serde::Deserialize)]
/// struct Claims {
///     #[serde(alias = "scp", default)]
///     scope: Scopes,
/// }
///
/// #[derive(Principal)]
/// struct User {
///     #[principal(scopes)]
///     scopes: Scopes,
/// }
///
/// let claims: Claims = serde_json::from_str(r#"{"scope": "articles:read articles:write"}"#)?;
/// assert!(claims.scope.contains("articles:write"));
/// # Ok::<(), serde_json::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Scopes {
    names: Vec<String>,
    is_unrestricted: bool,
}

impl Scopes {
    /// Every scope, for a user who came with no token, as with a session. No token can claim it.
    #[must_use]
    pub fn unrestricted() -> Self {
        Self {
            names: Vec::new(),
            is_unrestricted: true,
        }
    }

    /// Whether the token may do this.
    #[must_use]
    pub fn contains(&self, scope: &str) -> bool {
        self.is_unrestricted || self.names.iter().any(|it| it == scope)
    }

    /// The scopes that were named.
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }
}

impl<S: Into<String>> FromIterator<S> for Scopes {
    fn from_iter<I: IntoIterator<Item = S>>(names: I) -> Self {
        Self {
            names: names.into_iter().map(Into::into).collect(),
            is_unrestricted: false,
        }
    }
}

impl<'de> Deserialize<'de> for Scopes {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Reader)
    }
}

struct Reader;

impl<'de> Visitor<'de> for Reader {
    type Value = Scopes;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("scopes, as a string or a list of strings")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Scopes, E> {
        Ok(text.split(' ').filter(|it| !it.is_empty()).collect())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Scopes, A::Error> {
        std::iter::from_fn(|| list.next_element::<String>().transpose()).collect()
    }

    fn visit_unit<E: Error>(self) -> Result<Scopes, E> {
        Ok(Scopes::default())
    }
}
