//! Reads the entries of the finishing attribute.

use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Error, Expr, ExprLit, ExprPath, Lit, LitStr, Token, Type};

use super::place::{Place, ungrouped};
use crate::errors::Errors;

#[derive(Default)]
pub struct Declared {
    /// In the order written, each with its attribute's name for a span.
    pub entries: Vec<(Ident, Entry)>,
    pub home: Home,
    /// The function is enrolled even with no entry, being one of a controller's routes.
    pub routed: bool,
    /// Where our own route macros mount it, if it has any, be they mistaken.
    pub places: Option<Vec<Place>>,
    /// Something around it mounts its markers.
    pub marked: bool,
    pub deferred: bool,
}

/// What a function stands in.
#[derive(Default)]
pub enum Home {
    #[default]
    Elsewhere,
    ControllerModule,
    /// The `impl` block of this controller.
    ControllerBlock(Ident),
}

pub enum Entry {
    Roles(Vec<Expr>),
    Permissions(Vec<Expr>),
    Scopes(Vec<Expr>),
    Policies(Vec<Expr>),
    Can(Asked, Vec<Expr>),
    TenantRoles(InTenant),
    TenantPermissions(InTenant),
    Panel(Box<Expr>),
    /// Each branch has entries that must all hold.
    AnyRule(Vec<Vec<Entry>>),
    Unchecked(Vec<Expr>),
    Public,
    Guarded,
    Guards(Vec<Expr>),
    Metadata(Vec<Expr>),
    Controller(Option<LitStr>),
}

pub struct InTenant {
    pub kind: Box<Type>,
    /// `None` for `current`.
    pub param: Option<LitStr>,
    pub needs: Vec<Expr>,
}

pub enum Asked {
    Named(LitStr),
    Method(ExprPath),
}

impl Declared {
    pub fn parse(entries: TokenStream, errors: &mut Errors) -> Self {
        let mut declared = Self::default();
        let mut tokens = entries.into_iter();
        while let (Some(TokenTree::Ident(name)), Some(TokenTree::Group(arguments))) =
            (tokens.next(), tokens.next())
        {
            declared.deferred = name == "deferred";
            match name.to_string().as_str() {
                "deferred" => {}
                "within" => declared.home = Home::ControllerModule,
                "routed" => declared.routed = true,
                "marked" => declared.marked = true,
                "method_of" => {
                    let controller = errors.keep(syn::parse2(arguments.stream()));
                    declared.home = controller.map(Home::ControllerBlock).unwrap_or_default();
                }
                "at" => {
                    declared.routed = true;
                    declared
                        .places
                        .get_or_insert_default()
                        .extend(errors.keep(place(arguments.stream())));
                }
                _ => {
                    let parser = |input: ParseStream<'_>| entry(&name, input);
                    // A broken entry still enrolls the item, so that no second error follows.
                    let entry = errors.keep(parser.parse2(arguments.stream()));
                    let fallback = || match name.to_string().as_str() {
                        "controller" => Entry::Controller(None),
                        _ => Entry::Guarded,
                    };
                    let entry = entry.unwrap_or_else(fallback);
                    declared.entries.push((name, entry));
                }
            }
        }
        declared
    }
}

fn place(attribute: TokenStream) -> syn::Result<Place> {
    let parser = |input: ParseStream<'_>| Ok((input.parse()?, input.parse()?));
    let (name, arguments): (Ident, Group) = parser.parse2(attribute)?;
    Place::parse(&name, arguments.stream())
}

fn entry(name: &Ident, input: ParseStream<'_>) -> syn::Result<Entry> {
    let some = |example: &str| {
        let list = list(input)?;
        if list.is_empty() {
            let message = format!("`#[{name}]` needs an argument, as in `#[{name}({example})]`");
            return Err(Error::new(name.span(), message));
        }
        Ok(list)
    };
    let none = |entry| match input.parse::<Option<TokenTree>>()? {
        Some(extra) => Err(Error::new(
            extra.span(),
            format!("`#[{name}]` takes no arguments"),
        )),
        None => Ok(entry),
    };

    match name.to_string().as_str() {
        "roles" => some("Admin").map(Entry::Roles),
        "require_permissions" => some("Permission::CreateCat").map(Entry::Permissions),
        "require_scopes" => some("\"articles:write\"").map(Entry::Scopes),
        "check_policies" => some("|ability| ability.can(..)").map(Entry::Policies),
        "use_guards" => some("MyGuard").map(Entry::Guards),
        "metadata" => some("RateLimit(10)").map(Entry::Metadata),
        "can" => can(some("\"update\", post")?),
        "panel" => panel(some("Panel::Admin")?),
        "tenant_roles" => {
            in_tenant(name, ("role", "TenantRole::Owner"), input).map(Entry::TenantRoles)
        }
        "tenant_permissions" => in_tenant(name, ("permission", "\"orders.refund\""), input)
            .map(Entry::TenantPermissions),
        "any_rule" => any_rule(name, input),
        "unchecked" => some("post").map(Entry::Unchecked),
        "controller" => controller(input),
        "public" => none(Entry::Public),
        _ => none(Entry::Guarded),
    }
}

