//! An unknown format accepts everything. Many are custom ones, so only a likely misspelling is reported.

use plumbline::{Dialect, Draft};

use crate::check::lint::{Lint, known, meant};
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
        if has_it(schema.dialect()) {
            continue;
        }
        let mistaken = MISTAKEN.iter().find(|(wrong, _)| *wrong == name).map(|&(_, meant)| meant);
        let message = match Draft::of_dialect(schema.dialect()).zip(DIALECTS.iter().find(|other| has_it(other))) {
            Some((draft, later)) => {
                format!("draft {draft} has no format `{name}`; it came with draft {}", later.name())
            }
            None => match mistaken.or_else(|| meant(name, DIALECTS.iter().flat_map(Dialect::formats))) {
                Some(guess) => format!("unknown format {}; did you mean `{guess}`?", code(name)),
                None => continue,
            },
        };
        lint.warn_about_value(value, message);
    }
}
