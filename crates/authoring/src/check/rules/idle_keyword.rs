//! Some keywords only qualify another, and do nothing without it.

use crate::check::lint::Lint;

const PARTNERS: [(&str, &str); 5] = [
    ("then", "if"),
    ("else", "if"),
    ("minContains", "contains"),
    ("maxContains", "contains"),
    ("contentSchema", "contentMediaType"),
];

pub(super) fn run(lint: &mut Lint<'_>) {
    let (model, tree) = (lint.model, lint.tree);
    for schema in lint.schemas() {
        for (keyword, partner) in PARTNERS {
            if let Some(value) = model.known(schema, keyword).filter(|_| !tree.has(schema, partner)) {
                lint.warn(value, format!("`{keyword}` does nothing without `{partner}`"));
            }
        }
        let has_tuple = tree.get(schema, "items").is_some_and(|items| tree.is_array(items));
        if let Some(value) = model.known(schema, "additionalItems").filter(|&it| !has_tuple && !model.accepts_all(it)) {
            lint.warn(value, "`additionalItems` does nothing unless `items` is an array".to_owned());
        }
    }
}
