//! ```text
//! struct Article { author_id: i64 }
//! ```
//! gains a schema, a reader for its fields by name, and, out of sight, the argument of `when`:
//! ```text
//! struct ArticleFields { author_id: Field<Article, i64> }
//! ```

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{Generics, parse_quote};

use super::parse::{Member, Subject};
use super::relation::Relation;
use crate::runtime::{option, register, root, root_at};

pub fn subject(subject: &Subject<'_>) -> TokenStream {
    let root = root();
    let private = quote!(#root::__private::subject);
    let Subject { input, members, .. } = subject;
    let ident = &input.ident;
    let handles = format_ident!("{ident}Fields");
    let generics = bounded(subject, &private);
    let (params, args, bounds) = generics.split_for_impl();
    let this = quote!(#ident #args);

    let visible: Vec<_> = members.iter().filter(|member| !member.skip).collect();
    let idents: Vec<_> = visible.iter().map(|member| member.ident).collect();
    let names: Vec<_> = visible.iter().map(|member| &member.name).collect();
    let types = (visible.iter()).map(|member| replace_self(member.ty.to_token_stream(), &this));
    let reads = visible.iter().map(|member| read(member));
    let schema = schema(subject, &this, &private);

    let attribute = |target: TokenStream, record: TokenStream| {
        quote! {
            #[automatically_derived]
            impl #params #private::Attribute for #target #bounds {
                type Value = #this;
                type Fields = #handles #args;

                const __FIELDS: Self::Fields = #handles {
                    #(#idents: #private::field(#names),)*
                    __subject: ::core::marker::PhantomData,
                };
                const __KIND: #private::Kind = #private::Kind::Record(#private::schema_of::<#this>);
                const __MAY_BE_UNLOADED: bool = true;

                fn __node(&self) -> #private::Node<'_> {
                    #private::Node::Record(#record)
                }
            }
        }
    };
    let plain = attribute(this.clone(), quote!(self));
    // A blanket impl for boxes would overlap with the one for scalars.
    let boxed = attribute(quote!(::std::boxed::Box<#this>), quote!(&**self));
    let register = input.generics.params.is_empty().then(|| {
        register(
            "NESTGUARD_SUBJECTS",
            &quote!(#private::Registration),
            &quote!(#private::Registration::of::<#ident>()),
        )
    });

    quote! {
        const _: () = {
            #[doc(hidden)]
            #[allow(dead_code, non_snake_case, private_interfaces, unreachable_pub, unnameable_types, missing_debug_implementations)]
            pub struct #handles #params #bounds {
                #(pub #idents: #root::ability::Field<#this, #types>,)*
                __subject: ::core::marker::PhantomData<fn(#this)>,
            }

            // Not derived, which would ask the same of each type parameter.
            impl #params ::core::marker::Copy for #handles #args #bounds {}
            #[automatically_derived]
            impl #params ::core::clone::Clone for #handles #args #bounds {
                fn clone(&self) -> Self {
                    *self
                }
            }

            #plain
            #boxed

            #[automatically_derived]
            impl #params #root::Subject for #this #bounds {
                const SCHEMA: &'static #private::Schema = #schema;

                #[inline]
                fn __field(&self, __name: &str) -> #private::Node<'_> {
                    match __name {
                        #(#names => #reads,)*
                        _ => #private::Node::Missing,
                    }
                }
            }

            #[automatically_derived]
            impl #params #root::ability::AsSubject for #this #bounds {
                #[inline]
                fn __asked(&self) -> #private::Asked<'_> {
                    #private::Asked::record(self)
                }
            }

            #register
        };
    }
}

