//! A guard of one's own can read the built-in rules, and gets the answers that they give.

use nestguard::{RequiredPermissions, RequiredRoles, Target};

use crate::fixtures::*;

#[roles("a", "b")]
#[roles("c")]
#[require_permissions("x", any("y", "z"))]
#[require_permissions("w")]
#[expect(dead_code, reason = "only its metadata is read")]
async fn stacked() -> &'static str {
    handled()
}

fn target() -> Target {
    let mut handlers = Reflector::new().handlers();
    handlers.find(|it| it.module() == module_path!()).unwrap()
}

#[test]
fn required_roles_are_met_by_one_role_of_each_attribute() {
    let roles = Reflector::new().get::<RequiredRoles>(target()).unwrap();
    for (holds, met) in [("a,c", true), ("b,c", true), ("a,b", false), ("c", false)] {
        assert_eq!(roles.is_met_by(&User::named(holds)), met, "{holds}");
    }
}

#[test]
fn required_permissions_are_met_when_each_attribute_is() {
    let needs = Reflector::new()
        .get::<RequiredPermissions>(target())
        .unwrap();
    for (holds, met) in [("x,z,w", true), ("x,y,z", false), ("x,w", false)] {
        assert_eq!(needs.is_met_by(&User::named(holds)), met, "{holds}");
    }
}
