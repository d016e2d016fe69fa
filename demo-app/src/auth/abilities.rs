//! The rules for articles and tenants. They answer checks, filter queries and choose the buttons.

use nestguard::ability::AbilityBuilder;
use nestguard::prelude::*;

use crate::models::{Article, Brand, Kind, Organization, Panel, Permission, Role, Store, User};

/// The last matching rule decides, so exceptions come after the rules that they narrow.
pub fn abilities_for(user: &User) -> Ability {
    let mut rules = Ability::builder();

    if user.is(Role::Admin) {
        rules.can(Action::Manage, All);
    } else {
        rules.can(Action::Read, All);
    }
    if user.holds(Permission::CreateArticle) {
        rules.can(Action::Create, Article::TYPE);
    }
    rules
        .can(Action::Update, Article::TYPE)
        .fields(["title", "body"])
        .when(|article| article.author_id.eq(user.id));
    rules
        .can(Action::Update, Article::TYPE)
        .fields(["body"])
        .when(|article| {
            let is_reviewer = article.reviewers.any(|it| it.user_id.eq(user.id));
            is_reviewer.and(article.is_published.eq(false))
        });
    rules
        .cannot(Action::Delete, Article::TYPE)
        .when(|article| article.is_published.eq(true))
        .because("Published articles cannot be deleted");

    tenant_rules::<Organization>(&mut rules, user);
    tenant_rules::<Brand>(&mut rules, user);
    tenant_rules::<Store>(&mut rules, user);
    rules.build()
}

/// Takes a kind of tenant out of `All`, and gives back what the user's memberships allow.
fn tenant_rules<T: Kind>(rules: &mut AbilityBuilder, user: &User) {
    rules.cannot(Action::Manage, T::TYPE);

    let tenants = user.tenants::<T>();
    let mut allow = |action, ids| {
        rules
            .can(action, T::TYPE)
            .when(|tenant| T::among(tenant, ids));
    };
    if user.can_access_panel(T::PANEL) {
        allow(Action::Read, tenants.viewable());
        allow(
            Action::Update,
            tenants.with_permission(Permission::RenameTenant),
        );
        allow(
            Action::Delete,
            tenants.with_permission(Permission::DeleteTenant),
        );
    } else if user.can_access_panel(Panel::Platform) {
        allow(Action::Read, tenants.viewable());
    }
}

/// A named check for `#[check_policies]`, to share between routes.
pub struct ReadArticles;

impl PolicyHandler for ReadArticles {
    fn handle(&self, ability: &Ability) -> bool {
        ability.can(Action::Read, Article::TYPE)
    }
}
