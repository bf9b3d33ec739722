//! URI Templates of RFC 6570.

use crate::scan::strip_integer;

/// The last five are reserved for extensions, but the grammar has them.
const OPERATORS: [char; 12] = ['+', '#', '.', '/', ';', '?', '&', '=', ',', '!', '@', '|'];

/// Whether `text` is a `URI-Template` of [RFC 6570 §2], of any level.
///
/// ```
/// # use plumbline_formats::is_uri_template;
/// assert!(is_uri_template("/shelves{/shelf,row:2}{?filter*}"));
/// assert!(!is_uri_template("/shelves/{shelf-id}"));
/// ```
///
/// [RFC 6570 §2]: https://www.rfc-editor.org/rfc/rfc6570#section-2
pub fn is_uri_template(text: &str) -> bool {
    let mut pieces = text.split('{');
    pieces.next().is_some_and(is_literal)
        && pieces.all(|piece| {
            piece.split_once('}').is_some_and(|(expression, rest)| is_expression(expression) && is_literal(rest))
        })
}

fn is_expression(text: &str) -> bool {
    text.strip_prefix(OPERATORS).unwrap_or(text).split(',').all(is_variable)
}

fn is_variable(text: &str) -> bool {
    match text.split_once(':') {
        Some((name, length)) => is_name(name) && is_prefix_length(length),
        None => is_name(text.strip_suffix('*').unwrap_or(text)),
    }
}

fn is_name(text: &str) -> bool {
    let is_allowed = |c: char| c.is_ascii_alphanumeric() || c == '_';
    text.split('.').all(|part| !part.is_empty() && is_percent_encoded(part, is_allowed))
}

/// From 1 to 9999.
fn is_prefix_length(text: &str) -> bool {
    text != "0" && text.len() <= 4 && strip_integer(text) == Some("")
}

fn is_literal(text: &str) -> bool {
    // The printed grammar also excludes the apostrophe, which URIs and the official suite allow.
    is_percent_encoded(text, |c| match c {
        '"' | '<' | '>' | '\\' | '^' | '`' | '{' | '|' | '}' => false,
        _ => c.is_ascii_graphic() || is_international(c),
    })
}

/// `ucschar` and `iprivate`: all beyond ASCII but controls, specials, tags and noncharacters.
fn is_international(c: char) -> bool {
    match c {
        '\u{A0}'..='\u{FDCF}' | '\u{FDF0}'..='\u{FFEF}' => true,
        '\u{E0000}'..='\u{E0FFF}' => false,
        '\u{10000}'.. => u32::from(c) & 0xFFFF <= 0xFFFD,
        _ => false,
    }
}

/// Whether `text` holds only `%XX` escapes and allowed characters.
fn is_percent_encoded(text: &str, is_allowed: impl Fn(char) -> bool) -> bool {
    text.char_indices().all(|(at, c)| match text.as_bytes()[at..] {
        [b'%', high, low, ..] => high.is_ascii_hexdigit() && low.is_ascii_hexdigit(),
        _ => c != '%' && is_allowed(c),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::check;

    #[test]
    fn literals() {
        check(
            is_uri_template,
            &["", "/a%2Fb?c='d'", "/é\u{E000}\u{10FFFD}"],
            &["50%", "%2", "%2g", "<a>", "a|b", "\u{85}", "\u{FDD0}", "\u{1FFFE}", "\u{E0001}"],
        );
    }

    #[test]
    fn braces_pair_up() {
        check(is_uri_template, &["{a}{b}/c"], &["{a", "a}", "{{a}}", "{a}}", "{a{b}"]);
    }

    #[test]
    fn expressions() {
        check(
            is_uri_template,
            &["{?a_1,b.c*,%C3%A9:9999}", "{.a}", "{!a}"],
            &[
                "{?}",
                "{??a}",
                "{a.}",
                "{..a}",
                "{é}",
                "{a b}",
                "{a**}",
                "{a:}",
                "{a:0}",
                "{a:05}",
                "{a:12345}",
                "{a:1*}",
                "{a*:1}",
            ],
        );
    }
}
