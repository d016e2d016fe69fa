//! The struct under `#[derive(Subject)]`, read and checked.

use syn::ext::IdentExt;
use syn::{Data, DataStruct, DeriveInput, Fields, Ident, LitStr, Type};

use super::attr::{Options, foreign_text};
use super::case::Case;
use super::relation::Relation;
use crate::errors::Errors;

pub struct Subject<'a> {
    pub input: &'a DeriveInput,
    pub name: String,
    pub renamed: bool,
    pub table: Option<String>,
    pub members: Vec<Member<'a>>,
}

pub struct Member<'a> {
    pub ident: &'a Ident,
    pub ty: &'a Type,
    pub name: String,
    pub column: Option<String>,
    pub relation: Option<Relation>,
    pub omit_none: bool,
    pub skip: bool,
}

impl<'a> Subject<'a> {
    pub fn new(input: &'a DeriveInput, errors: &mut Errors) -> Self {
        let options = Options::parse(
            &input.attrs,
            "subject",
            &["rename", "rename_all", "table"],
            errors,
        );
        let rename = options.rename.clone();
        let of_orm = || foreign_text(&input.attrs, "sea_orm", "table_name");
        let table = options.table.as_ref().map(LitStr::value).or_else(of_orm);
        if let Some(name) = rename.as_ref().filter(|name| name.value() == "all") {
            errors.push(name, "`all` stands for every subject; choose another name");
        }
        if let Some(lifetime) = input.generics.lifetimes().next() {
            errors.push(lifetime, "a subject cannot borrow; use owned fields");
        }
        let case = options.or_serde(&input.attrs).rename_all;

        let mut members = Vec::<Member<'_>>::new();
        match &input.data {
            Data::Struct(DataStruct {
                fields: fields @ (Fields::Named(_) | Fields::Unit),
                ..
            }) => {
                for field in fields {
                    let member = Member::new(field, case, &members, errors);
                    members.extend(member);
                }
            }
            _ => errors.push(
                &input.ident,
                "a subject is a struct with named fields; for a unit enum or a newtype that is a \
                 field of one, derive `nestguard::ability::Scalar`",
            ),
        }
        Self {
            input,
            table,
            renamed: rename.is_some(),
            name: rename.map_or_else(|| input.ident.unraw().to_string(), |name| name.value()),
            members,
        }
    }
}

impl<'a> Member<'a> {
    fn new(
        field: &'a syn::Field,
        case: Option<Case>,
        earlier: &[Self],
        errors: &mut Errors,
    ) -> Option<Self> {
        const KEYS: &[&str] = &["rename", "column", "no_column", "omit_none", "skip"];
        let ident = field.ident.as_ref()?;
        let keys = [KEYS, &Relation::WORDS].concat();
        let options = Options::parse(&field.attrs, "subject", &keys, errors).or_serde(&field.attrs);
        let own = ident.unraw().to_string();
        let name = match (&options.rename, case) {
            (Some(name), _) => name.value(),
            (None, Some(case)) => case.field(&own),
            (None, None) => own.clone(),
        };

        let guilty = (options.rename.clone()).unwrap_or_else(|| LitStr::new("", ident.span()));
        let unreadable = name.is_empty() || name.contains(['.', '*']) || name.starts_with('$');
        if unreadable && !options.skip {
            let fix = "give it another with `#[subject(rename = \"..\")]`";
            errors.push(guilty, format!("rules cannot use the name {name:?}; {fix}"));
        } else if earlier.iter().any(|other| other.name == name) {
            errors.push(guilty, format!("another field is already named {name:?}"));
        }
        if let (Some(column), true) = (&options.column, options.no_column) {
            errors.push(column, "a field with `no_column` cannot have a `column`");
        }
        let relation = options.relation.filter(|it| {
            let conflicts = options.skip || options.no_column || options.column.is_some();
            if conflicts {
                errors.push(
                    LitStr::new("", it.span),
                    "a relation cannot have `skip`, `column` or `no_column`",
                );
            }
            !conflicts
        });

        let of_orm = || foreign_text(&field.attrs, "sea_orm", "column_name");
        let column = (options.column.map(|it| it.value()))
            .or_else(of_orm)
            .unwrap_or(own);
        Some(Self {
            ident,
            ty: &field.ty,
            name,
            column: (!options.no_column).then_some(column),
            relation,
            omit_none: options.omit_none,
            skip: options.skip,
        })
    }
}
