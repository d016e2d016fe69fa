//! The parts of an actix route pattern, such as `/cats/{id:\d+}`.

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Piece<'a> {
    Text(&'a str),
    /// With its regular expression, and without its name, which plays no part in matching.
    Parameter(&'a str),
}

/// What a parameter matches unless it says otherwise.
pub(crate) const SEGMENT: &str = "[^/]+";

/// Whether two patterns differ only in their parameters' names.
pub(crate) fn are_alike(a: &str, b: &str) -> bool {
    a == b || pieces(a) == pieces(b)
}

/// The other paths that `NormalizePath` could make of this one.
pub(crate) fn other_spellings(path: &str) -> impl Iterator<Item = String> {
    let segments = path.split('/').filter(|segment| !segment.is_empty());
    let slashed: String = segments.flat_map(|it| ["/", it]).chain(["/"]).collect();
    let spellings = [slashed.trim_end_matches('/').to_owned(), slashed];
    spellings.into_iter().filter(move |it| it != path)
}

pub(crate) fn pieces(mut pattern: &str) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    while let Some((text, opened)) = pattern.split_once('{')
        && let Some((parameter, rest)) = split_at_close(opened)
    {
        // `{tail}*` takes the rest of the path.
        let (usual, rest) = if rest == "*" {
            (".*", "")
        } else {
            (SEGMENT, rest)
        };
        let regex = parameter.split_once(':').map_or(usual, |(_, regex)| regex);
        pieces.extend([Piece::Text(text), Piece::Parameter(regex)]);
        pattern = rest;
    }
    pieces.push(Piece::Text(pattern));
    pieces
}

/// A regular expression may have braces of its own.
fn split_at_close(text: &str) -> Option<(&str, &str)> {
    let mut depth = 1_usize;
    text.split_once(|character| {
        match character {
            '{' => depth += 1,
            '}' => depth -= 1,
            _ => {}
        }
        depth == 0
    })
}

/// The names of a pattern's parameters.
pub(crate) fn parameters(mut pattern: &str) -> Vec<&str> {
    let mut names = Vec::new();
    while let Some((parameter, rest)) = pattern
        .split_once('{')
        .and_then(|(_, it)| split_at_close(it))
    {
        names.push(
            parameter
                .split_once(':')
                .map_or(parameter, |(name, _)| name),
        );
        pattern = rest;
    }
    names
}
