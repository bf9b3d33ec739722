//! Git's ignore patterns, respelt for the `ignore` crate.
//!
//! That crate reads `{a,b}` as a choice, where git has no such thing. Its classes lack escapes and names such as
//! `[:digit:]`, and can match a slash.

use std::collections::BTreeSet;
use std::str::Chars;

use ignore::gitignore::{Gitignore, GitignoreBuilder};

/// The matcher for the text of a `.gitignore`. It takes paths from that file's folder.
pub(super) fn compile(text: &str) -> Option<Gitignore> {
    let mut builder = GitignoreBuilder::new(".");
    let lines = text.trim_start_matches('\u{FEFF}').split('\n').map(|line| line.strip_suffix('\r').unwrap_or(line));
    for pattern in lines.filter_map(respell) {
        // In git too, a broken pattern matches nothing.
        let _ = builder.add_line(None, &pattern);
    }
    builder.build().ok().filter(|patterns| !patterns.is_empty())
}

/// Gives `None` for a line that matches nothing.
fn respell(line: &str) -> Option<String> {
    if line.starts_with('#') {
        return None;
    }
    let (sign, pattern) = line.split_at(usize::from(line.starts_with('!')));
    let (mut rest, mut glob) = (pattern.chars(), String::new());
    while let Some(character) = rest.next() {
        match character {
            '\\' => glob.extend(['\\', rest.next()?]),
            '{' | '}' => glob.extend(['\\', character]),
            '[' => glob.push_str(&class(&mut rest)?),
            '*' if glob.ends_with("**") && !glob.ends_with("\\**") => {}
            _ => glob.push(character),
        }
    }
    // A slash before the end ties a pattern to its folder. The one that a negated class has gained must not.
    let is_anchored = |pattern: &str| pattern.trim_end_matches(' ').trim_end_matches('/').contains('/');
    let start = if is_anchored(&glob) && !is_anchored(pattern) { "**/" } else { "" };
    Some(format!("{sign}{start}{glob}"))
}

/// Reads a class from after its `[`, and spells it as a plain list of characters.
fn class(rest: &mut Chars<'_>) -> Option<String> {
    let is_negated = rest.as_str().starts_with(['!', '^']) && rest.next().is_some();
    let unescaped = |character, rest: &mut Chars<'_>| if character == '\\' { rest.next() } else { Some(character) };
    let (mut members, mut range_start) = (BTreeSet::new(), None);
    loop {
        let character = rest.next()?;
        let named = rest.as_str().strip_prefix(':').and_then(|text| text.split_once(']'));
        let named = named.and_then(|(name, after)| Some((name.strip_suffix(':')?, after)));
        match (character, range_start.take(), named) {
            (']', ..) if !members.is_empty() => break,
            ('-', Some(first), _) if !rest.as_str().starts_with(']') => {
                // Git compares bytes, so a range means something only within ASCII.
                members.extend(first..=unescaped(rest.next()?, rest)?.min('\x7F'));
            }
            ('[', _, Some((name, after))) => {
                members.extend(('\0'..='\x7F').filter(named_class(name)?));
                *rest = after.chars();
            }
            _ => {
                range_start = Some(unescaped(character, rest)?);
                members.extend(range_start);
            }
        }
    }
    let _ = if is_negated { members.insert('/') } else { members.remove(&'/') };
    // Only a first `]` and a last `-` stand for themselves. No name has a NUL, which keeps `!` from coming first.
    let (bracket, dash) = (members.take(&']'), members.take(&'-'));
    let list = is_negated.then_some('!').into_iter().chain(bracket).chain(['\0']).chain(members).chain(dash);
    Some(format!("[{}]", String::from_iter(list)))
}

fn named_class(name: &str) -> Option<fn(&char) -> bool> {
    Some(match name {
        "alnum" => char::is_ascii_alphanumeric,
        "alpha" => char::is_ascii_alphabetic,
        "blank" => |character| matches!(character, ' ' | '\t'),
        "cntrl" => char::is_ascii_control,
        "digit" => char::is_ascii_digit,
        "graph" => char::is_ascii_graphic,
        "lower" => char::is_ascii_lowercase,
        "print" => |character| matches!(character, ' '..='~'),
        "punct" => char::is_ascii_punctuation,
        "space" => char::is_ascii_whitespace,
        "upper" => char::is_ascii_uppercase,
        "xdigit" => char::is_ascii_hexdigit,
        _ => return None,
    })
}
