//! `#[derive(Principal)]`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Ident, Type, token};

use super::role::list;
use crate::errors::Errors;
use crate::runtime::{root, root_at};

/// Each field is an expression that reads it, placed so that a wrong type is reported on it.
#[derive(Default)]
struct Marked {
    /// With the enum as which its names are read, if any.
    roles: Vec<(TokenStream, Option<Type>)>,
    /// The types of role in those fields, and their enums.
    role_types: Vec<TokenStream>,
    permissions: Vec<TokenStream>,
    memberships: Option<TokenStream>,
    scopes: Option<TokenStream>,
    id: Option<TokenStream>,
    panels: Vec<Type>,
}

pub fn derive(input: &DeriveInput) -> TokenStream {
    let mut errors = Errors::default();
    let marked = parse(input, &mut errors);
    errors.beside(&expand(input, &marked))
}

fn ours(attrs: &[Attribute]) -> impl Iterator<Item = &Attribute> {
    attrs.iter().filter(|it| it.path().is_ident("principal"))
}

fn parse(input: &DeriveInput, errors: &mut Errors) -> Marked {
    let mut marked = Marked::default();
    for attr in ours(&input.attrs) {
        errors.keep(attr.parse_nested_meta(|meta| {
            if !meta.path.is_ident("panels") {
                return Err(meta.error("unknown option; on the struct, expected `panels(..)`"));
            }
            marked.panels.extend(list::<Type>(&meta)?);
            Ok(())
        }));
    }
    let Data::Struct(data) = &input.data else {
        errors.push(
            &input.ident,
            "`Principal` is derived for a struct; implement it by hand",
        );
        return marked;
    };

    for (member, field) in data.fields.members().zip(&data.fields) {
        let span = field.ty.span();
        let (root, this) = (root_at(span), quote!(self));
        let value = quote_spanned!(span=> &#this.#member);
        // `self` keeps the derive's span, so it must not be the argument that an error points at.
        let call = |function: TokenStream| quote_spanned!(span=> { let __field = #value; #function(__field) });
        let items = |kind| {
            let kind = Ident::new(kind, span);
            call(quote_spanned!(span=> #root::__private::#kind::items))
        };
        let text = call(quote_spanned!(span=> ::std::string::ToString::to_string));
        for attr in ours(&field.attrs) {
            errors.keep(attr.parse_nested_meta(|meta| {
                let once =
                    |slot: &mut Option<_>, value: &TokenStream| match slot.replace(value.clone()) {
                        Some(_) => Err(meta.error("another field already has this option")),
                        None => Ok(()),
                    };
                match meta.path.require_ident()?.to_string().as_str() {
                    "roles" => {
                        let read_as = meta.input.peek(token::Paren).then(|| list::<Type>(&meta));
                        let mut read_as = read_as.transpose()?.into_iter().flatten();
                        let (ty, as_enum) = (&field.ty, read_as.next());
                        marked.role_types.push(
                            quote_spanned!(span=> <#ty as #root::__private::RoleField>::Item),
                        );
                        marked
                            .role_types
                            .extend(as_enum.iter().map(|it| quote!(#it)));
                        marked.roles.push((items("RoleField"), as_enum));
                        if read_as.next().is_some() {
                            return Err(meta.error("`roles(..)` takes one enum"));
                        }
                    }
                    "permissions" => marked.permissions.push(items("PermissionField")),
                    "memberships" => once(&mut marked.memberships, &value)?,
                    "scopes" => once(&mut marked.scopes, &value)?,
                    "id" => once(&mut marked.id, &text)?,
                    _ => {
                        let expected = "`roles`, `permissions`, `memberships`, `scopes` or `id`";
                        return Err(meta.error(format!("unknown option; expected {expected}")));
                    }
                }
                Ok(())
            }));
        }
    }
    marked
}

/// The field, so that another type than ours is an error on it.
fn of_type(value: &TokenStream, name: &str) -> TokenStream {
    let (root, name) = (root_at(value.span()), Ident::new(name, value.span()));
    quote_spanned! {value.span()=> {
        let __field = #value;
        let __typed: &#root::#name = __field;
        __typed
    }}
}

/// What `strict` may ask of the type, with no user at hand.
fn possibilities(marked: &Marked) -> TokenStream {
    let root = root();
    let holding = quote!(#root::__private::Holding);
    let (has_permissions, role_types) = (!marked.permissions.is_empty(), &marked.role_types);
    let (has_memberships, has_scopes) = (marked.memberships.is_some(), marked.scopes.is_some());
    quote! {
        fn __could_hold(_holding: #holding, _name: &str) -> bool {
            #(<#role_types as #root::Role>::__could_give(_holding, _name) ||)*
            (#has_permissions && ::core::matches!(_holding, #holding::Permissions))
        }

        fn __could_join() -> bool {
            #has_memberships
        }

        fn __could_have_scopes() -> bool {
            #has_scopes
        }
    }
}

fn expand(input: &DeriveInput, marked: &Marked) -> TokenStream {
    let root = root();
    let private = quote!(#root::__private);
    // A field's roles, each mapped by `read`, which sees it as `role`.
    let roles = |read: TokenStream| -> Vec<_> {
        let each = marked.roles.iter().map(|(items, read_as)| {
            let Some(ty) = read_as else {
                return quote!(#items.map(|role| #read));
            };
            quote!(#items.map(|held| #private::read_as::<#ty, _>(held, |role| #read)))
        });
        each.collect()
    };
    let includes = roles(quote!(#root::Role::includes(role, _name)));
    let grants = roles(quote!(#root::Role::grants(role, _name)));
    let everywhere = roles(quote!(#root::Role::all_tenants(role).to_vec()));
    let permissions = &marked.permissions;
    let lacks_roles = marked.roles.is_empty();
    let lacks_permissions = permissions.is_empty() && marked.roles.iter().all(|it| it.1.is_none());
    let role_fields = marked.roles.iter().map(|(items, _)| items);
    let lacks_permissions = quote!(#lacks_permissions #(&& #private::are_text(#role_fields))*);
    let id = marked.id.iter();
    let memberships = marked
        .memberships
        .iter()
        .map(|it| of_type(it, "Memberships"));
    let scopes = marked.scopes.iter().map(|it| of_type(it, "Scopes"));
    let possibilities = possibilities(marked);

    let (ident, (params, arguments, bounds)) = (&input.ident, input.generics.split_for_impl());
    let user = quote!(#ident #arguments);
    let tenant_user = (marked.memberships.as_ref()).map(
        |_| quote!(#[automatically_derived] impl #params #root::TenantUser for #user #bounds {}),
    );
    let panels = marked.panels.iter().map(|panel| {
        let ask = quote_spanned!(panel.span()=> can_access_panel(*__panel));
        let this = quote_spanned!(panel.span()=> __panel);
        quote! {
            #[automatically_derived]
            impl #root::Panel for #panel {
                type User = #user;

                fn admits(&self, user: &Self::User) -> bool {
                    let #this = self;
                    user.#ask
                }
            }
        }
    });

    quote! {
        #[automatically_derived]
        impl #params #root::Principal for #user #bounds {
            fn has_role(&self, _name: &str) -> bool {
                #(#includes.any(::core::convert::identity) ||)* false
            }

            fn has_permission(&self, _name: &str) -> bool {
                #(#permissions.any(|held| #root::Permission::covers(held, _name)) ||)*
                #(#grants.any(::core::convert::identity) ||)* false
            }

            fn roles_in_all_tenants(&self) -> ::std::vec::Vec<&'static dyn #root::Role> {
                ::core::iter::empty()#(.chain(#everywhere.flatten()))*.collect()
            }

            #(fn memberships(&self) -> ::core::option::Option<&#root::Memberships> {
                ::core::option::Option::Some(#memberships)
            })*

            #(fn audit_id(&self) -> ::core::option::Option<::std::string::String> {
                ::core::option::Option::Some(#id)
            })*

            #(fn token_scopes(&self) -> ::core::option::Option<&#root::Scopes> {
                ::core::option::Option::Some(#scopes)
            })*

            #possibilities

            fn __lacks(&self, holding: #private::Holding) -> bool {
                match holding {
                    #private::Holding::Roles => #lacks_roles,
                    #private::Holding::Permissions => #lacks_permissions,
                }
            }
        }

        #tenant_user
        #(#panels)*
    }
}
