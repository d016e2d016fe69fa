use std::fmt;
use std::sync::Arc;

use actix_web::http::Method;
use actix_web::http::header::HeaderValue;
use actix_web::{HttpRequest, HttpResponse};

use super::verify;
use crate::gate::callback::{Abilities, After, Before, Check};
use crate::gate::{BuildError, Callback, Definitions, Gate, Policy};
use crate::http::check::Globals;
use crate::http::check::rule::Rule;
use crate::http::door::Open;
use crate::http::middleware::{Config, Guards};
use crate::http::plain::PublicPath;
use crate::http::request::tenant::TenantFinders;
use crate::http::{Authenticate, CanActivate, ExecutionContext, Rejection};
use crate::metadata::{Reflector, Target};
use crate::type_info::TypeInfo;
use crate::{Explanation, Tenant};

/// Sets up [`Guards`]. Mistakes are collected, and [`build`](Self::build) reports them all.
#[must_use]
pub struct GuardsBuilder {
    config: Config,
    pub(crate) definitions: Definitions,
    tenants: TenantFinders,
}

impl Guards {
    /// Starts the set-up.
    pub fn builder() -> GuardsBuilder {
        GuardsBuilder {
            config: Config::default(),
            definitions: Definitions::default(),
            tenants: TenantFinders::default(),
        }
    }
}

impl GuardsBuilder {
    /// Sets how the user of a request is found: an async fn, or any [`Authenticate`].
    pub fn authenticate<A: Authenticate>(mut self, authenticator: A) -> Self {
        if self.config.dress.challenges.is_empty() {
            for challenge in authenticator.__challenges() {
                self.add_challenge(challenge);
            }
        }
        if (self.config.authenticator.replace(Arc::new(authenticator))).is_some() {
            self.definitions
                .problem("`.authenticate(..)` is called twice; join them with `first_of((a, b))`");
        }
        self
    }

    /// Sets the `WWW-Authenticate` header of a 401, in place of the authenticator's own.
    pub fn challenge(mut self, challenge: &str) -> Self {
        self.config.dress.challenges.clear();
        self.add_challenge(challenge);
        self
    }

    fn add_challenge(&mut self, challenge: &str) {
        match HeaderValue::from_str(challenge) {
            Ok(value) => self.config.dress.challenges.push(value),
            Err(_) => self.definitions.problem(format!(
                "the challenge {challenge:?} is not a header value; remove its control characters"
            )),
        }
    }

    /// Refuses guests with 401 before routing, except at a route that is open: `#[public]`,
    /// [`open`](Self::open) or under a [`public_path`](Self::public_path).
    ///
    /// Nothing inside [`Guards`] runs for them, however it is mounted, and unknown routes are 401
    /// too. The authenticator then runs before routing, for every request.
    pub fn deny_guests(mut self) -> Self {
        self.config.door.deny_guests = true;
        self
    }

    /// Makes [`build`](Self::build) also refuse what is probably a slip:
    ///
    /// - a handler that says nothing about who may enter;
    /// - a [`Model`](crate::Model) that no rule is about;
    /// - a name in `#[can]` that no policy method, gate or action has;
    /// - `any_of(RolesGuard, ..)` on a handler with no `#[roles]`;
    /// - a rule that no user of the user type could meet.
    pub fn strict(mut self) -> Self {
        self.config.strict = true;
        self
    }

    /// Opens one route to guests, under [`deny_guests`](Self::deny_guests).
    ///
    /// This is for a route that is not mounted by [`routes`](crate::routes) or a controller. `path`
    /// is its full pattern, with its scopes' prefixes; its parameters' names do not count. An
    /// enrolled handler there still refuses guests unless it is `#[public]`.
    pub fn open(mut self, method: Method, path: &str) -> Self {
        match Open::parse(method, path) {
            Ok(open) => self.config.door.open.push(open),
            Err(problem) => self.definitions.problem(problem),
        }
        self
    }

    /// Adds a guard that runs once for every request, after the authenticator and before routing.
    ///
    /// It sees no handler's metadata, no path parameter, and only the `App`'s own data. It meets
    /// guests too, and those with bad credentials as guests.
    pub fn before_routing(mut self, guard: impl CanActivate + Send + Sync) -> Self {
        self.config.door.guards.push(Rule::guard(guard));
        self
    }

    /// Adds a guard to every route. Global guards run first, in the order added.
    ///
    /// A handler with no nestguard attribute may have run by the time that one refuses. Unless the
    /// guard needs a handler's metadata, prefer [`before_routing`](Self::before_routing).
    ///
    /// For a plain write, or at a [`Require`](crate::Require), they run before routing has ended,
    /// so `match_info()` may lack path parameters. A guard must not read that as a reason to pass;
    /// [`param`](crate::ExecutionContext::param) makes it a 500.
    pub fn global(mut self, guard: impl CanActivate + Send + Sync) -> Self {
        self.config.plain.globals.push(Rule::guard(guard));
        self
    }

    /// Exempts the plain routes under a prefix, such as `/assets`, from the global guards, and
    /// opens them to guests.
    ///
    /// It matches whole decoded segments, and never switches off an enrolled handler's rules.
    pub fn public_path(mut self, prefix: &str) -> Self {
        match PublicPath::parse(prefix) {
            Ok(path) => self.config.plain.public_paths.push(path),
            Err(problem) => self.definitions.problem(problem),
        }
        self
    }

