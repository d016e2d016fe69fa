//! The parts of an actix route pattern, such as `/cats/{id:\d+}`.

#[derive(PartialEq)]
pub(crate) enum Piece<'a> {
    Text(&'a str),
    /// With its regular expression, if it has one.
    Parameter(Option<&'a str>),
}

pub(crate) fn pieces(mut pattern: &str) -> Vec<Piece<'_>> {
    let mut pieces = Vec::new();
    while let Some((text, opened)) = pattern.split_once('{')
        && let Some((parameter, rest)) = split_at_close(opened)
    {
        let regex = parameter.split_once(':').map(|(_, regex)| regex);
        pieces.extend([Piece::Text(text), Piece::Parameter(regex)]);
        // `{tail}*` takes the rest of the path.
        pattern = if rest == "*" { "" } else { rest };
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