fn list(input: ParseStream<'_>) -> syn::Result<Vec<Expr>> {
    let list: Vec<_> = (Punctuated::<Expr, Token![,]>::parse_terminated(input)?.into_iter())
        .map(ungrouped)
        .collect();
    match list.iter().find(|it| matches!(it, Expr::Assign(_))) {
        Some(option) => Err(Error::new_spanned(
            option,
            "unknown argument; this attribute takes values, and no `name = value` options",
        )),
        None => Ok(list),
    }
}

fn any_rule(name: &Ident, input: ParseStream<'_>) -> syn::Result<Entry> {
    let branches = branches(input)?;
    if branches.len() < 2 {
        let message = format!(
            "`{name}` needs two rules or more, as in `{name}(roles(Admin), can(\"update\", post))`"
        );
        return Err(Error::new(name.span(), message));
    }
    Ok(Entry::AnyRule(branches))
}

fn branches(input: ParseStream<'_>) -> syn::Result<Vec<Vec<Entry>>> {
    let list = Punctuated::<_, Token![,]>::parse_terminated_with(input, branch)?;
    Ok(list.into_iter().collect())
}

fn branch(input: ParseStream<'_>) -> syn::Result<Vec<Entry>> {
    const USAGE: &str = "expected `roles`, `require_permissions`, `require_scopes`, \
                         `tenant_roles`, `tenant_permissions`, `panel`, `check_policies`, `can`, \
                         `all` or `any`, with its arguments; for guards, there is `#[use_guards(any_of(..))]`";
    let span = input.span();
    let name = input
        .parse::<Ident>()
        .ok()
        .filter(|_| input.peek(syn::token::Paren));
    let name = name.ok_or_else(|| Error::new(span, USAGE))?;
    let inside;
    syn::parenthesized!(inside in input);
    match name.to_string().as_str() {
        "all" if inside.is_empty() => Err(Error::new(span, "`all()` needs an argument")),
        "all" => Ok(branches(&inside)?.into_iter().flatten().collect()),
        "any" | "any_rule" => Ok(vec![any_rule(&name, &inside)?]),
        "roles"
        | "require_permissions"
        | "require_scopes"
        | "tenant_roles"
        | "tenant_permissions"
        | "panel"
        | "check_policies"
        | "can" => Ok(vec![entry(&name, &inside)?]),
        _ => Err(Error::new(span, USAGE)),
    }
}

fn panel(mut panels: Vec<Expr>) -> syn::Result<Entry> {
    if let Some(second) = panels.get(1) {
        let message = "`#[panel]` takes one panel; to need two, write the attribute twice";
        return Err(Error::new_spanned(second, message));
    }
    Ok(Entry::Panel(Box::new(panels.remove(0))))
}

fn can(mut arguments: Vec<Expr>) -> syn::Result<Entry> {
    let action = match arguments.remove(0) {
        Expr::Lit(ExprLit {
            lit: Lit::Str(name),
            ..
        }) => {
            if name.value().is_empty() {
                return Err(Error::new(name.span(), "a name cannot be empty"));
            }
            Asked::Named(name)
        }
        Expr::Path(path) if path.path.segments.len() > 1 => Asked::Method(path),
        other => {
            let message = "expected an action: a name such as `\"update\"`, or a policy's method \
                           such as `PostPolicy::update`";
            return Err(Error::new_spanned(other, message));
        }
    };
    // The method form may put the policy's model in front.
    let most = if matches!(action, Asked::Named(_)) {
        4
    } else {
        3
    };
    if let Some(extra) = arguments.get(most) {
        let message = "too many arguments; a gate or a policy method takes three after the user";
        return Err(Error::new_spanned(extra, message));
    }
    Ok(Entry::Can(action, arguments))
}

fn in_tenant(
    name: &Ident,
    (what, example): (&str, &str),
    input: ParseStream<'_>,
) -> syn::Result<InTenant> {
    let usage = |input: ParseStream<'_>| {
        let span = if input.is_empty() {
            name.span()
        } else {
            input.span()
        };
        let message = format!(
            "expected a tenant type, a path parameter or `current`, and at least one {what}, as in \
             `#[{name}(Store, \"store_id\", {example})]`"
        );
        Error::new(span, message)
    };
    let kind = input.parse().map_err(|_| usage(input))?;
    input.parse::<Token![,]>().map_err(|_| usage(input))?;
    let param = match input.fork().parse::<Ident>() {
        Ok(word) if word == "current" => input.parse::<Ident>().map(|_| None)?,
        _ => Some(input.parse().map_err(|_| usage(input))?),
    };
    input.parse::<Token![,]>().map_err(|_| usage(input))?;
    if input.is_empty() {
        return Err(usage(input));
    }
    Ok(InTenant {
        kind,
        param,
        needs: list(input)?,
    })
}

fn controller(input: ParseStream<'_>) -> syn::Result<Entry> {
    const USAGE: &str = "expected one path prefix that starts with `/`, such as `\"/cats\"`";
    let prefix: Option<LitStr> = input.parse()?;
    if !input.is_empty() {
        return Err(input.error(USAGE));
    }
    match prefix {
        Some(text) if !text.value().is_empty() && !text.value().starts_with('/') => {
            Err(Error::new(text.span(), USAGE))
        }
        prefix => Ok(Entry::Controller(prefix)),
    }
}
