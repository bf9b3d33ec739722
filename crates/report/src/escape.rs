//! Keeps users' text as text, wherever it is written.

use std::borrow::Cow;
use std::fmt::{self, Display};

use percent_encoding::percent_encode_byte;
use plumbline_core::is_hazard;

/// Text whose hazards are written as JSON's escapes, and some other characters as a format needs.
pub(crate) struct Escaped<'a> {
    text: &'a str,
    replacements: &'static [(char, &'static str)],
}

impl Display for Escaped<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut written = 0;
        for (offset, character) in self.text.char_indices().filter(|(_, character)| !character.is_ascii_alphanumeric())
        {
            let replacement = self.replacements.iter().find(|(replaced, _)| *replaced == character);
            if replacement.is_none() && !is_hazard(character) {
                continue;
            }
            out.write_str(&self.text[written..offset])?;
            written = offset + character.len_utf8();
            match (replacement, character) {
                (Some((_, replacement)), _) => out.write_str(replacement),
                (None, '\n') => out.write_str("\\n"),
                (None, '\r') => out.write_str("\\r"),
                (None, '\t') => out.write_str("\\t"),
                (None, _) => write!(out, "\\u{:04x}", u32::from(character)),
            }?;
        }
        out.write_str(&self.text[written..])
    }
}

/// Text on one line, with nothing that a terminal obeys. Compact JSON keeps its meaning.
pub(crate) fn plain(text: &str) -> Escaped<'_> {
    Escaped { text, replacements: &[] }
}

/// The content of a JSON string.
pub(crate) fn json(text: &str) -> Escaped<'_> {
    Escaped { text, replacements: &[('"', "\\\""), ('\\', "\\\\")] }
}

/// XML's character data, or the value of an attribute in double quotes.
pub(crate) fn xml(text: &str) -> Escaped<'_> {
    Escaped { text, replacements: &[('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;")] }
}

/// The message of a GitHub workflow command.
pub(crate) fn github_message(text: &str) -> Escaped<'_> {
    Escaped { text, replacements: &[('%', "%25")] }
}

/// A property of a GitHub workflow command. Line breaks survive, as a file's name must match.
pub(crate) fn github_property(text: &str) -> Escaped<'_> {
    Escaped { text, replacements: &[('%', "%25"), ('\r', "%0D"), ('\n', "%0A"), (':', "%3A"), (',', "%2C")] }
}

/// Percent-encodes all but RFC 3986's unreserved characters and those in `kept`.
pub(crate) fn percent_encoded(text: &str, kept: &str) -> String {
    let is_kept = |byte: u8| byte.is_ascii_alphanumeric() || b"-._~".contains(&byte) || kept.as_bytes().contains(&byte);
    let mut encoded = String::new();
    text.bytes().for_each(|byte| {
        if is_kept(byte) { encoded.push(byte.into()) } else { encoded.push_str(percent_encode_byte(byte)) }
    });
    encoded
}

/// A long text without its middle.
pub(crate) fn shortened(text: &str) -> Cow<'_, str> {
    const KEPT_AT_EACH_END: usize = 100;
    let offsets = || text.char_indices().map(|(offset, _)| offset);
    match (offsets().nth(KEPT_AT_EACH_END), offsets().nth_back(KEPT_AT_EACH_END - 1)) {
        (Some(head), Some(tail)) if head < tail => format!("{}…{}", &text[..head], &text[tail..]).into(),
        _ => text.into(),
    }
}
