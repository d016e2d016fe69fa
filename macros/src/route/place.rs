//! Reads a route attribute, such as `get("/cats", name = "cats")`, as actix's macros do.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Expr, ExprLit, Lit, LitStr, MetaNameValue, Token};

use crate::runtime::root;

const METHODS: [&str; 10] = [
    "get", "post", "put", "patch", "delete", "head", "options", "connect", "trace", "query",
];

/// Whether an attribute of this name gives a handler a path.
pub fn is_place(name: &Ident) -> bool {
    name == "route" || METHODS.iter().any(|method| name == method)
}

/// The same, or `routes`.
pub fn is_route_macro(name: &Ident) -> bool {
    is_place(name) || name == "routes"
}

/// Where one attribute mounts a handler.
pub struct Place {
    path: LitStr,
    methods: Vec<String>,
    name: Option<LitStr>,
    conditional: bool,
    /// Calls on the `Resource`, in the order written.
    pub options: Vec<TokenStream>,
}

impl Place {
    pub fn parse(attribute: &Ident, arguments: TokenStream) -> syn::Result<Self> {
        let parser = |input: ParseStream<'_>| {
            let usage = format!("expected a path, as in `#[{attribute}(\"/cats/{{id}}\")]`");
            let span = if input.is_empty() {
                attribute.span()
            } else {
                input.span()
            };
            let path: LitStr = input.parse().map_err(|_| Error::new(span, usage))?;
            let text = path.value();
            if text.matches('{').count() > text.matches('}').count() {
                return Err(Error::new(
                    path.span(),
                    "a parameter of this path has no closing `}`",
                ));
            }
            let own = (attribute != "route").then(|| attribute.to_string().to_uppercase());
            let mut place = Self {
                path,
                methods: own.into_iter().collect(),
                name: None,
                conditional: false,
                options: Vec::new(),
            };
            while input.parse::<Option<Token![,]>>()?.is_some() && !input.is_empty() {
                if input.peek(LitStr) {
                    return Err(
                        input.error("a route has one path; write the attribute once for each")
                    );
                }
                place.add(attribute, input.parse()?)?;
            }
            if place.methods.is_empty() {
                let message = "`#[route]` needs a method, as in `method = \"GET\"`";
                return Err(Error::new(attribute.span(), message));
            }
            Ok(place)
        };
        parser.parse2(arguments)
    }

    fn add(&mut self, attribute: &Ident, option: MetaNameValue) -> syn::Result<()> {
        let key = option
            .path
            .get_ident()
            .map(Ident::to_string)
            .unwrap_or_default();
        let value = ungrouped(option.value);
        let text = || match &value {
            Expr::Lit(ExprLit {
                lit: Lit::Str(text),
                ..
            }) => Ok(text.clone()),
            other => Err(Error::new_spanned(other, format!("`{key}` takes a string"))),
        };
        let root = root();
        match key.as_str() {
            "name" => self.name = Some(text()?),
            "method" if attribute == "route" => self.add_method(&text()?)?,
            "method" => {
                let message = "this attribute has its method; for several, use `#[route]`";
                return Err(Error::new_spanned(option.path, message));
            }
            "guard" => {
                let function: syn::Path = text()?.parse()?;
                self.options
                    .push(quote!(guard(#root::__private::fn_guard(#function))));
            }
            "guard_obj" if text().is_ok() => {
                return Err(Error::new_spanned(
                    value,
                    "`guard_obj` takes a value, with no quotes",
                ));
            }
            "guard_obj" => self.options.push(quote!(guard(#value))),
            "app_data" => self.options.push(quote!(app_data(#value))),
            "wrap" => {
                let middleware: Expr = text()?.parse()?;
                self.options.push(quote!(wrap(#middleware)));
            }
            _ => {
                let message = "unknown option; expected `name`, `guard`, `guard_obj`, `wrap`, \
                               `app_data` or `method`";
                return Err(Error::new_spanned(option.path, message));
            }
        }
        self.conditional |= key.starts_with("guard");
        Ok(())
    }

    fn add_method(&mut self, method: &LitStr) -> syn::Result<()> {
        let name = method.value();
        if name.is_empty() || !name.chars().all(|it| it.is_ascii_uppercase()) {
            return Err(Error::new(
                method.span(),
                "a method is written in capitals, as in `\"GET\"`",
            ));
        }
        if self.methods.contains(&name) {
            return Err(Error::new(
                method.span(),
                "this method is named twice; remove one",
            ));
        }
        self.methods.push(name);
        Ok(())
    }

    /// The runtime's `At`.
    pub fn at(&self, function: &Ident) -> TokenStream {
        let Self {
            path,
            methods,
            conditional,
            ..
        } = self;
        let name = self
            .name
            .as_ref()
            .map_or_else(|| function.to_string(), LitStr::value);
        let root = root();
        quote! {
            #root::__private::At { path: #path, methods: &[#(#methods),*], name: #name, conditional: #conditional }
        }
    }

    /// The `At`s of a function's route attributes, which may be actix's. `None` unless there are
    /// some and all can be read: whoever owns them reports their mistakes.
    pub fn all_of(
        attributes: impl Iterator<Item = (Ident, TokenStream)>,
        function: &Ident,
    ) -> Option<TokenStream> {
        let places = attributes.filter(|(name, _)| is_place(name));
        let places =
            places.map(|(name, arguments)| Some(Self::parse(&name, arguments).ok()?.at(function)));
        let places: Vec<_> = places.collect::<Option<_>>()?;
        (!places.is_empty()).then(|| quote!(&[#(#places),*]))
    }
}

/// `macro_rules!` wraps a fragment in an invisible group.
pub fn ungrouped(expr: Expr) -> Expr {
    match expr {
        Expr::Group(group) => ungrouped(*group.expr),
        other => other,
    }
}
