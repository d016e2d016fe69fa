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
    let last = |ty: &Type| match ty {
        Type::Path(path) => path.path.segments.last().cloned(),
        _ => None,
    };
    if let Type::Group(group) = ty {
        return record_name(&group.elem);
    }
    let model = last(ty).filter(|segment| segment.ident == "Model")?;
    let PathArguments::AngleBracketed(generics) = &model.arguments else {
        return None;
    };
    let GenericArgument::Type(record) = generics.args.first()? else {
        return None;
    };
    Some(last(record).map_or_else(String::new, |it| it.ident.to_string().to_snake_case()))
}
