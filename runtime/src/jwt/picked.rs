//! Some members of a JSON object. The others are passed over, so that one which Rust cannot hold,
//! such as a name that was cut inside an emoji, locks nobody out.

use std::borrow::Cow;
use std::fmt;

use serde::Deserialize;
use serde::de::{Deserializer, Error, IgnoredAny, MapAccess, Visitor};
use serde_json::Value;
use smallvec::SmallVec;

#[derive(Default)]
pub(super) struct Picked<'a>(SmallVec<[(&'a str, Option<Value>); 4]>);

impl<'a> Picked<'a> {
    /// `None` if it is no object, or has one of these names twice.
    pub fn from(json: &[u8], names: impl IntoIterator<Item = &'a str>) -> Option<Self> {
        let mut picked = Self(names.into_iter().map(|name| (name, None)).collect());
        let mut json = serde_json::Deserializer::from_slice(json);
        json.deserialize_map(&mut picked).ok()?;
        json.end().ok().map(|()| picked)
    }

    pub fn get(&self, name: &str) -> Option<&Value> {
        self.0.iter().find(|it| it.0 == name)?.1.as_ref()
    }
}

#[derive(Deserialize)]
struct Name<'a>(#[serde(borrow)] Cow<'a, str>);

impl<'de> Visitor<'de> for &mut Picked<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        while let Some(Name(name)) = members.next_key()? {
            match self.0.iter_mut().find(|it| it.0 == name) {
                Some((_, Some(_))) => return Err(Error::custom("a name is given twice")),
                Some((_, slot)) => *slot = Some(members.next_value()?),
                None => _ = members.next_value::<IgnoredAny>()?,
            }
        }
        Ok(())
    }
}
