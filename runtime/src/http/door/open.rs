//! A route that `.open(..)` names.

use std::panic::catch_unwind;

use actix_web::dev::ResourceDef;
use actix_web::http::Method;

use crate::http::pattern::{Piece, pieces};

pub(crate) struct Open {
    pub method: Method,
    pub pattern: String,
    definition: ResourceDef,
}

impl Open {
    pub fn parse(method: Method, pattern: &str) -> Result<Self, String> {
        let is_stray =
            |piece| matches!(piece, Piece::Text(text) if text.contains(['{', '}', '*', '?', '#']));
        let well_formed = pattern.starts_with('/') && !pieces(pattern).into_iter().any(is_stray);
        // actix has no other way to say that a parameter's name or expression is wrong.
        let definition = well_formed.then(|| catch_unwind(|| ResourceDef::new(pattern)));
        match definition {
            Some(Ok(definition)) => Ok(Self {
                method,
                pattern: pattern.to_owned(),
                definition,
            }),
            _ => Err(format!(
                "`.open({method}, {pattern:?})` is not a route's pattern; write its full path as \
                 actix does, such as \"/api/articles/{{slug}}\" or \"/files/{{tail}}*\""
            )),
        }
    }

    pub(super) fn takes(&self, path: &str) -> bool {
        self.definition.is_match(path)
    }
}
