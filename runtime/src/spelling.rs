//! Names that are probably meant as others.

/// Whether they differ only in case and separators, as `viewAny` and `view-any` do.
pub(crate) fn same_letters(a: &str, b: &str) -> bool {
    letters(a).eq(letters(b))
}

pub(crate) fn letters(name: &str) -> impl Iterator<Item = u8> {
    let letters = name
        .bytes()
        .filter(|byte| !matches!(byte, b'-' | b'_' | b' '));
    letters.map(|byte| byte.to_ascii_lowercase())
}
