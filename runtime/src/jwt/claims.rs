//! What a token's claims must say, be they signed or a provider's answer.

use std::time::{Duration, SystemTime, UNIX_EPOCH};

use serde_json::Value;

use super::picked::Picked;

const REGISTERED: [&str; 4] = ["iss", "exp", "nbf", "aud"];

/// A provider's clock may be a little ahead, and its newest tokens would be refused.
pub(super) const PROVIDERS_LEAD: Duration = Duration::from_secs(5);

#[derive(Default)]
pub(super) struct Expected {
    pub issuers: Vec<String>,
    pub audiences: Vec<String>,
    /// Each name needs one of its values.
    pub others: Vec<(String, Value)>,
    pub leeway: Duration,
}

impl Expected {
    /// The claims that the checks read. `None` if it is no JSON object.
    pub fn read(&self, json: &[u8]) -> Option<Picked<'_>> {
        let others = self.others.iter().map(|(name, _)| name.as_str());
        Picked::from(json, REGISTERED.into_iter().chain(others))
    }

    /// `owner` is the issuer that the keys belong to.
    pub fn check_issuer(
        &self,
        claims: &Picked<'_>,
        owner: Option<&str>,
    ) -> Result<(), &'static str> {
        let mut issuers = self
            .issuers
            .iter()
            .map(String::as_str)
            .chain(owner)
            .peekable();
        match claims.get("iss") {
            _ if issuers.peek().is_none() => Ok(()),
            Some(named) if issuers.any(|it| values(named).iter().any(|own| own == it)) => Ok(()),
            Some(_) => Err("it is from another issuer"),
            None => Err("it lacks `iss`"),
        }
    }

    /// All but the issuer. `lead` is the least leeway for `nbf`.
    pub fn check(&self, claims: &Picked<'_>, lead: Duration) -> Result<(), &'static str> {
        let given = |name: &str| claims.get(name).filter(|it| !it.is_null());
        let time = |name| {
            given(name)
                .map(|it| it.as_f64().ok_or("its `exp` or `nbf` is no number"))
                .transpose()
        };
        let now = SystemTime::now()
            .duration_since(UNIX_EPOCH)
            .map_err(|_| "the clock is before 1970")?;
        if time("exp")?.is_some_and(|exp| now.as_secs_f64() >= exp + self.leeway.as_secs_f64()) {
            return Err("it has expired");
        }
        if time("nbf")?.is_some_and(|nbf| nbf > (now + self.leeway.max(lead)).as_secs_f64()) {
            return Err("it is not valid yet");
        }

        let is_ours = |named: &Value| self.audiences.iter().any(|it| named == it);
        match given("aud").map(values) {
            None if !self.audiences.is_empty() => return Err("it lacks `aud`"),
            Some(named) if !named.iter().any(is_ours) => {
                return Err("it is for an audience that `.audience(..)` lacks");
            }
            _ => {}
        }

        let has = |(name, value): &(String, Value)| {
            given(name).is_some_and(|own| own == value || values(own).contains(value))
        };
        let is_met = |name| {
            self.others
                .iter()
                .any(|other| other.0 == name && has(other))
        };
        let all_met = self.others.iter().all(|(name, _)| is_met(name.as_str()));
        all_met
            .then_some(())
            .ok_or("it lacks what `.claim(..)` asks for")
    }
}

/// A claim is one value or a list of them.
fn values(claim: &Value) -> &[Value] {
    claim
        .as_array()
        .map_or(std::slice::from_ref(claim), Vec::as_slice)
}
