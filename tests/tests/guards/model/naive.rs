//! The pipeline as the manual tells it, with nothing worked out in advance.

use super::routes::drawn;
use crate::script::{Act, Ending, Script};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Check {
    Auth,
    Guard(&'static str),
    Roles,
    Permissions,
    Scopes,
    Tenant,
    Policies,
    Either,
    Can,
}

#[derive(Clone, Copy, Debug)]
pub struct Door {
    pub denies_guests: bool,
    pub has_guard: bool,
}

#[derive(Debug)]
pub struct Case<'a> {
    pub globals: &'a [Check],
    pub door: Door,
    pub controller: &'static str,
    pub handler: &'static str,
    /// The user's roles and permissions.
    pub user: Option<Vec<&'static str>>,
    pub script: Script,
}

pub fn predict(case: &Case<'_>) -> (Ending, Vec<String>) {
    let mut run = Run {
        case,
        user: None,
        ability: None,
        trail: Vec::new(),
    };
    let ending = run.all().err().unwrap_or(Ending::Status(200));
    (ending, run.trail)
}

fn has(item: &str, attribute: &str) -> bool {
    item.split('_').any(|word| word == attribute)
}

fn or(allowed: bool, status: u16) -> Result<(), Ending> {
    allowed.then_some(()).ok_or(Ending::Status(status))
}

struct Run<'a> {
    case: &'a Case<'a>,
    user: Option<&'a [&'static str]>,
    ability: Option<bool>,
    trail: Vec<String>,
}

impl Run<'_> {
    fn all(&mut self) -> Result<(), Ending> {
        let case = self.case;
        let has_good_credentials = self.step("authenticate")?;
        self.user = case.user.as_deref().filter(|_| has_good_credentials);

        let is_shut = case.door.denies_guests && self.user.is_none() && !self.is_public();
        if case.door.has_guard {
            or(self.step("door guard")?, if is_shut { 401 } else { 403 })?;
        }
        or(!is_shut && (has_good_credentials || self.is_public()), 401)?;

        let mut checks = case.globals.to_vec();
        if has(case.controller, "guard") {
            checks.push(Check::Guard("controller guard"));
        }
        if has(case.handler, "guard") {
            checks.push(Check::Guard("handler guard"));
        }
        checks.extend([
            Check::Roles,
            Check::Permissions,
            Check::Scopes,
            Check::Tenant,
            Check::Policies,
            Check::Either,
            Check::Can,
        ]);
        for (index, check) in checks.iter().enumerate() {
            if matches!(check, Check::Guard(_)) || !checks[..index].contains(check) {
                self.check(*check)?;
            }
        }
        self.trail.push("handler".to_owned());
        Ok(())
    }

    /// Where the attribute is in force: `""` for the controller, then the handler's name.
    fn places(&self, attribute: &str) -> Vec<&'static str> {
        let (controller, handler) = (self.case.controller, self.case.handler);
        let inherited = has(controller, attribute) && !has(handler, "public");
        let own = has(handler, attribute).then_some(handler);
        inherited.then_some("").into_iter().chain(own).collect()
    }

    fn is_public(&self) -> bool {
        let at = |attribute| !self.places(attribute).is_empty();
        at("public")
            && !["roles", "needs", "scopes", "tenant", "either"]
                .into_iter()
                .any(at)
    }

    fn holds(&self, place: &str, index: u8) -> Result<bool, Ending> {
        let user = self.user.ok_or(Ending::Status(401))?;
        Ok(user.contains(&drawn(self.case.controller, place, index)))
    }

    fn check(&mut self, check: Check) -> Result<(), Ending> {
        let handler = self.case.handler;
        match check {
            Check::Auth => or(self.user.is_some() || self.is_public(), 401)?,
            Check::Guard(name) => or(self.step(name)?, 403)?,
            Check::Roles => {
                if let Some(place) = self.places("roles").pop() {
                    or(self.holds(place, 0)? || self.holds(place, 1)?, 403)?;
                }
            }
            Check::Permissions => {
                for place in self.places("needs") {
                    let either = self.holds(place, 3)? || self.holds(place, 4)?;
                    or(self.holds(place, 2)? && either, 403)?;
                }
            }
            Check::Policies => {
                for place in self.places("policy") {
                    self.policy_handler(match place {
                        "" => "controller policy",
                        _ => "handler policy",
                    })?;
                }
            }
            Check::Scopes if has(handler, "scopes") => or(self.holds(handler, 5)?, 403)?,
            Check::Tenant if has(handler, "tenant") => or(self.holds(handler, 6)?, 403)?,
            Check::Either if has(handler, "either") => {
                let has_role = self.holds(handler, 7)?;
                or(has_role || self.holds(handler, 5)?, 403)?;
                or(self.step("loader")?, 404)?;
                or(has_role || self.step("policy")?, 403)?;
            }
            Check::Can if has(handler, "can") => {
                or(self.user.is_some(), 401)?;
                or(self.step("loader")?, 404)?;
                or(self.step("policy")?, 403)?;
            }
            Check::Scopes | Check::Tenant | Check::Either | Check::Can => {}
        }
        Ok(())
    }

    fn policy_handler(&mut self, name: &str) -> Result<(), Ending> {
        or(self.user.is_some(), 401)?;
        if self.ability.is_none() {
            self.ability = Some(self.step("abilities")?);
        }
        match self.step(name) {
            Err(Ending::Panicked) => Err(Ending::Panicked),
            answer => or(answer == Ok(true) && self.ability == Some(true), 403),
        }
    }

    fn step(&mut self, name: &str) -> Result<bool, Ending> {
        self.trail.push(name.to_owned());
        match self.case.script.get(name).unwrap_or(&Act::Yes) {
            Act::Yes => Ok(true),
            Act::No => Ok(false),
            Act::Teapot => Err(Ending::Status(418)),
            Act::Fail => Err(Ending::Status(500)),
            Act::Panic => Err(Ending::Panicked),
            Act::Hang => Err(Ending::Cancelled),
        }
    }
}
