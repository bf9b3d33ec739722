//! Writes users' text into messages so that it stays text: on one line, and with nothing in it that
//! a terminal would obey.

use std::fmt::{self, Display, Write};

/// A longer list of names or values helps no one.
pub(crate) const MOST_LISTED: usize = 12;

/// Longer names, patterns and values from a schema are cut.
const LONGEST: usize = 100;

/// Text as it is, but for escapes.
pub(crate) struct Plain<'a>(pub(crate) &'a str);

/// A name or pattern, in backquotes.
pub(crate) struct Code<'a>(pub(crate) &'a str);

/// A string's content, in double quotes.
pub(crate) struct Quoted<'a>(pub(crate) &'a str);

/// Text that is cut if it is long.
pub(crate) struct Short<'a>(pub(crate) &'a str);

impl Display for Plain<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '\n' => out.write_str("\\n"),
            '\r' => out.write_str("\\r"),
            '\t' => out.write_str("\\t"),
            _ if is_hazard(character) => write!(out, "\\u{:04x}", u32::from(character)),
            _ => out.write_char(character),
        })
    }
}

/// Controls, line separators, invisible characters, and those that reorder the text around them.
/// A terminal may obey or hide them, or XML has no place for them.
#[doc(hidden)]
#[inline]
pub fn is_hazard(character: char) -> bool {
    match character {
        ' '..='~' => false,
        '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => true,
        '\u{feff}' | '\u{fffe}' | '\u{ffff}' => true,
        _ => character.is_control(),
    }
}

impl Display for Short<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.char_indices().nth(LONGEST) {
            Some((end, _)) => write!(out, "{}…", Plain(&self.0[..end])),
            None => Plain(self.0).fmt(out),
        }
    }
}

impl Display for Code<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "`{}`", Short(self.0))
    }
}

impl Display for Quoted<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "\"{}\"", Plain(&self.0.replace('\\', "\\\\").replace('"', "\\\"")))
    }
}

/// `a`, `a or b`, `a, b or c`, with the items past `most` only counted.
pub(crate) fn list(items: impl IntoIterator<Item = impl Display>, conjunction: &str, most: usize) -> String {
    let mut items = items.into_iter();
    let mut shown: Vec<_> = items.by_ref().take(most + 1).map(|item| item.to_string()).collect();
    let more = items.count();
    if more > 0 {
        shown[most] = format!("{} more", more + 1);
    }
    match shown.split_last() {
        Some((last, [])) => last.clone(),
        Some((last, others)) => format!("{} {conjunction} {last}", others.join(", ")),
        None => String::new(),
    }
}