fn schema(subject: &Subject<'_>, this: &TokenStream, private: &TokenStream) -> TokenStream {
    let Subject { name, renamed, .. } = subject;
    let members = (subject.members.iter()).map(|member| describe(member, private));
    let table = option(subject.table.as_ref());
    let types = subject.members.iter().filter(|it| !it.skip).map(|it| it.ty);
    let schema = quote!(#private::Schema {
        table: #table,
        may_be_unloaded: false #(| <#types as #private::Attribute>::__MAY_BE_UNLOADED)*,
        name: #name,
        key: #private::NameKey::of(#name),
        renamed: #renamed,
        id: ::core::any::TypeId::of::<Self>,
        members: &[#(#members),*],
    });
    if !subject.input.generics.params.is_empty() {
        return quote!(&#schema);
    }
    // A static has one address, so a check knows its type by comparing pointers.
    let schema = replace_self(schema, this);
    quote!({
        static __SCHEMA: #private::Schema = #schema;
        &__SCHEMA
    })
}

/// A type parameter must be readable only if a field that is not skipped mentions it.
fn bounded(subject: &Subject<'_>, private: &TokenStream) -> Generics {
    fn mentions(tokens: TokenStream, ident: &syn::Ident) -> bool {
        tokens.into_iter().any(|token| match token {
            TokenTree::Ident(found) => found == *ident,
            TokenTree::Group(group) => mentions(group.stream(), ident),
            _ => false,
        })
    }

    let mut generics = subject.input.generics.clone();
    let bounds = &mut generics.make_where_clause().predicates;
    for param in subject.input.generics.type_params() {
        let ident = &param.ident;
        let mut visible = subject.members.iter().filter(|member| !member.skip);
        if visible.any(|member| mentions(member.ty.to_token_stream(), ident)) {
            bounds.push(parse_quote!(#ident: #private::Attribute));
        } else {
            bounds.push(parse_quote!(#ident: 'static));
        }
    }
    for param in subject.input.generics.lifetimes() {
        let lifetime = &param.lifetime;
        bounds.push(parse_quote!(#lifetime: 'static));
    }
    generics
}

/// In the struct of handles `Self` would mean that struct, and in a static nothing.
fn replace_self(tokens: TokenStream, this: &TokenStream) -> TokenStream {
    let replace = |token| match token {
        TokenTree::Ident(ident) if ident == "Self" => this.clone(),
        TokenTree::Group(group) => {
            Group::new(group.delimiter(), replace_self(group.stream(), this)).into_token_stream()
        }
        token => token.into(),
    };
    tokens.into_iter().map(replace).collect()
}

fn read(member: &Member<'_>) -> TokenStream {
    let Member { ident, ty, .. } = member;
    let root = root_at(ty.span());
    let value = quote!(&self.#ident);
    let node =
        quote_spanned!(ty.span()=> <#ty as #root::__private::subject::Attribute>::__node(#value));
    if member.omit_none {
        quote!(#root::__private::subject::omit_null(#node))
    } else {
        node
    }
}

fn describe(member: &Member<'_>, private: &TokenStream) -> TokenStream {
    let Member {
        ty,
        name,
        omit_none,
        ..
    } = member;
    let column = option(member.column.as_ref());
    let kind = option((!member.skip).then(|| quote!(<#ty as #private::Attribute>::__KIND)));
    let relation = option(member.relation.as_ref().map(|it| related(it, ty, private)));
    let ident = member.ident.unraw().to_string();
    quote!(#private::Member { name: #name, ident: #ident, column: #column, omit_none: #omit_none, kind: #kind, relation: #relation })
}

/// With a check, at compile time, that the field can hold it.
fn related(relation: &Relation, ty: &syn::Type, private: &TokenStream) -> TokenStream {
    let (test, holds) = if relation.is_to_many() {
        (
            quote!(is_many_records),
            "a list of subjects, such as `Preload<Vec<Review>>`",
        )
    } else {
        (
            quote!(is_one_record),
            "one subject, such as `Preload<Option<Team>>`",
        )
    };
    let message = format!("a field with `{}` holds {holds}", relation.word);
    let fits = quote!(<#ty as #private::Attribute>::__KIND.#test());
    let check = quote_spanned!(relation.span=> ::core::assert!(#fits, #message););
    let relation = relation.expand(private);
    quote!({ #check #relation })
}
