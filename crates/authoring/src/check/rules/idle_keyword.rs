//! Some keywords only qualify another, and do nothing without it.

use plumbline::json::Shape;

use crate::check::lint::{Lint, accepts_all, keywords, known};

pub(super) fn run(lint: &mut Lint<'_>) {
    for schema in lint.open_schemas() {
        for (keyword, value, facts) in keywords(schema) {
            if let Some(partner) = facts.partner.filter(|partner| schema.value().get(partner).is_none()) {
                lint.warn(value, format!("`{keyword}` does nothing without `{partner}`"));
            }
        }
        let has_tuple = schema.value().get("items").is_some_and(|items| items.shape() == Shape::Array);
        let rest = known(schema, "additionalItems").and_then(|value| lint.schema_at(value));
        if let Some(rest) = rest.filter(|&rest| !has_tuple && !accepts_all(rest)) {
            lint.warn(rest.value(), "`additionalItems` does nothing unless `items` is an array".to_owned());
        }
    }
}
