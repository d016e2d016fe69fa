//! `#[policy(Model)]`. The `impl` block stays as written; each method is listed by name.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::ext::IdentExt;
use syn::{ImplItem, ImplItemFn, ItemImpl, ReceiverKind, ReturnType, Type};

use crate::errors::Errors;
use crate::runtime::{register, root};

pub fn expand(model: TokenStream, item: &TokenStream) -> TokenStream {
    let mut errors = Errors::default();
    let wiring = errors.keep(parse(model, item));
    let wiring = wiring.map(|(model, block)| wire(&model, &block, &mut errors));
    // The gate fixes each method's shape, so these lints would have no remedy.
    errors.beside(&quote! {
        #[allow(clippy::unused_self, clippy::trivially_copy_pass_by_ref)]
        #item
        #wiring
    })
}

fn parse(model: TokenStream, item: &TokenStream) -> syn::Result<(Type, ItemImpl)> {
    let here = |message| syn::Error::new(proc_macro2::Span::call_site(), message);
    let block = syn::parse2::<ItemImpl>(item.clone()).ok();
    let block = (block.filter(|block| block.trait_.is_none()))
        .ok_or_else(|| here("`#[policy]` goes on an inherent block: `impl PostPolicy { .. }`"))?;
    if !block.generics.params.is_empty() {
        let message = "a policy cannot be generic; hold a trait object instead";
        return Err(syn::Error::new_spanned(&block.generics, message));
    }
    if model.is_empty() {
        return Err(here("`#[policy]` needs its model, as in `#[policy(Post)]`"));
    }
    let one = |error: syn::Error| {
        syn::Error::new(error.span(), "expected one model, as in `#[policy(Post)]`")
    };
    Ok((syn::parse2(model).map_err(one)?, block))
}

fn wire(model: &Type, block: &ItemImpl, errors: &mut Errors) -> TokenStream {
    let root = root();
    let private = quote!(#root::__private);
    let policy = &block.self_ty;
    let methods = block.items.iter().filter_map(|item| match item {
        ImplItem::Fn(method) => list(method, errors),
        // What it expands to cannot be seen from here, so its methods would never be asked.
        ImplItem::Macro(call) => {
            let message = "`#[policy]` cannot see the methods that a macro writes; write them out, \
                           or let the macro write the whole block";
            errors.push(&call.mac.path, message);
            None
        }
        _ => None,
    });
    let discovered = quote!(#private::Discovered {
        module: ::core::module_path!(),
        policy: #private::TypeInfo::of::<#policy>(),
        create: || {
            use #private::Create as _;
            (&#private::Probe::<#policy>::NEW).create()
        },
    });
    let entry = register(
        "NESTGUARD_POLICIES",
        &quote!(#private::Discovered),
        &discovered,
    );
    quote! {
        #[automatically_derived]
        impl #root::Policy for #policy {
            type Model = #model;

            fn __describe(_methods: &mut #private::Methods) {
                #(#methods)*
            }
        }

        #entry
    }
}

fn list(method: &ImplItemFn, errors: &mut Errors) -> Option<TokenStream> {
    let name = &method.sig.ident;
    let Some(receiver) = method.sig.receiver() else {
        // Skipped in silence, a method that forgot `&self` would leave its question to others.
        if !returns_self(&method.sig.output) {
            let message = "a policy's method takes `&self`; put helpers in another `impl` block";
            errors.push(name, message);
        }
        return None;
    };
    if let ReceiverKind::Value | ReceiverKind::Reference(.., Some(_)) = receiver.kind {
        let message = "a policy is shared by all requests, so its methods take `&self`";
        errors.push(receiver, message);
        return None;
    }
    if let Some(parameter) = method.sig.generics.type_params().next() {
        let message = "a policy's method cannot be generic; put helpers in another `impl` block";
        errors.push(&parameter.ident, message);
        return None;
    }
    let conditions = method.attrs.iter().filter(|it| it.path().is_ident("cfg"));
    let function = quote_spanned!(name.span()=> Self::#name);
    Some(match name.unraw().to_string().as_str() {
        "before" => quote!(#(#conditions)* _methods.before(#function);),
        text => quote!(#(#conditions)* _methods.method(#text, #function);),
    })
}

fn returns_self(output: &ReturnType) -> bool {
    quote!(#output)
        .into_iter()
        .any(|token| token.to_string() == "Self")
}
