//! Enrolls the routes of an `impl` block.
//!
//! ```text
//! #[controller("/cats")]              impl Cats {
//! impl Cats {                             async fn show(&self) { .. }
//!     #[get("/{id}")]           =>        fn __nestguard_show(this: &Rc<Self>, config) { .. }
//!     async fn show(&self) { .. }     }
//! }                                   impl HttpServiceFactory for Cats { .. }   // mounts `show`
//! ```
//!
//! The block only tags each method. The method is finished on its own, like any handler, after its
//! other attributes have had their say.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Error, ImplItem, ImplItemFn, ItemImpl, ReceiverKind, Signature, Type, parse_quote};

use super::controller::prefix;
use super::describe::declaration;
use super::item::Item;
use super::parse::Declared;
use super::place::{is_place, is_route_macro};
use super::recognise::{marks_a_handler, name_of, prefix_routes, with_arguments};
use super::{arguments, mount, valid};
use crate::errors::Errors;
use crate::runtime::root;

pub fn expand_block(declared: &Declared, item: Item, errors: &mut Errors) -> TokenStream {
    let tokens = item.into_token_stream();
    let Some(mut block) = errors.keep(syn::parse2::<ItemImpl>(tokens.clone())) else {
        return tokens;
    };
    let known = errors.len();
    let prefix = prefix(declared, errors).unwrap_or_default();
    let name = errors.keep(type_name(&block));
    valid::check(declared, errors);
    let is_sound = errors.len() == known;

    let (mut mounts, mut imports) = (Vec::new(), Vec::new());
    for item in &mut block.items {
        if let ImplItem::Fn(method) = item {
            match name.as_ref().filter(|_| block.trait_.is_none()) {
                Some(name) => mounts.extend(tag(method, name, &prefix, &mut imports, errors)),
                None => drop(take_routes(method, &mut imports)),
            }
        }
    }
    let Some(name) = name else {
        return quote!(#block const _: () = { #(#imports)* };);
    };
    if mounts.is_empty() && is_sound && errors.len() == known {
        errors.push(
            &name,
            "this controller has no route; add a `#[get(..)]` method",
        );
    }

    let (root, config) = (root(), mount::config());
    let declaration = declaration(&name, declared, None, errors);
    let mut generics = block.generics.clone();
    generics
        .make_where_clause()
        .predicates
        .push(parse_quote!(Self: 'static));
    let ((generics, _, bounds), ty) = (generics.split_for_impl(), &block.self_ty);
    quote! {
        const _: () = {
            #(#imports)*
            static __NESTGUARD_CONTROLLER: #root::__private::Declaration = #declaration;

            #block

            impl #generics #root::__private::HttpServiceFactory for #ty #bounds {
                fn register(self, #config: &mut #root::__private::AppService) {
                    let _this = ::std::rc::Rc::new(self);
                    #(#mounts)*
                }
            }
        };
    }
}

fn type_name(block: &ItemImpl) -> syn::Result<Ident> {
    let mut ty = &*block.self_ty;
    while let Type::Group(group) = ty {
        ty = &group.elem;
    }
    let last = match ty {
        Type::Path(ty) if block.trait_.is_none() => ty.path.segments.last(),
        _ => None,
    };
    let message = "a controller is an inherent block of a type of your own: `impl Cats { .. }`";
    last.map(|it| it.ident.clone())
        .ok_or_else(|| Error::new_spanned(ty, message))
}

/// For a route, the statement that mounts it.
fn tag(
    method: &mut ImplItemFn,
    controller: &Ident,
    prefix: &str,
    imports: &mut Vec<TokenStream>,
    errors: &mut Errors,
) -> Option<TokenStream> {
    errors.keep(prefix_routes(&mut method.attrs, prefix))?;
    if !marks_a_handler(&method.attrs) {
        return None;
    }
    let is_utoipa = |it: &syn::Attribute| {
        it.path()
            .segments
            .first()
            .is_some_and(|it| it.ident == "utoipa")
    };
    if let Some(utoipa) = method.attrs.extract_if(.., |it| is_utoipa(it)).next() {
        let message =
            "utoipa cannot describe a method; put this on a free function of the same name";
        errors.push(utoipa, message);
    }
    let (root, places) = (root(), take_routes(method, imports));
    (method.attrs)
        .push(parse_quote!(#[#root::__private::__enroll(method_of(#controller) #places)]));
    let conditions = method.attrs.iter().filter(|it| it.path().is_ident("cfg"));
    let (mounter, config) = (mounter(&method.sig.ident), mount::config());
    Some(quote!(#(#conditions)* Self::#mounter(&_this, #config);))
}

/// Turns route attributes into entries, since actix's cannot stand on a method.
fn take_routes(method: &mut ImplItemFn, imports: &mut Vec<TokenStream>) -> TokenStream {
    let is_route = |it: &mut syn::Attribute| name_of(it).is_some_and(is_route_macro);
    let routes: Vec<_> = method.attrs.extract_if(.., is_route).collect();
    // Their imports must not look unused. Those below `#[routes]` need none.
    for route in &routes {
        let path = route.path();
        imports.push(quote!(#[allow(unused_imports)] use #path as _;));
        if !name_of(route).is_some_and(is_place) {
            break;
        }
    }
    let places = with_arguments(&routes).filter(|(name, _)| is_place(name));
    places
        .map(|(name, arguments)| quote!(at(#name(#arguments))))
        .collect()
}

fn mounter(method: &Ident) -> Ident {
    format_ident!("__nestguard_{}", method, span = Span::call_site())
}

pub fn expand_method(declared: &Declared, item: &Item, errors: &mut Errors) -> TokenStream {
    let Some((_, signature)) = item.function() else {
        return item.to_token_stream();
    };
    let body = mounting(declared, &signature, errors);
    let (root, config, mounter) = (root(), mount::config(), mounter(&signature.ident));
    // A handler's shape is fixed, so these lints would have no remedy.
    quote! {
        #[allow(clippy::unused_self, clippy::unused_async)]
        #item

        fn #mounter(_this: &::std::rc::Rc<Self>, #config: &mut #root::__private::AppService)
        where
            Self: 'static,
        {
            #body
        }
    }
}

fn mounting(
    declared: &Declared,
    signature: &Signature,
    errors: &mut Errors,
) -> Option<TokenStream> {
    errors.keep(check(declared, signature))?;
    let typed = errors.keep(arguments::typed(signature.inputs.iter().skip(1)))?;
    valid::check(declared, errors);
    let (name, arguments) = (&signature.ident, arguments::describe(&typed));
    let endpoint = mount::endpoint(&declaration(name, declared, Some(&arguments), errors));

    let values: Vec<_> = (0..arguments.len())
        .map(|index| format_ident!("__{index}"))
        .collect();
    let slots = arguments
        .iter()
        .zip(&values)
        .map(|(argument, value)| argument.extracted(value));
    let (patterns, extractors): (Vec<_>, Vec<_>) = slots.unzip();
    let root = root();
    let (this, request) = (quote!(_this), quote!(__request));
    let call = quote_spanned!(signature.output.span()=> Self::#name(&#this, #(#values),*).await);
    let route = quote!({
        let #this = ::std::rc::Rc::clone(#this);
        __ENDPOINT.route_with(
            async move |(#(#patterns,)*): (#(#extractors,)*), #request: &#root::__private::HttpRequest| {
                #root::__private::respond(#call, #request)
            },
        )
    });
    let mounts = mount::statements(declared, name, &route);
    Some(quote!(#endpoint #mounts))
}

fn check(declared: &Declared, signature: &Signature) -> syn::Result<()> {
    let at_name = |message| Err(Error::new(signature.ident.span(), message));
    let Some(receiver) = signature.receiver() else {
        return at_name("a controller's handler takes `&self`");
    };
    if !matches!(receiver.kind, ReceiverKind::Reference(.., None)) {
        let message = "a controller is shared by all requests, so its handlers take `&self`";
        Err(Error::new_spanned(receiver, message))
    } else if declared.places.is_none() {
        at_name(
            "with no route attribute this is not a route, and its rules would never run; add one such as `#[get(..)]`",
        )
    } else if signature.asyncness.is_none() {
        at_name("a controller's handler is an `async fn`")
    } else if signature.generics.type_params().next().is_some() {
        at_name("a controller's handler cannot be generic; put the parameter on the controller")
    } else {
        Ok(())
    }
}