    /// Sets how a request's tenant of one kind is found: from its host, a header or its user's token.
    ///
    /// It runs once a request, where a rule says `current` or a handler takes a
    /// [`CurrentTenant`](crate::CurrentTenant). Those refuse `None`, and a tenant that the user has
    /// not joined. It must not ask for the current tenant itself, or for a record that is within it.
    pub fn current_tenant<T: Tenant>(
        mut self,
        find: impl AsyncFn(&ExecutionContext<'_>) -> Result<Option<T::Id>, Rejection>
        + Send
        + Sync
        + 'static,
    ) -> Self {
        let kind = TypeInfo::of::<T>();
        if self.tenants.has(kind) {
            self.definitions.problem(format!(
                "`.current_tenant::<{kind}>(..)` is called twice; remove one"
            ));
        }
        self.tenants.add::<T>(find);
        self
    }

    /// Replaces the responses of refusals and failures. `None` keeps the JSON.
    ///
    /// [`Rejection::decider`] tells which kind of rule refused. The hook is not asked about a
    /// response that is [the application's own](Rejection::respond).
    pub fn on_refusal(
        mut self,
        hook: impl Fn(&HttpRequest, &Rejection) -> Option<HttpResponse> + Send + Sync + 'static,
    ) -> Self {
        if self
            .config
            .dress
            .on_refusal
            .replace(Box::new(hook))
            .is_some()
        {
            self.definitions
                .problem("`.on_refusal(..)` is called twice; handle every case in one hook");
        }
        self
    }

    /// Adds an audit hook. It is told of every decision of a route, the gate or a user's ability.
    pub fn on_decision(mut self, hook: impl Fn(&Explanation) + Send + Sync + 'static) -> Self {
        self.definitions.listen(Arc::new(hook));
        self
    }

    /// Sets the function that builds a user's [`Ability`](crate::Ability), when a request needs it.
    ///
    /// It takes `&User`, or `Option<&User>` to give guests rules too. It may be async, and may
    /// return a `Result`.
    pub fn abilities<M>(mut self, factory: impl Callback<Abilities, M>) -> Self {
        self.definitions.abilities(factory);
        self
    }

    /// Defines a named gate: a closure, an async closure, a function or a policy's method.
    ///
    /// A policy's method keeps the policy's `before` filter, which sees the method's own name.
    pub fn define<M>(mut self, name: &str, gate: impl Callback<Check, M>) -> Self {
        self.definitions.define(name, gate);
        self
    }

    /// Adds a hook, `|user: &User, action: &str|`, that may answer any gate question first. In place
    /// of the name, it can take the [`&Question`](crate::Question), which has the arguments too.
    ///
    /// Return an `Option`: a plain `false` answers, and so refuses everything.
    pub fn before<M>(mut self, hook: impl Callback<Before, M>) -> Self {
        self.definitions.before(hook);
        self
    }

    /// Adds a hook, `|user: &User, action: &str, so_far: &Option<Decision>|`, that runs after every
    /// gate question. Its answer counts only if there is none so far. It can take the `&Question` too.
    pub fn after<M>(mut self, hook: impl Callback<After, M>) -> Self {
        self.definitions.after(hook);
        self
    }

    /// Registers a policy with its dependencies. One that is `Default` is found without this.
    pub fn policy(mut self, policy: impl Policy) -> Self {
        self.definitions.policy(policy);
        self
    }

    /// Finds policies, and checks handlers, only in this module or crate and below it.
    ///
    /// This is for a program that holds several set-ups, such as a test binary: pass
    /// `module_path!()`. It can be called again to add a module. Other handlers still enforce
    /// their rules, but other policies are not consulted.
    pub fn discover_in(mut self, module: &str) -> Self {
        self.definitions.discover_in(module);
        self
    }

    /// Checks the set-up against every enrolled handler in the program.
    pub fn build(self) -> Result<Guards, BuildError> {
        let all: Vec<_> = Reflector::new().handlers().collect();
        let ours = |handler: &Target| self.definitions.covers(handler.module());
        let checked: Vec<_> = all.iter().copied().filter(ours).collect();

        let (mut config, mut problems) = self.finish();
        config.plain.enrolled_names = all.into_iter().map(Target::name).collect();
        #[cfg(any(feature = "testing", feature = "openapi"))]
        config.handlers.clone_from(&checked);
        problems.extend(verify::door(&config));
        problems.extend(verify::globals(&config));
        for handler in checked {
            problems.extend(verify::handler(handler, &config));
        }
        BuildError::check(problems)?;
        Ok(Guards(Arc::new(config)))
    }

    /// Builds only the gate, for a job or a CLI. It needs no authenticator.
    pub fn build_gate(self) -> Result<Gate, BuildError> {
        let (config, problems) = self.finish();
        BuildError::check(problems)?;
        Ok(Guards(Arc::new(config)).gate())
    }

    fn finish(mut self) -> (Config, Vec<String>) {
        let (rulebook, problems) = self.definitions.finish(self.config.user());
        self.config.rulebook = Arc::new(rulebook);
        self.config.tenants = Arc::new(self.tenants);
        self.config.globals = Arc::new(split_globals(&mut self.config));
        (self.config, problems)
    }
}

/// Those of enrolled handlers. Plain routes are left with what the door does not do for them.
fn split_globals(Config { door, plain, .. }: &mut Config) -> Globals {
    if !door.deny_guests {
        return Globals(plain.globals.clone());
    }
    plain.behind_door = true;
    plain.globals.retain(|rule| !matches!(rule, Rule::SignedIn));
    Globals([&[Rule::NoGuests], &*plain.globals].concat())
}

impl fmt::Debug for GuardsBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GuardsBuilder").finish_non_exhaustive()
    }
}
