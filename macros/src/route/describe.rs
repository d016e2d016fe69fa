//! Turns entries into the function that fills an item's metadata.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Expr, ExprLit, ExprPath, Lit};

use super::arguments::{Argument, generic};
use super::parse::{Asked, Declared, Entry, Home, InTenant};
use super::place::ungrouped;
use crate::errors::Errors;
use crate::runtime::{option, root, root_at};

/// A `Declaration`. `arguments` is `None` for a controller.
pub fn declaration(
    name: &Ident,
    declared: &Declared,
    arguments: Option<&[Argument]>,
    errors: &mut Errors,
) -> TokenStream {
    let root = root();
    let mut describer = Describer {
        private: quote!(#root::__private),
        arguments,
        errors,
    };
    let mut calls = Vec::new();
    for Argument { ty, bound, .. } in arguments.unwrap_or_default() {
        calls.extend(bound.iter().map(|(_, param)| quote!(bind::<#ty>(#param))));
        if generic(ty).is_some_and(|(name, _)| name == "CurrentTenant") {
            calls.push(quote!(with(|__metadata| {
                use #root::__private::{Declares as _, TenantArgument};
                (&TenantArgument::<#ty>::NEW).declare(__metadata);
            })));
        }
    }
    calls.extend(unbound(declared, arguments.unwrap_or_default()));
    for (_, entry) in &declared.entries {
        let known = describer.errors.len();
        let added = describer.calls(entry);
        // What is left of a mistaken entry would only cause more errors.
        if describer.errors.len() == known {
            calls.extend(added);
        }
    }

    let private = describer.private;
    let some = |declaration| quote!(::core::option::Option::Some(#declaration));
    let (controller, owner) = match &declared.home {
        Home::Elsewhere => (quote!(::core::option::Option::None), String::new()),
        Home::ControllerModule => (
            some(quote!(<self::Controller as #private::Controller>::DECLARATION)),
            String::new(),
        ),
        Home::ControllerBlock(name) => (some(quote!(&__NESTGUARD_CONTROLLER)), format!("::{name}")),
    };
    let text = name.unraw().to_string();
    let place = quote_spanned! {name.span()=>
        (::core::concat!(::core::module_path!(), #owner), ::core::file!(), ::core::line!())
    };
    let filling = filling(&calls);
    quote!(#private::Declaration::new(#text, #place, #controller, #filling))
}

/// The records that no rule can name, and that `#[unchecked]` does not.
fn unbound(declared: &Declared, arguments: &[Argument]) -> Vec<TokenStream> {
    let is_unchecked = |name: &Ident| {
        declared.entries.iter().any(|(_, entry)| {
            matches!(entry, Entry::Unchecked(all) if all.iter().any(|it| argument_name(it) == Some(name)))
        })
    };
    let wrapped = arguments.iter().filter(|it| it.wraps_a_record());
    let names = wrapped.map(|it| it.name.as_ref());
    (names.filter(|name| !name.is_some_and(is_unchecked)))
        .map(|name| name.map_or_else(|| "_".to_owned(), Ident::to_string))
        .map(|name| quote!(unbound(#name)))
        .collect()
}

/// A closure that makes these calls on some metadata.
fn filling(calls: &[TokenStream]) -> TokenStream {
    let metadata = Ident::new("_metadata", Span::mixed_site());
    quote!(|#metadata| { #(#metadata.#calls;)* })
}

struct Describer<'a> {
    private: TokenStream,
    arguments: Option<&'a [Argument]>,
    errors: &'a mut Errors,
}

impl Describer<'_> {
    fn calls(&mut self, entry: &Entry) -> Vec<TokenStream> {
        let private = self.private.clone();
        let names = |roles: &[Expr]| quote!(&[#(#private::role(#roles)),*]);
        let call = match entry {
            Entry::Controller(_) => return Vec::new(),
            Entry::Guarded => quote!(guarded()),
            Entry::Unchecked(names) => {
                return names.iter().filter_map(|it| self.unchecked(it)).collect();
            }
            Entry::AnyRule(branches) => {
                let branches = branches.iter().map(|all| {
                    let calls: Vec<_> = all.iter().flat_map(|it| self.calls(it)).collect();
                    filling(&calls)
                });
                quote!(any_rule(&[#(#branches),*]))
            }
            Entry::Metadata(values) => {
                return values.iter().map(|it| quote!(insert(#it))).collect();
            }
            Entry::Policies(all) => return all.iter().map(|it| self.policy_handler(it)).collect(),
            Entry::Guards(guards) => {
                let guards = guards.iter().map(|guard| self.guard(guard));
                return guards.map(|guard| quote!(guard(#guard))).collect();
            }
            Entry::Public => quote!(public()),
            Entry::Panel(panel) => quote!(panel(#panel)),
            Entry::Roles(roles) => {
                let names = names(roles);
                quote!(roles(#names))
            }
            Entry::TenantRoles(InTenant { kind, param, needs }) => {
                let (param, names) = (option(param.as_ref()), names(needs));
                quote!(tenant_roles::<#kind>(#param, #names))
            }
            Entry::TenantPermissions(InTenant { kind, param, needs }) => {
                let (param, need) = (option(param.as_ref()), self.needs(&quote!(All), needs));
                quote!(tenant_permissions::<#kind>(#param, #need))
            }
            Entry::Permissions(needs) => {
                let need = self.needs(&quote!(All), needs);
                quote!(permissions(#need))
            }
            Entry::Scopes(needs) => {
                let need = self.needs(&quote!(All), needs);
                quote!(scopes(#need))
            }
            Entry::Can(action, arguments) => match self.can(action, arguments) {
                Some(call) => call,
                None => return Vec::new(),
            },
        };
        vec![call]
    }

    /// The arguments of `name(..)`, which is a word of the attribute and not a Rust function.
    fn combinator(&mut self, expr: &Expr, name: &str) -> Option<Vec<Expr>> {
        let Expr::Call(call) = expr else { return None };
        if !matches!(&*call.func, Expr::Path(callee) if callee.path.is_ident(name)) {
            return None;
        }
        if call.args.is_empty() {
            self.errors
                .push(call, format!("`{name}()` needs an argument"));
        }
        Some(call.args.iter().cloned().map(ungrouped).collect())
    }

    fn needs(&mut self, variant: &TokenStream, needs: &[Expr]) -> TokenStream {
        let private = self.private.clone();
        let needs = needs.iter().map(|need| {
            if let Some(inner) = self.combinator(need, "any") {
                self.needs(&quote!(Any), &inner)
            } else if let Some(inner) = self.combinator(need, "all") {
                self.needs(&quote!(All), &inner)
            } else {
                quote!(#private::Need::one(#need))
            }
        });
        quote!(#private::Need::#variant(::std::boxed::Box::new([#(#needs),*])))
    }

    fn guard(&mut self, guard: &Expr) -> TokenStream {
        let (root, span) = (root_at(guard.span()), guard.span());
        if let Some(choices) = self.combinator(guard, "any_of") {
            let choices = choices.iter().map(|choice| self.guard(choice));
            let any = choices
                .reduce(|first, next| quote_spanned!(span=> #root::AnyOf::__of(#first, #next)));
            return any.unwrap_or_default();
        }
        self.injected(guard)
            .unwrap_or_else(|| guard.to_token_stream())
    }

    fn injected(&mut self, expr: &Expr) -> Option<TokenStream> {
        let root = root_at(expr.span());
        match self.combinator(expr, "inject")?.as_slice() {
            [Expr::Path(ty)] => return Some(quote_spanned!(expr.span()=> #root::inject::<#ty>())),
            [] => {}
            _ => self
                .errors
                .push(expr, "`inject` takes one type, as in `inject(MyGuard)`"),
        }
        Some(TokenStream::new())
    }

    fn policy_handler(&mut self, handler: &Expr) -> TokenStream {
        if matches!(handler, Expr::Closure(_)) {
            let text = spelt(handler);
            return quote!(policy_closure(#text, #handler));
        }
        let value = self.injected(handler);
        let value = value.unwrap_or_else(|| handler.to_token_stream());
        quote!(policy_handler(#value))
    }

    fn unchecked(&mut self, argument: &Expr) -> Option<TokenStream> {
        let name = argument_name(argument);
        let mut arguments = self.arguments.unwrap_or_default().iter();
        let named = arguments.find(|it| name.is_some() && it.name.as_ref() == name);
        if named.is_some_and(Argument::wraps_a_record) {
            return None;
        }
        let Some((index, _)) = named.and_then(|it| it.bound.as_ref()) else {
            self.errors.push(
                argument,
                "expected the name of one of the handler's `Model` arguments",
            );
            return None;
        };
        Some(quote!(unchecked(#index)))
    }

    fn can(&mut self, action: &Asked, arguments: &[Expr]) -> Option<TokenStream> {
        let arguments = arguments.iter().map(|argument| self.can_argument(argument));
        let arguments: Vec<_> = arguments.collect::<Option<_>>()?;
        Some(match action {
            Asked::Named(name) => quote!(can(#name, &[#(#arguments),*])),
            Asked::Method(method) => {
                let mut segments: Vec<_> = method.path.segments.iter().collect();
                let name = segments.pop()?.ident.unraw().to_string();
                let lead = method.path.leading_colon;
                quote!(can_by::<#lead #(#segments)::*, _>(#method, #name, &[#(#arguments),*]))
            }
        })
    }

    fn can_argument(&mut self, argument: &Expr) -> Option<TokenStream> {
        let private = &self.private;
        let problem = match (argument, argument_name(argument), self.arguments) {
            (
                Expr::Lit(ExprLit {
                    lit: Lit::Str(text),
                    ..
                }),
                ..,
            ) => {
                return Some(quote!(#private::CanArgument::text(#text)));
            }
            (Expr::Lit(value), ..) => return Some(quote!(#private::CanArgument::constant(#value))),
            (Expr::Path(ty), None, _) => {
                return Some(quote!(#private::CanArgument::of_type::<#ty>()));
            }
            (_, Some(name), Some(arguments)) => {
                match arguments.iter().find(|it| it.name.as_ref() == Some(name)) {
                    Some(Argument {
                        ty,
                        bound: Some((index, _)),
                        ..
                    }) => {
                        return Some(quote!(#private::CanArgument::bound::<#ty>(#index)));
                    }
                    Some(_) => format!(
                        "`{name}` is not written as `Model<..>`; for anything else, ask the `Gate` \
                         in the handler"
                    ),
                    None => {
                        format!("the handler has no argument `{name}`; add `{name}: Model<..>`")
                    }
                }
            }
            (_, Some(_), None) => {
                "a controller has no arguments; put this `#[can]` on the handler".to_owned()
            }
            _ => "expected one of the handler's `Model` arguments, a type or a literal".to_owned(),
        };
        self.errors.push(argument, problem);
        None
    }
}

/// `post` names an argument, and `Post` a type.
fn argument_name(expr: &Expr) -> Option<&Ident> {
    let Expr::Path(ExprPath { path, .. }) = expr else {
        return None;
    };
    path.get_ident()
        .filter(|name| !name.to_string().starts_with(char::is_uppercase))
}

/// Source text for a report, on one line and spaced the same by every compiler.
fn spelt(expr: &Expr) -> String {
    let printed = expr.to_token_stream().to_string();
    let is_word = |edge: Option<char>| edge.is_some_and(|c| c.is_alphanumeric() || c == '_');
    let mut text = String::new();
    for part in printed.split_whitespace() {
        if is_word(text.chars().last()) && is_word(part.chars().next()) {
            text.push(' ');
        }
        text.push_str(part);
    }
    text.replace(',', ", ")
}
