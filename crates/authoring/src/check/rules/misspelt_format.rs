//! An unknown format accepts everything. Many are custom ones, so only a likely slip is reported.

use plumbline::Draft;

use crate::check::lint::{Lint, meant};
use crate::diagnostic::code;

/// Other names that people use for a format.
const MISTAKEN: [(&str, &str); 4] = [("url", "uri"), ("guid", "uuid"), ("regexp", "regex"), ("ip-address", "ipv4")];

pub(super) fn run(lint: &mut Lint<'_>) {
    let dialects: Vec<_> = Draft::ALL.iter().map(|draft| draft.dialect()).collect();
    for schema in lint.schemas() {
        let scope = lint.model.scope(schema);
        let Some((value, name)) = lint.model.known(schema, "format").and_then(|it| Some((it, lint.tree.as_str(it)?)))
        else {
            continue;
        };
        if scope.dialect.formats().any(|known| known == name) {
            continue;
        }
        let mistaken = MISTAKEN.iter().find(|(slip, _)| *slip == name).map(|&(_, meant)| meant);
        let message = match dialects.iter().find(|other| other.formats().any(|known| known == name)) {
            Some(later) => format!("draft {} has no format `{name}`; it came with draft {}", scope.draft, later.name()),
            None => match mistaken.or_else(|| meant(name, dialects.iter().flat_map(|dialect| dialect.formats()))) {
                Some(guess) => format!("unknown format {}; did you mean `{guess}`?", code(name)),
                None => continue,
            },
        };
        lint.warn_about_value(value, message);
    }
}
