//! How new strings and keys are written.

use crate::tree::quoted;

/// Spells a string, with the kind of quotes that `like` has, if it has any.
pub(super) fn string(text: &str, like: Option<&str>, is_yaml: bool) -> String {
    let is_printable = text.chars().all(|character| (' '..='~').contains(&character) || character.is_alphanumeric());
    match like.and_then(|like| like.chars().next()) {
        Some('"') => double_quoted(text, is_yaml),
        Some('\'') if !is_yaml && is_printable && !text.contains(['\'', '\\']) => format!("'{text}'"),
        _ if !is_yaml || !is_printable => double_quoted(text, is_yaml),
        first if first != Some('\'') && can_be_plain(text) => text.to_owned(),
        _ => format!("'{}'", text.replace('\'', "''")),
    }
}

/// Spells a key. In JSON5 it has no quotes if `like` has none.
pub(super) fn key(name: &str, like: Option<&str>, is_yaml: bool) -> String {
    let is_identifier = |text: &str| !text.is_empty() && text.chars().all(|it| it.is_ascii_alphabetic() || it == '$');
    if !is_yaml && is_identifier(name) && like.is_some_and(is_identifier) {
        name.to_owned()
    } else {
        string(name, like, is_yaml)
    }
}

fn double_quoted(text: &str, is_yaml: bool) -> String {
    let json = quoted(text);
    // YAML has no place for these unescaped, or takes them for line breaks.
    let is_special = |character| {
        matches!(character, '\u{7f}'..='\u{9f}' | '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
    };
    let escaped =
        |character| if is_special(character) { format!("\\u{:04x}", u32::from(character)) } else { character.into() };
    if is_yaml { json.chars().map(escaped).collect() } else { json }
}

/// Whether every YAML reader, in a block or a flow, takes this for a string without quotes.
fn can_be_plain(text: &str) -> bool {
    const OTHER_TYPES: [&str; 9] = ["true", "false", "null", "yes", "no", "on", "off", "y", "n"];
    (text.starts_with(|first: char| first.is_alphabetic() || "$_".contains(first))
        || text.starts_with("./")
        || text.starts_with("../"))
        && text.chars().all(|character| character.is_alphanumeric() || "$_-./:#~%".contains(character))
        && !text.ends_with(':')
        && !OTHER_TYPES.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// Whether a scalar from a YAML block means the same inside brackets.
pub(super) fn fits_flow(spelling: &str) -> bool {
    spelling.starts_with(['"', '\''])
        || !spelling.is_empty()
            && !spelling.starts_with(['|', '>', '?'])
            && !spelling.contains([',', '[', ']', '{', '}', '\n', '\r'])
}
