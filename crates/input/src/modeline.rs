//! Comments by which a file tells an editor its schema.

use crate::Syntax;

/// What a comment above the first value of `text` names.
pub(crate) fn schema(syntax: Syntax, text: &str) -> Option<&str> {
    let is_header = |line: &&str| line.is_empty() || line.starts_with(['#', '%']);
    let lines = text.split(['\n', '\r']).map(|line| line.strip_prefix("---").unwrap_or(line).trim());
    let comments = lines.take_while(is_header).filter_map(|line| line.strip_prefix('#'));
    let first = |named_in: fn(&str) -> Option<&str>| {
        let names = comments.clone().filter_map(named_in);
        names.map(|name| name.trim().trim_matches(['"', '\''])).find(|name| !name.is_empty())
    };
    match syntax {
        Syntax::Yaml => first(for_language_server).or_else(|| first(short_form)),
        Syntax::Toml => first(for_taplo),
        _ => None,
    }
}

/// Whether a name stands for no schema at all.
pub(crate) fn is_none(syntax: Syntax, name: &str) -> bool {
    syntax == Syntax::Yaml && name.eq_ignore_ascii_case("none")
}

/// ` yaml-language-server: $schema=ci.json`, where other settings may come first.
fn for_language_server(comment: &str) -> Option<&str> {
    let settings = comment.trim_start().strip_prefix("yaml-language-server")?.trim_start().strip_prefix(':')?;
    settings.match_indices("$schema").find_map(|(start, _)| short_form(&settings[start..]))
}

/// ` $schema: ci.json`, or the same with `=`.
fn short_form(comment: &str) -> Option<&str> {
    comment.trim_start().strip_prefix("$schema")?.trim_start().strip_prefix([':', '='])?.split(" #").next()
}

/// `:schema app.json`.
fn for_taplo(comment: &str) -> Option<&str> {
    comment.strip_prefix(":schema").filter(|name| name.starts_with([' ', '\t']))
}
