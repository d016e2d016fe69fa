//! Roles and permissions, as enums and as strings.

use std::collections::HashSet;

use crate::fixtures::{Role::*, *};

macro_rules! handlers {
    ($($name:ident $path:literal: $(#[$attribute:meta])*;)*) => {
        $(
            #[get($path)]
            $(#[$attribute])*
            async fn $name() -> &'static str { handled() }
        )*

        /// Guests get 401, the admitted reach the handler, and the others get 403.
        async fn assert_admits(path: &str, admitted: &[&str], refused: &[&str]) {
            let app = serve(signing_in(module_path!()), ($($name,)*)).await;
            let line = format!("GET {path}");
            send(&app, request(&line)).await.assert_refused(UNAUTHORIZED);
            for user in admitted {
                println!("{user}");
                send(&app, by(user, &line)).await.assert_allowed();
            }
            for user in refused {
                println!("{user}");
                send(&app, by(user, &line)).await.assert_refused(FORBIDDEN);
            }
        }
    };
}

handlers! {
    member "/member": #[roles(Member)];
    either "/either": #[roles(Role::Admin, "auditor")];
    both "/both": #[roles(Editor)] #[roles("auditor")];
    create "/create": #[require_permissions(Permission::CreateCat)];
    all "/all": #[require_permissions(Permission::CreateCat, Permission::DeleteCat)];
    nested "/nested": #[require_permissions("a", any("b", all("c", "d")))];
    edit "/edit": #[require_permissions("posts.edit")];
    lookalike "/lookalike": #[require_permissions("postsx.edit")];
    policies "/policies": #[check_policies(Reads, |ability| ability.can(Action::Update, All))];
    negative "/negative": #[check_policies(|ability| ability.cannot(Action::Read, All))];
}

#[actix_web::test]
async fn a_role_includes_those_below_it_at_any_depth() {
    assert_admits(
        "/member",
        &["member", "editor", "admin"],
        &["Member", "*", ""],
    )
    .await;
}

#[actix_web::test]
async fn one_attribute_needs_any_of_its_roles_and_two_must_both_hold() {
    assert_admits("/either", &["admin", "auditor"], &["editor"]).await;
    assert_admits("/both", &["editor,auditor"], &["admin", "auditor"]).await;
}

#[actix_web::test]
async fn a_role_carries_its_own_and_inherited_permissions() {
    assert_admits("/create", &["create_cat", "editor", "admin"], &["member"]).await;
}

#[actix_web::test]
async fn all_permissions_are_needed_and_any_nests() {
    assert_admits("/all", &["editor,delete_cat"], &["admin", "delete_cat"]).await;
    assert_admits("/nested", &["a,b", "a,c,d"], &["a", "a,c", "b,c,d"]).await;
}

#[actix_web::test]
async fn a_wildcard_grants_whole_segments_only() {
    let near_misses = [
        "posts",
        "posts*",
        "post.*",
        "*.edit",
        "posts.edit.*",
        "editor",
    ];
    assert_admits("/edit", &["posts.*", "*", "admin"], &near_misses).await;
    assert_admits("/lookalike", &["postsx.*"], &["posts.*", "admin"]).await;
}

#[test]
fn a_star_stands_for_something() {
    assert!(!User::named("posts.*").holds("posts."));
    assert!(!User::named("*").holds(""));
}

struct Reads;

impl PolicyHandler for Reads {
    fn handle(&self, ability: &Ability) -> bool {
        ability.can(Action::Read, All)
    }
}

#[actix_web::test]
async fn every_policy_handler_must_pass() {
    assert_admits("/policies", &["admin"], &["member", "other"]).await;
}

#[actix_web::test]
async fn a_guest_does_not_pass_a_policy_handler_by_having_no_rules() {
    assert_admits("/negative", &["other"], &["member"]).await;
}

#[test]
fn variants_are_named_in_snake_case_unless_renamed() {
    #[derive(Debug, PartialEq, Role)]
    enum Staff {
        NightShift,
        #[role(rename = "ROOT", includes(Self::NightShift))]
        SuperUser,
    }

    #[derive(Permission)]
    enum Right {
        #[permission(rename = "posts.*")]
        Posts,
    }

    assert_eq!(Staff::NightShift.name(), "night_shift");
    assert_eq!(Staff::from_name("ROOT"), Some(Staff::SuperUser));
    assert_eq!(Staff::from_name("super_user"), None);
    assert!(Staff::SuperUser.includes("night_shift") && !Staff::NightShift.includes("ROOT"));
    assert!(Right::Posts.covers("posts.edit"));
}

#[test]
fn only_marked_fields_count_and_each_for_its_own_kind() {
    #[derive(Principal)]
    struct Client(
        #[principal(roles)] Option<Role>,
        #[principal(roles)] HashSet<String>,
        #[principal(permissions)] [Permission; 1],
        #[expect(dead_code)] Role,
    );

    let client = Client(
        Some(Member),
        HashSet::from(["editor".to_owned()]),
        [Permission::DeleteCat],
        Admin,
    );
    assert!(client.is(Member) && client.is(Editor) && client.holds(Permission::DeleteCat));
    assert!(!client.is(Admin) && !client.is("delete_cat") && !client.holds("member"));
    // A string carries permissions only under `roles(Role)`.
    assert!(!client.holds(Permission::CreateCat));
}

#[actix_web::test]
async fn a_user_type_that_could_never_pass_is_a_500_that_names_the_fix() {
    #[derive(Principal)]
    struct Unmarked;

    let guards = Guards::builder().discover_in("nowhere");
    let guards = guards.authenticate(async |_: &HttpRequest| Ok(Some(Unmarked)));
    let app = serve(guards, (member, create)).await;
    let reply = send(&app, request("GET /member")).await;
    reply.assert_failed("`#[principal(roles)]`");
    let reply = send(&app, request("GET /create")).await;
    reply.assert_failed("`#[principal(permissions)]`");
}

#[actix_web::test]
async fn roles_that_are_only_strings_could_never_carry_a_permission() {
    #[derive(Principal)]
    struct Claims(
        #[principal(roles)] Vec<String>,
        #[principal(roles)] &'static str,
    );
    #[derive(Principal)]
    struct Typed(#[principal(roles)] Vec<String>, #[principal(roles)] Role);

    let guards = || Guards::builder().discover_in("nowhere");
    let claims = async |_: &HttpRequest| Ok(Some(Claims(vec!["editor".into()], "admin")));
    let app = serve(guards().authenticate(claims), create).await;
    let reply = send(&app, request("GET /create")).await;
    reply.assert_failed("`#[principal(roles(Role))]`");

    let typed = async |_: &HttpRequest| Ok(Some(Typed(Vec::new(), Member)));
    let app = serve(guards().authenticate(typed), create).await;
    send(&app, request("GET /create"))
        .await
        .assert_refused(FORBIDDEN);
}
