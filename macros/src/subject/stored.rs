//! How a database holds an enum's variants, as far as the enum's attributes tell.

use heck::{
    ToKebabCase, ToLowerCamelCase, ToShoutyKebabCase, ToShoutySnakeCase, ToSnakeCase, ToTitleCase,
    ToUpperCamelCase,
};
use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Attribute, DeriveInput, Expr, ExprLit, ExprUnary, Lit, UnOp, Variant};

use super::attr::{foreign, foreign_text, foreign_value};
use super::case::Case;
use crate::errors::Errors;
use crate::runtime::root;

/// A variant, with what `#[subject(..)]` and serde say of it.
pub struct Named<'a> {
    pub variant: &'a Variant,
    pub name: String,
    pub stored: Option<Expr>,
}

#[derive(PartialEq)]
enum Spelling {
    Text(String),
    /// As written.
    Number(String),
    Discriminant,
}

/// For each variant, a list of the runtime's `Spelling`s.
pub fn spellings(
    input: &DeriveInput,
    case: Option<Case>,
    all: &[Named<'_>],
    errors: &mut Errors,
) -> Vec<TokenStream> {
    let told: Vec<_> = all.iter().map(|it| told(input, case, it, errors)).collect();
    let mut seen = Vec::new();
    let each = all.iter().zip(&told).map(|(named, told_of_it)| {
        let guessed;
        let own = if let Some(spelling) = told_of_it {
            std::slice::from_ref(spelling)
        } else {
            guessed = guesses(input, named, all, &told);
            &guessed
        };
        let ident = &named.variant.ident;
        let tokens: Vec<_> = own.iter().map(|it| it.tokens(ident)).collect();
        let first = tokens.first().map(ToString::to_string);
        if told_of_it.is_some() && seen.contains(&first) {
            errors.push(ident, "another variant is already stored like this one");
        }
        seen.push(first);
        quote!(&[#(#tokens),*])
    });
    each.collect()
}

fn told(
    input: &DeriveInput,
    case: Option<Case>,
    named: &Named<'_>,
    errors: &mut Errors,
) -> Option<Spelling> {
    let (outer, attrs, rust) = (&input.attrs, &named.variant.attrs, rust_name(named));
    if let Some(value) = &named.stored {
        let spelling = literal(value);
        if spelling.is_none() {
            errors.push(value, "expected a string or an integer");
        }
        return spelling;
    }
    let has = |name| is_described_by(outer, name) || is_described_by(attrs, name);
    let text = |attrs, name, key| foreign_text(attrs, name, key);
    if let Some(case) = case {
        Some(Spelling::Text(case.variant(&rust)))
    } else if has("sea_orm") {
        let value = |key| {
            foreign_value(attrs, "sea_orm", key)
                .as_ref()
                .and_then(literal)
        };
        let style =
            text(attrs, "sea_orm", "rename").or_else(|| text(outer, "sea_orm", "rename_all"));
        let renamed = || {
            style.map_or(Spelling::Discriminant, |it| {
                Spelling::Text(restyled(&rust, &it))
            })
        };
        Some(
            value("string_value")
                .or_else(|| value("num_value"))
                .unwrap_or_else(renamed),
        )
    } else if has("sqlx") && is_numbered(outer) {
        Some(Spelling::Discriminant)
    } else if has("sqlx") {
        let renamed = || Some(restyled(&rust, &text(outer, "sqlx", "rename_all")?));
        Some(Spelling::Text(
            text(attrs, "sqlx", "rename")
                .or_else(renamed)
                .unwrap_or_else(|| rust.clone()),
        ))
    } else {
        None
    }
}

/// A derive cannot see the derives beside it, so `sqlx::Type` may be there with no attribute. Each
/// spelling that can only mean this variant counts.
fn guesses(
    input: &DeriveInput,
    named: &Named<'_>,
    all: &[Named<'_>],
    told: &[Option<Spelling>],
) -> Vec<Spelling> {
    let is_free = |text: &String| !told.contains(&Some(Spelling::Text(text.clone())));
    let rust = Some(rust_name(named)).filter(|rust| all.iter().all(|it| it.name != *rust));
    let texts = [named.name.clone()].into_iter().chain(rust).filter(is_free);
    let has_numeric_name = all.iter().any(|it| it.name.parse::<i128>().is_ok());
    let is_number =
        is_numbered(&input.attrs) && !has_numeric_name && told.iter().all(Option::is_none);
    texts
        .map(Spelling::Text)
        .chain(is_number.then_some(Spelling::Discriminant))
        .collect()
}

fn rust_name(named: &Named<'_>) -> String {
    named.variant.ident.unraw().to_string()
}

fn is_described_by(attrs: &[Attribute], name: &str) -> bool {
    attrs.iter().any(|attr| attr.path().is_ident(name))
}

fn is_numbered(attrs: &[Attribute]) -> bool {
    let is_integer = |name: String| name.starts_with(['i', 'u']);
    foreign(attrs, "repr").any(|it| is_integer(it.path().to_token_stream().to_string()))
}

fn literal(value: &Expr) -> Option<Spelling> {
    match value {
        Expr::Lit(ExprLit {
            lit: Lit::Str(text),
            ..
        }) => Some(Spelling::Text(text.value())),
        Expr::Lit(ExprLit {
            lit: Lit::Int(number),
            ..
        }) => Some(Spelling::Number(number.base10_digits().to_owned())),
        Expr::Unary(ExprUnary {
            op: UnOp::Neg(_),
            expr,
            ..
        }) => match literal(expr)? {
            Spelling::Number(digits) => Some(Spelling::Number(format!("-{digits}"))),
            _ => None,
        },
        _ => None,
    }
}

/// sqlx and SeaORM both use heck, which differs from serde on names such as `HTTPError`.
fn restyled(name: &str, style: &str) -> String {
    match style {
        "lowercase" => name.to_lowercase(),
        "UPPERCASE" => name.to_uppercase(),
        "snake_case" | "snek_case" => name.to_snake_case(),
        "SCREAMING_SNAKE_CASE" | "shouty_snake_case" | "shouty_snek_case" => {
            name.to_shouty_snake_case()
        }
        "kebab-case" | "kebab_case" => name.to_kebab_case(),
        "SCREAMING-KEBAB-CASE" => name.to_shouty_kebab_case(),
        "camelCase" | "mixed_case" => name.to_lower_camel_case(),
        "PascalCase" | "camel_case" => name.to_upper_camel_case(),
        "title_case" => name.to_title_case(),
        // Rows in a style that we do not know are then not recognised, and so never listed.
        _ => name.to_owned(),
    }
}

impl Spelling {
    fn tokens(&self, variant: &syn::Ident) -> TokenStream {
        let root = root();
        let spelling = quote!(#root::__private::subject::Spelling);
        match self {
            Self::Text(text) => quote!(#spelling::Text(#text)),
            Self::Number(digits) => {
                let number: TokenStream = digits.parse().unwrap_or_default();
                quote!(#spelling::Number(#number))
            }
            Self::Discriminant => {
                quote!(#spelling::Number(Self::#variant as ::core::primitive::i128))
            }
        }
    }
}
