//! The attributes and derives, documented here so that their links and examples can use this crate.

/// Needs any of the roles: `#[roles(Admin, Editor)]`, `#[roles(Role::Admin)]`, `#[roles("admin")]`.
///
/// A guest gets 401, and a user without the role 403. A handler's `#[roles]` replaces its
/// controller's. Two on one item must both be met.
///
/// ```
/// use nestguard::prelude::*;
///
/// #[derive(Clone, Copy, Role)]
/// enum Role {
///     Admin,
/// }
///
/// #[actix_web::post("/cats")]
/// #[roles(Role::Admin)]
/// async fn create() -> &'static str {
///     "created"
/// }
/// ```
pub use nestguard_macros::roles;

/// Needs all of the permissions. `any(A, B)` and `all(A, B)` nest.
///
/// ```
/// #[actix_web::put("/posts/{id}")]
/// #[nestguard::require_permissions("posts.read", any("posts.edit", "posts.moderate"))]
/// async fn edit() -> &'static str {
///     "edited"
/// }
/// ```
pub use nestguard_macros::require_permissions;

/// Needs each [`PolicyHandler`](crate::PolicyHandler) to pass the user's [`Ability`](crate::Ability).
///
/// An argument is a handler, a closure `|ability| ..`, or `inject(T)` for one in the app data.
pub use nestguard_macros::check_policies;

/// Needs a yes from the [`Gate`](crate::Gate).
///
/// | Form | Asks |
/// |---|---|
/// | `#[can(PostPolicy::update, post)]` | That method, about the handler's argument `post: Model<Post>`. |
/// | `#[can("update", post)]` | Whichever policy, gate or ability answers to the name. |
/// | `#[can("create", Post)]` | About a type. |
/// | `#[can("edit-settings")]` | A gate that takes no argument. |
///
/// Further `Model` arguments and literals are passed on. A guest gets 401 before anything is
/// loaded, unless the route is `#[public]` and some callback takes `Option<&User>`.
pub use nestguard_macros::can;

/// Needs any of the roles in the tenant that a path parameter names:
/// `#[tenant_roles(Store, "store_id", TenantRole::Owner)]`.
///
/// An id that does not parse gets 403. A parameter that the route lacks is a logged 500.
///
/// With `current` in place of the parameter, it is the [current tenant](crate::GuardsBuilder::current_tenant).
pub use nestguard_macros::tenant_roles;

/// Needs all of the permissions, through the user's roles in one tenant:
/// `#[tenant_permissions(Store, "store_id", "orders.refund")]`.
///
/// The tenant is named as in [`tenant_roles`], and `any(..)` nests as in [`require_permissions`].
pub use nestguard_macros::tenant_permissions;

/// Needs admission to a [`Panel`](crate::Panel): `#[panel(Panel::Store)]`.
pub use nestguard_macros::panel;

/// Lets guests in. The user is still there if known, and bad credentials count as a guest.
///
/// On a handler it drops the controller's rules, but not its guards. It does not compile beside
/// a rule about roles, permissions, scopes, a tenant or a panel.
///
/// [`deny_guests`](crate::GuardsBuilder::deny_guests) has to know the route before routing. It does
/// under [`routes`](crate::routes), in a controller, and where this stands above actix's own macro.
/// Name any other route in [`open`](crate::GuardsBuilder::open).
pub use nestguard_macros::public;

/// Says that a handler needs no rule of its own: the global guards, and a signed-in user under
/// [`deny_guests`](crate::GuardsBuilder::deny_guests), are enough. It enrolls a plain handler.
pub use nestguard_macros::guarded;

/// Needs a token with all of the [`Scopes`](crate::Scopes): `#[require_scopes("articles:write")]`.
///
/// `any(..)` and `all(..)` nest. A controller's and a handler's add up. The 403 names the scopes in
/// `WWW-Authenticate`.
pub use nestguard_macros::require_scopes;

