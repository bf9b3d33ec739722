//! An unknown format accepts everything. Many are custom ones, so only a likely misspelling is reported.

use plumbline::Dialect;

use crate::check::lint::{Lint, known, meant, openapi_version};
use crate::diagnostic::code;
use crate::keywords::DIALECTS;

/// Other names that people use for a format.
const MISTAKEN: [(&str, &str); 4] = [("url", "uri"), ("guid", "uuid"), ("regexp", "regex"), ("ip-address", "ipv4")];

pub(super) fn run(lint: &mut Lint<'_>) {
    for schema in lint.open_schemas() {
        let Some((value, name)) = known(schema, "format").and_then(|value| Some((value, value.as_str()?))) else {
            continue;
        };
        let has_it = |dialect: &Dialect| dialect.formats().any(|known| known == name);
        // Generators of OpenAPI name the version of a UUID, as in `uuid4`.
        let is_versioned = || name.strip_prefix("uuid").is_some_and(|version| version.parse::<u8>().is_ok());
        if has_it(schema.dialect()) || openapi_version(schema).is_some() && is_versioned() {
            continue;
        }
        let mistaken = MISTAKEN.iter().find(|(wrong, _)| *wrong == name).map(|&(_, meant)| meant);
        let message = match (lint.draft_of(schema), DIALECTS.iter().find(|other| has_it(other))) {
            (None, Some(_)) => format!("{} has no format `{name}`", lint.dialect_name(schema)),
            (Some(draft), Some(later)) => {
                format!("draft {draft} has no format `{name}`; it came with draft {}", later.name())
            }
            (_, None) => match mistaken.or_else(|| meant(name, DIALECTS.iter().flat_map(Dialect::formats))) {
                Some(guess) => format!("unknown format {}; did you mean `{guess}`?", code(name)),
                None => continue,
            },
        };
        lint.warn_about_value(value, message);
    }
}
