//! Reads `#[subject(..)]` and `#[action(..)]`, and what `#[serde(..)]` says about the same names.

use syn::ext::IdentExt;
use syn::meta::ParseNestedMeta;
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, ExprLit, Lit, LitStr, Meta, Token};

use super::case::Case;
use super::relation::Relation;
use crate::errors::Errors;

#[derive(Default)]
pub struct Options {
    pub rename: Option<LitStr>,
    pub rename_all: Option<Case>,
    pub stored: Option<Expr>,
    pub stored_all: Option<Case>,
    pub column: Option<LitStr>,
    pub table: Option<LitStr>,
    pub relation: Option<Relation>,
    pub no_column: bool,
    pub omit_none: bool,
    pub skip: bool,
}

impl Options {
    /// Reads the attributes called `name`, in which only the keys in `allowed` may stand.
    pub fn parse(attrs: &[Attribute], name: &str, allowed: &[&str], errors: &mut Errors) -> Self {
        let mut options = Self::default();
        let mut seen = Vec::new();
        for attr in attrs.iter().filter(|attr| attr.path().is_ident(name)) {
            let parsed = attr.parse_nested_meta(|meta| {
                let Some(key) = allowed.iter().find(|key| meta.path.is_ident(key)) else {
                    return Err(meta.error(match allowed {
                        [] => format!("`#[{name}]` has no options here"),
                        _ => format!("unknown option; expected `{}`", allowed.join("`, `")),
                    }));
                };
                if seen.contains(key) {
                    return Err(meta.error(format!("`{key}` is given twice")));
                }
                seen.push(key);
                options.set(key, &meta)
            });
            errors.keep(parsed);
        }
        options
    }

    fn set(&mut self, key: &str, meta: &ParseNestedMeta<'_>) -> syn::Result<()> {
        let text = || {
            let text: LitStr = meta.value()?.parse()?;
            if text.value().is_empty() {
                return Err(syn::Error::new(text.span(), "a name cannot be empty"));
            }
            Ok(text)
        };
        if let Some(word) = Relation::WORDS.into_iter().find(|it| *it == key) {
            return match self.relation.replace(Relation::parse(word, meta)?) {
                Some(_) => Err(syn::Error::new_spanned(
                    &meta.path,
                    "a field has one relation",
                )),
                None => Ok(()),
            };
        }
        match key {
            "table" => self.table = Some(text()?),
            "rename" => self.rename = Some(text()?),
            "rename_all" => self.rename_all = Some(Case::parse(&text()?)?),
            "stored" => self.stored = Some(meta.value()?.parse()?),
            "stored_all" => self.stored_all = Some(Case::parse(&text()?)?),
            "column" => self.column = Some(text()?),
            "no_column" => self.no_column = true,
            "omit_none" => self.omit_none = true,
            _ => self.skip = true,
        }
        Ok(())
    }

    /// Fills the gaps from serde, since a browser checks exported rules against serde's output.
    /// Mistakes in those attributes are serde's to report.
    pub fn or_serde(mut self, attrs: &[Attribute]) -> Self {
        for meta in foreign(attrs, "serde") {
            let (key, Some(text)) = (meta.path(), serialized(&meta)) else {
                continue;
            };
            if key.is_ident("rename") {
                self.rename.get_or_insert(text);
            } else if key.is_ident("rename_all") {
                self.rename_all = self.rename_all.or(Case::parse(&text).ok());
            } else if key.is_ident("skip_serializing_if") {
                self.omit_none |= text.value().ends_with("Option::is_none");
            }
        }
        self
    }
}

/// The entries of another derive's attributes. Their mistakes are that derive's to report.
pub fn foreign<'a>(attrs: &'a [Attribute], name: &'a str) -> impl Iterator<Item = Meta> + 'a {
    let named = attrs.iter().filter(move |attr| attr.path().is_ident(name));
    named.flat_map(|attr| entries(&attr.meta))
}

/// The value in `#[name(key = value)]`.
pub fn foreign_value(attrs: &[Attribute], name: &str, key: &str) -> Option<Expr> {
    foreign(attrs, name).find_map(|meta| match meta {
        Meta::NameValue(pair) if pair.path.is_ident(key) => Some(pair.value),
        _ => None,
    })
}

/// The same, if it is a string or a bare name.
pub fn foreign_text(attrs: &[Attribute], name: &str, key: &str) -> Option<String> {
    match foreign_value(attrs, name, key)? {
        Expr::Lit(ExprLit {
            lit: Lit::Str(text),
            ..
        }) => Some(text.value()),
        Expr::Path(name) => name.path.get_ident().map(|it| it.unraw().to_string()),
        _ => None,
    }
}

fn entries(meta: &Meta) -> Punctuated<Meta, Token![,]> {
    let parsed =
        (meta.require_list()).and_then(|l| l.parse_args_with(Punctuated::parse_terminated));
    parsed.unwrap_or_default()
}

/// The string in `key = ".."` or `key(serialize = "..")`.
fn serialized(meta: &Meta) -> Option<LitStr> {
    match meta {
        Meta::NameValue(pair) => match &pair.value {
            Expr::Lit(ExprLit {
                lit: Lit::Str(text),
                ..
            }) => Some(text.clone()),
            _ => None,
        },
        _ => (entries(meta).iter())
            .find(|inner| inner.path().is_ident("serialize"))
            .and_then(serialized),
    }
}