/// Needs one of several rules: `#[any_rule(roles(Admin), can(PostPolicy::update, post))]`.
///
/// A branch is `roles`, `require_permissions`, `require_scopes`, `tenant_roles`, `tenant_permissions`,
/// `panel`, `check_policies` or `can`, written as the attribute is, or `all(..)` or `any(..)` of branches.
/// They are tried in order, and a failure ends the request.
pub use nestguard_macros::any_rule;

/// Says that a `Model` argument needs no rule, for [`strict`](crate::GuardsBuilder::strict):
/// `#[unchecked(post)]`.
pub use nestguard_macros::unchecked;

/// Gives other code the same function under another name, with no checks: `#[unguarded_as(name)]`.
///
/// An enrolled handler cannot be called, so that nothing skips its rules by accident. The new
/// function has the handler's visibility and arguments. With one of actix's own route macros, write
/// this above it: that macro hides everything below it.
///
/// ```
/// use nestguard::prelude::*;
///
/// #[roles("admin")]
/// #[unguarded_as(remove_unguarded)]
/// async fn remove(id: actix_web::web::Path<i64>) -> String {
///     format!("removed {id}")
/// }
///
/// #[roles("janitor")]
/// async fn tidy() -> String {
///     remove_unguarded(7.into()).await
/// }
/// ```
pub use nestguard_macros::unguarded_as;

/// Adds [guards](crate::CanActivate): `#[use_guards(A, any_of(B, C), inject(D))]`.
///
/// They run in the order written, after the global guards and the controller's. Each expression is
/// evaluated once for the program; `inject(T)` takes `T` from the app data for each request.
pub use nestguard_macros::use_guards;

/// Attaches `Send + Sync` values, keyed by type, for the [`Reflector`](crate::Reflector):
/// `#[metadata(RateLimit(10))]`. Of two with one type, the upper one stays.
pub use nestguard_macros::metadata;

/// Enrolls every route of an `impl` block or an inline module, under a path prefix. Its other
/// attributes apply to all.
///
/// On an `impl` block, the routes are async methods that take `&self`, and a value of the type is
/// the service to mount. A method with no route attribute is a helper. Calling a method from other
/// code makes no check.
///
/// ```
/// use nestguard::prelude::*;
/// use nestguard::routes::get;
///
/// struct Cats {
///     names: Vec<String>,
/// }
///
/// #[controller("/cats")]
/// #[roles("member")]
/// impl Cats {
///     #[get("/{index}")]
///     async fn show(&self, index: actix_web::web::Path<usize>) -> Option<String> {
///         self.names.get(*index).cloned()
///     }
/// }
///
/// let app = actix_web::App::new().service(Cats { names: vec!["Tom".into()] });
/// ```
///
/// On a module, the service is the `Controller` that it gains:
///
/// ```
/// use nestguard::prelude::*;
///
/// #[controller("/cats")]
/// #[roles("member")]
/// mod cats {
///     #[actix_web::get("/{id}")]
///     async fn show() -> &'static str {
///         "a cat"
///     }
/// }
///
/// # fn main() {
/// let app = actix_web::App::new().service(cats::Controller);
/// # }
/// ```
///
/// A route is a function written directly in the module, with a route attribute. One
/// that a macro call generates there is not seen, and so has none of the controller's rules. A
/// handler that is mounted by hand needs a nestguard attribute, such as `#[guarded]`; a `pub async fn`
/// with neither does not compile.
pub use nestguard_macros::controller;

/// Makes the methods of an `impl` block the policy of a model.
///
/// Each takes `&self`, then `&User` or `Option<&User>`, then the record if it is about one, then
/// any further arguments by reference. It may be async, and returns an [`Answer`](crate::Answer).
/// A method named `before` is asked first. Put helper methods in another block.
///
/// A policy that is `Default` is found at link time. Register any other with
/// [`GuardsBuilder::policy`](crate::GuardsBuilder::policy).
///
/// ```
/// use nestguard::prelude::*;
/// # #[derive(Principal)] struct User { id: i64, #[principal(roles)] roles: Vec<String> }
/// # struct Post { user_id: i64, published: bool }
///
/// #[derive(Default)]
/// struct PostPolicy;
///
/// #[policy(Post)]
/// impl PostPolicy {
///     fn before(&self, user: &User, _action: &str) -> Option<bool> {
///         user.is("admin").then_some(true)
///     }
///
///     fn view(&self, _user: Option<&User>, post: &Post) -> bool {
///         post.published
///     }
///
///     async fn update(&self, user: &User, post: &Post) -> Decision {
///         if user.id == post.user_id {
///             Decision::allow()
///         } else {
///             Decision::deny("You do not own this post.")
///         }
///     }
/// }
/// ```
pub use nestguard_macros::policy;

