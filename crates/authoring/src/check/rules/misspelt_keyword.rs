//! An unknown keyword is ignored. Most are extensions, so only one that looks like a slip is reported.

use foldhash::HashMap;
use plumbline::Draft;

use crate::check::lint::{Lint, meant};
use crate::diagnostic::code;

/// Slips that are further from their keyword than a typing error is.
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
    let (model, mut guesses) = (lint.model, HashMap::default());
    let dialects: Vec<_> = Draft::ALL.iter().map(|draft| draft.dialect()).collect();
    for (schema, keyword, value) in lint.unknown_keywords() {
        let dialect = &model.scope(schema).dialect;
        let guess = *guesses.entry((keyword, dialect.uri())).or_insert_with(|| {
            let is_deliberate = keyword.starts_with("x-") || keyword.starts_with('_') || DELIBERATE.contains(&keyword);
            let is_of_a_draft = dialects.iter().any(|other| other.role_of(keyword).is_some());
            let mistaken = MISTAKEN.iter().find(|(slip, _)| *slip == keyword).map(|&(_, meant)| meant);
            mistaken
                .or_else(|| meant(keyword, dialect.keywords().map(|it| it.0)))
                .filter(|_| !is_deliberate && !is_of_a_draft)
        });
        // What references point into is a place for schemas, whatever it is called.
        let is_used = || lint.tree.values(value).any(|child| model.is_target(child));
        if let Some(guess) = guess.filter(|_| !is_used()) {
            lint.warn(value, format!("unknown keyword {}; did you mean `{guess}`?", code(keyword)));
        }
    }
}
