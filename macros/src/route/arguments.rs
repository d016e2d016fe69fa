//! A handler's arguments, and which of them are records from the path.

use heck::ToSnakeCase;
use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{FnArg, GenericArgument, Pat, PatType, PathArguments, Type};

use crate::runtime::root;

/// A handler's argument, as far as `#[can]` and route binding care.
pub struct Argument {
    pub name: Option<Ident>,
    pub ty: Type,
    /// Its place among the arguments that are loaded from the path, and its parameter's name.
    pub bound: Option<(usize, String)>,
}

impl Argument {
    /// Whether it is like `Option<Model<T>>`, and so is loaded only once the rules have passed.
    pub fn wraps_a_record(&self) -> bool {
        generic(&self.ty).is_some_and(|(wrapper, inner)| {
            (wrapper == "Option" || wrapper == "Result") && record_name(inner).is_some()
        })
    }

    /// The pattern and the type of its extractor.
    pub fn extracted(&self, pattern: &impl ToTokens) -> (TokenStream, TokenStream) {
        let (root, ty) = (root(), &self.ty);
        match &self.bound {
            Some((index, _)) => (
                quote!(#root::__private::Bound(#pattern)),
                quote!(#root::__private::Bound<#ty, #index>),
            ),
            None => (pattern.to_token_stream(), ty.to_token_stream()),
        }
    }
}

pub fn typed<'a>(inputs: impl Iterator<Item = &'a FnArg>) -> syn::Result<Vec<&'a PatType>> {
    let each = inputs.map(|input| match input {
        FnArg::Typed(typed) => match typed.attrs.iter().find(|it| it.path().is_ident("cfg")) {
            Some(cfg) => Err(syn::Error::new_spanned(
                cfg,
                "a guarded handler's argument cannot be conditional; put `#[cfg]` on the handler",
            )),
            None => Ok(typed),
        },
        FnArg::Receiver(receiver) => Err(syn::Error::new_spanned(
            receiver,
            "a method can be a handler only in an `impl` block with `#[controller]`",
        )),
    });
    each.collect()
}

pub fn describe(typed: &[&PatType]) -> Vec<Argument> {
    let mut indices = 0..;
    let each = typed.iter().map(|PatType { pat, ty, .. }| {
        let name = match &**pat {
            Pat::Ident(binding) => Some(binding.ident.clone()),
            _ => None,
        };
        let bound = record_name(ty).and_then(|record| {
            let param = name
                .as_ref()
                .map_or(record, |name| name.unraw().to_string());
            Some((indices.next()?, param.trim_start_matches('_').to_owned()))
        });
        let ty = (**ty).clone();
        Argument { name, ty, bound }
    });
    each.collect()
}

/// For `Model<BlogPost>`, `blog_post`.
pub fn record_name(ty: &Type) -> Option<String> {
    let (_, record) = generic(ty).filter(|(name, _)| *name == "Model")?;
    Some(match record {
        Type::Path(path) => path.path.segments.last()?.ident.to_string().to_snake_case(),
        _ => String::new(),
    })
}

/// For `a::Name<T, ..>`, `Name` and `T`.
pub fn generic(ty: &Type) -> Option<(&Ident, &Type)> {
    let last = match ty {
        Type::Group(group) => return generic(&group.elem),
        Type::Path(path) => path.path.segments.last()?,
        _ => return None,
    };
    let PathArguments::AngleBracketed(generics) = &last.arguments else {
        return None;
    };
    let GenericArgument::Type(first) = generics.args.first()? else {
        return None;
    };
    Some((&last.ident, first))
}
