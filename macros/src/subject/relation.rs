//! `belongs_to(..)` and its kin, in a field's `#[subject(..)]`.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::LitStr;
use syn::meta::ParseNestedMeta;
use syn::spanned::Spanned;

pub struct Relation {
    pub word: &'static str,
    pub span: Span,
    given: Vec<(&'static str, String)>,
}

impl Relation {
    pub const WORDS: [&str; 4] = ["belongs_to", "has_one", "has_many", "many_to_many"];

    pub fn parse(word: &'static str, meta: &ParseNestedMeta<'_>) -> syn::Result<Self> {
        let (needed, optional): (&[_], &[_]) = match word {
            "belongs_to" => (&["table", "key"], &["references"]),
            "many_to_many" => (
                &["table", "through", "foreign_key", "other_key"],
                &["key", "references"],
            ),
            _ => (&["table", "foreign_key"], &["key"]),
        };
        let mut given = Vec::new();
        meta.parse_nested_meta(|inner| {
            let known = [needed, optional].concat();
            let Some(key) = known.iter().find(|it| inner.path.is_ident(it)) else {
                return Err(
                    inner.error(format!("unknown option; expected `{}`", known.join("`, `")))
                );
            };
            let name: LitStr = inner.value()?.parse()?;
            if name.value().is_empty() || given.iter().any(|(it, _)| it == key) {
                return Err(inner.error(format!("`{key}` takes one name")));
            }
            given.push((*key, name.value()));
            Ok(())
        })?;
        let span = meta.path.span();
        match needed
            .iter()
            .find(|key| given.iter().all(|(it, _)| it != *key))
        {
            Some(key) => Err(syn::Error::new(
                span,
                format!("`{word}` needs `{key} = \"..\"`"),
            )),
            None => Ok(Self { word, span, given }),
        }
    }

    pub fn is_to_many(&self) -> bool {
        self.word.ends_with("many")
    }

    /// The runtime's description of it. A key that is not given is `id`.
    pub fn expand(&self, private: &TokenStream) -> TokenStream {
        let get = |key| {
            self.given
                .iter()
                .find(|it| it.0 == key)
                .map_or("id", |it| &it.1)
        };
        let [table, key, references, foreign_key, through, other_key] = [
            "table",
            "key",
            "references",
            "foreign_key",
            "through",
            "other_key",
        ]
        .map(get);
        let theirs = if self.word.starts_with("has") {
            foreign_key
        } else {
            references
        };
        let link = if self.word == "many_to_many" {
            quote!(Some(#private::Link { table: #through, own_key: #foreign_key, their_key: #other_key }))
        } else {
            quote!(None)
        };
        quote!(#private::Relation {
            table: #table, own_key: #key, their_key: #theirs, through: ::core::option::Option::#link,
        })
    }
}
