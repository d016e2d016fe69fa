//! An item, split without parsing it. A handler's body is never looked into: that keeps
//! compilation fast, and an editor working while the body is half written.

use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::{ParseStream, Parser};
use syn::{Signature, Visibility};

use crate::runtime::root;

const FINISHER: &str = "__enroll";

/// The compiler's own attributes that a handler is likely to have.
const INERT: [&str; 10] = [
    "doc",
    "allow",
    "warn",
    "deny",
    "forbid",
    "expect",
    "cfg",
    "inline",
    "must_use",
    "deprecated",
];

pub struct Item {
    /// Each with its `#`.
    attributes: Vec<(TokenTree, Group)>,
    /// From the visibility to the end.
    rest: Vec<TokenTree>,
}

impl Item {
    pub fn split(tokens: TokenStream) -> Self {
        let mut rest: Vec<_> = tokens.into_iter().collect();
        let mut attributes = Vec::new();
        for pair in rest.chunks(2) {
            match pair {
                [pound @ TokenTree::Punct(_), TokenTree::Group(group)] => {
                    attributes.push((pound.clone(), group.clone()));
                }
                _ => break,
            }
        }
        rest.drain(..attributes.len() * 2);
        Self { attributes, rest }
    }

    /// The item with one finishing attribute, last, that holds the earlier entries and these.
    pub fn with_entries(mut self, entries: &TokenStream) -> TokenStream {
        let mut earlier = TokenStream::new();
        self.attributes.retain(|(_, attribute)| {
            let (name, arguments) = name_and_arguments(attribute);
            let ours = name.is_some_and(|name| name == FINISHER);
            if ours {
                earlier.extend(arguments);
            }
            !ours
        });
        let (root, attributes, rest) = (root(), self.attributes(), &self.rest);
        quote!(#attributes #[#root::__private::__enroll(#earlier #entries)] #(#rest)*)
    }

    pub fn has_macro_attribute(&self) -> bool {
        let mut names = self
            .attributes
            .iter()
            .map(|(_, it)| name_and_arguments(it).0);
        names.any(|name| !name.is_some_and(|name| INERT.iter().any(|inert| name == inert)))
    }

    pub fn is_module(&self) -> bool {
        let mut words = self.rest.iter().take(4);
        words.any(|token| matches!(token, TokenTree::Ident(word) if word == "mod"))
    }

    pub fn is_impl(&self) -> bool {
        matches!(self.rest.first(), Some(TokenTree::Ident(word)) if word == "impl")
    }

    /// Each attribute's name, and what is in its parentheses.
    pub fn named_attributes(&self) -> impl Iterator<Item = (Ident, TokenStream)> {
        self.attributes.iter().filter_map(|(_, attribute)| {
            let (name, arguments) = name_and_arguments(attribute);
            Some((name?, arguments))
        })
    }

    /// Removes the attributes with such a name.
    pub fn take_attributes(&mut self, is_wanted: fn(&Ident) -> bool) -> Vec<(Ident, TokenStream)> {
        let taken = self
            .named_attributes()
            .filter(|(name, _)| is_wanted(name))
            .collect();
        (self.attributes)
            .retain(|(_, it)| !name_and_arguments(it).0.is_some_and(|it| is_wanted(&it)));
        taken
    }

    /// Puts an attribute above the first with such a name, if there is one.
    pub fn insert_above(&mut self, is_wanted: fn(&Ident) -> bool, attribute: TokenStream) -> bool {
        let mut names = self
            .attributes
            .iter()
            .map(|(_, it)| name_and_arguments(it).0);
        let Some(index) = names.position(|name| name.is_some_and(|it| is_wanted(&it))) else {
            return false;
        };
        let pound = Punct::new('#', Spacing::Alone).into();
        (self.attributes).insert(index, (pound, Group::new(Delimiter::Bracket, attribute)));
        true
    }

    /// Whether the finishing attribute has an entry of this name.
    pub fn has_entry(&self, entry: &str) -> bool {
        let finishers = self.named_attributes().filter(|(name, _)| name == FINISHER);
        let mut tokens = finishers.flat_map(|(_, entries)| entries);
        tokens.any(|token| matches!(token, TokenTree::Ident(name) if name == entry))
    }

    /// A function's visibility and signature.
    pub fn function(&self) -> Option<(Visibility, Signature)> {
        let parser = |input: ParseStream<'_>| Ok((input.parse()?, input.parse()?));
        parser.parse2(self.head_and_body().0).ok()
    }

    pub fn attributes_named(&self, names: &[&str]) -> TokenStream {
        let is_wanted = |it: &Group| {
            name_and_arguments(it)
                .0
                .is_some_and(|name| names.iter().any(|it| name == it))
        };
        let wanted = self.attributes.iter().filter(|(_, it)| is_wanted(it));
        wanted.map(|(pound, group)| quote!(#pound #group)).collect()
    }

    pub fn attributes(&self) -> TokenStream {
        let attributes = self.attributes.iter();
        attributes
            .map(|(pound, group)| quote!(#pound #group))
            .collect()
    }

    /// What stands between the attributes and the last token, and that token: a function's body.
    pub fn head_and_body(&self) -> (TokenStream, Option<&TokenTree>) {
        match self.rest.split_last() {
            Some((body, head)) => (head.iter().cloned().collect(), Some(body)),
            None => (TokenStream::new(), None),
        }
    }
}

impl ToTokens for Item {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.attributes());
        tokens.extend(self.rest.iter().cloned());
    }
}

/// The last segment of an attribute's path, and what is in its parentheses.
fn name_and_arguments(attribute: &Group) -> (Option<Ident>, TokenStream) {
    let mut name = None;
    for token in attribute.stream() {
        match token {
            TokenTree::Ident(segment) => name = Some(segment),
            // A `$meta` fragment from `macro_rules!`.
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                return name_and_arguments(&group);
            }
            TokenTree::Group(group) => return (name, group.stream()),
            TokenTree::Punct(punct) if punct.as_char() == ':' => {}
            _ => break,
        }
    }
    (name, TokenStream::new())
}
