//! Names from the command line, checked so that they are safe in Rust source and in a file name.

use std::fmt;
use std::str::FromStr;

use heck::ToSnakeCase;

/// The name of the new type.
#[derive(Clone)]
pub struct PolicyName(String);

impl PolicyName {
    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn module(&self) -> String {
        self.0.to_snake_case()
    }
}

impl FromStr for PolicyName {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        // ASCII, because rustc loads no module from a file with any other name.
        let camel_case = text.starts_with(|c: char| c.is_ascii_uppercase())
            && text.chars().all(|c| c.is_ascii_alphanumeric());
        if !camel_case {
            return Err("expected a type name in UpperCamelCase, such as PostPolicy".into());
        }
        let name = Self(text.to_owned());
        let module = name.module();
        if !is_identifier(&module) {
            return Err(format!("`{module}` cannot name a module; try {text}Policy"));
        }
        Ok(name)
    }
}

/// An existing type, as a `use` line names it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct TypePath {
    module: String,
    name: String,
}

impl TypePath {
    pub fn name(&self) -> &str {
        &self.name
    }
}

impl FromStr for TypePath {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let (module, name) = text.rsplit_once("::").unwrap_or(("crate", text));
        let mut segments = module.split("::").peekable();
        segments.next_if_eq(&"crate");
        let mut segments = segments.skip_while(|segment| *segment == "super");
        if !(segments.all(is_identifier) && is_identifier(name)) {
            return Err("expected a type such as Post or crate::models::Post");
        }
        Ok(Self {
            module: module.to_owned(),
            name: name.to_owned(),
        })
    }
}

impl fmt::Display for TypePath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}::{}", self.module, self.name)
    }
}

fn is_identifier(text: &str) -> bool {
    // Compared with the input, since the parser skips spaces and comments.
    syn::parse_str::<syn::Ident>(text).is_ok_and(|ident| ident == text)
}