/// Makes a unit enum a [`Role`](trait@crate::Role). A variant's name is in `snake_case`.
///
/// | In `#[role(..)]` | Meaning |
/// |---|---|
/// | `rename = ".."` | Its name. |
/// | `includes(A, B)` | It inherits these variants, with their permissions. A cycle does not compile. |
/// | `permissions(P, Q)` | It carries these permissions. |
/// | `all_tenants(TenantRole::Owner)` | Held globally, it is that role in every tenant, present or future. |
pub use nestguard_macros::Role;

/// Makes a unit enum a [`Permission`](trait@crate::Permission). A variant's name is in
/// `snake_case`, unless it has `#[permission(rename = "posts.edit")]`.
pub use nestguard_macros::Permission;

/// Makes a struct the application's [`Principal`](trait@crate::Principal).
///
/// | In `#[principal(..)]` | On | Meaning |
/// |---|---|---|
/// | `roles` | field | A role, or a `Vec`, set or `Option` of them. Strings are roles too. |
/// | `roles(Role)` | field | Strings, read as the enum `Role` for its inheritance and permissions. |
/// | `permissions` | field | A permission, or a collection of them. |
/// | `memberships` | field | The user's [`Memberships`](crate::Memberships). |
/// | `scopes` | field | The [`Scopes`](crate::Scopes) of the user's token. |
/// | `id` | field | What names the user in explanations and logs. |
/// | `panels(Panel)` | struct | `Panel` is `Copy + Debug`, and is put to `fn can_access_panel(&self, panel: Panel) -> bool`. |
pub use nestguard_macros::Principal;

/// Makes a struct a kind of [`Tenant`](trait@crate::Tenant). Its id is the field named `id`, or
/// the one marked `#[tenant(id)]`.
pub use nestguard_macros::Tenant;

/// Makes a struct a [`Subject`](trait@crate::Subject), whose fields conditions can read.
///
/// | In `#[subject(..)]` | On | Meaning |
/// |---|---|---|
/// | `rename = ".."` | struct, field | Its name in rules and in JSON. |
/// | `rename_all = ".."` | struct | The case of its fields' names, as in serde. |
/// | `column = ".."` | field | Its SQL column, where that is not the field's Rust name. |
/// | `no_column` | field | It is not in the table, so an SQL filter that needs it is an error. |
/// | `table = ".."` | struct | Its SQL table, which a filter through a relation needs. |
/// | `belongs_to(table, key)` | field | The row of `table` whose `id` is in our column `key`. |
/// | `has_many(table, foreign_key)`, `has_one(..)` | field | The rows of `table` that have our `id` in `foreign_key`. |
/// | `many_to_many(table, through, foreign_key, other_key)` | field | The rows of `table` that the table `through` ties to ours. |
/// | `omit_none` | field | `None` is missing from the JSON, and not null. |
/// | `skip` | field | Conditions cannot read it, so it can have any type. |
///
/// In a relation, `key = ".."` names our column and `references = ".."` theirs, where that is not `id`.
///
/// Where these are absent, serde's `rename_all`, and on a field its `rename` and
/// `skip_serializing_if = "Option::is_none"`, are followed.
///
/// ```
/// use nestguard::Subject;
///
/// #[derive(Subject)]
/// #[subject(rename_all = "camelCase")]
/// struct Article {
///     #[subject(column = "user_id")]
///     author_id: i64,
///     tags: Vec<String>,
///     #[subject(skip)]
///     attachment: std::path::PathBuf,
/// }
/// ```
pub use nestguard_macros::Subject;
