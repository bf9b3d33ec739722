//! An unknown keyword is ignored. Most are extensions, so only one that looks like a misspelling is reported.

use foldhash::{HashMap, HashSet};

use crate::check::lint::{Lint, meant};
use crate::diagnostic::code;
use crate::keywords::DIALECTS;

/// Wrong names that are further from their keyword than a typing error is.
const MISTAKEN: [(&str, &str); 8] = [
    ("ref", "$ref"),
    ("min", "minimum"),
    ("max", "maximum"),
    ("minValue", "minimum"),
    ("maxValue", "maximum"),
    ("regex", "pattern"),
    ("unique", "uniqueItems"),
    ("divisibleBy", "multipleOf"),
];

/// Words that are near a keyword, but are used on purpose: by OpenAPI, and as notes.
const DELIBERATE: [&str; 4] = ["example", "comment", "$comments", "note"];

pub(super) fn run(lint: &mut Lint<'_>) {
    let links = lint.schemas().into_iter().flat_map(|schema| schema.links());
    let targets: HashSet<_> = links.filter_map(|link| Some(link.target.ok()?.1.value().address())).collect();
    let mut guesses = HashMap::default();
    for (schema, keyword, value) in lint.unknown_keywords() {
        let dialect = schema.dialect();
        let guess = *guesses.entry((keyword, dialect.uri())).or_insert_with(|| {
            let is_deliberate = keyword.starts_with("x-") || keyword.starts_with('_') || DELIBERATE.contains(&keyword);
            let is_of_a_draft = DIALECTS.iter().any(|other| other.role_of(keyword).is_some());
            let mistaken = MISTAKEN.iter().find(|(wrong, _)| *wrong == keyword).map(|&(_, meant)| meant);
            mistaken
                .or_else(|| meant(keyword, dialect.keywords().map(|it| it.0)))
                .filter(|_| !is_deliberate && !is_of_a_draft)
        });
        // What references point into is a place for schemas, whatever it is called.
        let is_used =
            || value.items().chain(value.entries().map(|(_, child)| child)).any(|it| targets.contains(&it.address()));
        if let Some(guess) = guess.filter(|_| !is_used()) {
            lint.warn(value, format!("unknown keyword {}; did you mean `{guess}`?", code(keyword)));
        }
    }
}
