//! `#[derive(Role)]`. Inheritance is flattened here, so a check at run time walks no graph.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote, quote_spanned};
use syn::meta::ParseNestedMeta;
use syn::parse::Parse;
use syn::punctuated::Punctuated;
use syn::spanned::Spanned;
use syn::{DeriveInput, Expr, Ident, Path, Token};

use super::variants::{self, Variant};
use crate::errors::Errors;
use crate::runtime::root;

#[derive(Default)]
struct Options {
    includes: Vec<Path>,
    permissions: Vec<Expr>,
    all_tenants: Vec<Expr>,
}

type Role<'a> = Variant<'a, Options>;

pub fn derive(input: &DeriveInput) -> TokenStream {
    let (root, mut errors) = (root(), Errors::default());
    let roles = variants::read(input, "role", option, &mut errors);
    check_inheritance(&input.ident, &roles, &mut errors);

    let complete = errors.len() == 0;
    let each = |value: &dyn Fn(&[&Role<'_>]) -> TokenStream| {
        variants::each(&roles, complete, |role| value(&lineage(role.ident, &roles)))
    };
    let name = variants::each(&roles, complete, |role| role.name.to_token_stream());
    let includes = each(&|held| {
        let names = held.iter().map(|role| &role.name);
        quote!(::core::matches!(_role, #(#names)|*))
    });
    let grants = each(&|held| {
        let carried = held.iter().flat_map(|role| &role.options.permissions);
        let carried = carried.map(|it| quote_spanned!(it.span()=> &#it));
        quote!(#(#root::Permission::covers(#carried, _permission) ||)* false)
    });
    let all_tenants = each(&|held| {
        let everywhere = held.iter().flat_map(|role| &role.options.all_tenants);
        quote!(&[#(&#everywhere),*])
    });
    let named = roles.iter().filter(|_| complete).map(
        |Role { ident, name, .. }| quote!(#name => ::core::option::Option::Some(Self::#ident),),
    );

    let (ident, (params, arguments, bounds)) = (&input.ident, input.generics.split_for_impl());
    let idents = roles.iter().map(|role| role.ident);
    errors.beside(&quote! {
        #[automatically_derived]
        impl #params #root::Role for #ident #arguments #bounds {
            fn name(&self) -> &str {
                #name
            }

            fn includes(&self, _role: &str) -> bool {
                #includes
            }

            fn grants(&self, _permission: &str) -> bool {
                #grants
            }

            fn all_tenants(&self) -> &[&'static dyn #root::Role] {
                #all_tenants
            }

            fn __knows_wildcards(&self) -> bool {
                true
            }

            fn __could_give(__holding: #root::__private::Holding, __name: &str) -> bool {
                #(__holding.is_given_by(&Self::#idents, __name) ||)* false
            }

            fn from_name(name: &str) -> ::core::option::Option<Self> {
                match name {
                    #(#named)*
                    _ => ::core::option::Option::None,
                }
            }
        }
    })
}

fn option(options: &mut Options, meta: &ParseNestedMeta<'_>) -> syn::Result<()> {
    if meta.path.is_ident("includes") {
        options.includes.extend(list::<Path>(meta)?);
    } else if meta.path.is_ident("permissions") {
        options.permissions.extend(list::<Expr>(meta)?);
    } else if meta.path.is_ident("all_tenants") {
        options.all_tenants.extend(list::<Expr>(meta)?);
    } else {
        let expected = "`rename`, `includes`, `permissions` or `all_tenants`";
        return Err(meta.error(format!("unknown option; expected {expected}")));
    }
    Ok(())
}

pub(super) fn list<T: Parse>(meta: &ParseNestedMeta<'_>) -> syn::Result<Punctuated<T, Token![,]>> {
    let content;
    syn::parenthesized!(content in meta.input);
    if content.is_empty() {
        return Err(meta.error("this list is empty; fill it or remove it"));
    }
    Punctuated::parse_terminated(&content)
}

fn find<'r, 'a>(path: &Path, roles: &'r [Role<'a>]) -> Option<&'r Role<'a>> {
    let name = &path.segments.last()?.ident;
    roles.iter().find(|role| role.ident == name)
}

/// The role itself, then every role that it includes, each once.
fn lineage<'r, 'a>(ident: &Ident, roles: &'r [Role<'a>]) -> Vec<&'r Role<'a>> {
    let mut held: Vec<_> = roles.iter().filter(|role| role.ident == ident).collect();
    let mut next = 0;
    while let Some(role) = held.get(next).copied() {
        for included in role
            .options
            .includes
            .iter()
            .filter_map(|path| find(path, roles))
        {
            if held.iter().all(|known| known.ident != included.ident) {
                held.push(included);
            }
        }
        next += 1;
    }
    held
}

fn check_inheritance(ty: &Ident, roles: &[Role<'_>], errors: &mut Errors) {
    let mut cycle_reported = false;
    for role in roles {
        for path in &role.options.includes {
            let owner = path.segments.iter().rev().nth(1);
            let own = owner.is_none_or(|owner| owner.ident == *ty || owner.ident == "Self");
            let Some(included) = find(path, roles).filter(|_| own) else {
                errors.push(path, format!("`{ty}` has no such variant"));
                continue;
            };
            let returns = lineage(included.ident, roles)
                .iter()
                .any(|it| it.ident == role.ident);
            if returns && !cycle_reported {
                cycle_reported = true;
                let ident = role.ident;
                errors.push(
                    path,
                    format!("`{ident}` would include itself; break the cycle"),
                );
            }
        }
    }
}
