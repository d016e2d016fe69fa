//! Text as people save it.

use std::borrow::Cow;

const MARK: char = '\u{feff}';

/// The text, without a byte-order mark.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, String> {
    Ok(match with_mark(bytes)? {
        Cow::Borrowed(text) => text.trim_start_matches(MARK).into(),
        Cow::Owned(text) => text.trim_start_matches(MARK).to_owned().into(),
    })
}

/// JSON or PEM starts with an ASCII character, so its zero bytes give away a wide encoding.
fn with_mark(bytes: &[u8]) -> Result<Cow<'_, str>, String> {
    let unit = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, ..] | [_, 0, 0, 0, ..] => {
            return Err("the text is UTF-32; save it as UTF-8".to_owned());
        }
        [0xFF, 0xFE, ..] | [_, 0, ..] => u16::from_le_bytes,
        [0xFE, 0xFF, ..] | [0, _, ..] => u16::from_be_bytes,
        _ => {
            return str::from_utf8(bytes).map(Cow::Borrowed).map_err(|error| {
                let before = bytes.get(..error.valid_up_to()).unwrap_or_default();
                let line = before.split(|byte| *byte == b'\n').count();
                format!(
                    "line {line} is not UTF-8, and may be in a code page such as Windows-1252; \
                     save the text as UTF-8"
                )
            });
        }
    };
    let (pairs, rest) = bytes.as_chunks();
    let text = char::decode_utf16(pairs.iter().copied().map(unit)).collect::<Result<String, _>>();
    (text.ok().filter(|_| rest.is_empty()).map(Cow::Owned))
        .ok_or_else(|| "the text is broken UTF-16; save it as UTF-8".to_owned())
}
