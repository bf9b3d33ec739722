//! A keyword such as `minLength` passes every value that is not of its type.

use plumbline::JsonType;
use plumbline::graph::Constraint;

use crate::check::lint::{Lint, keywords};

pub(super) fn run(lint: &mut Lint<'_>) {
    for schema in lint.open_schemas() {
        let types = schema.constraints().find_map(|constraint| match constraint {
            Constraint::Type { types, .. } => Some(types),
            _ => None,
        });
        let Some(types) = types.filter(|types| types.iter().next().is_some()) else { continue };
        let allows =
            |subject| types.contains(subject) || subject == JsonType::Number && types.contains(JsonType::Integer);
        for (keyword, value, facts) in keywords(schema) {
            if let Some(subject) = facts.subject.filter(|&subject| !allows(subject)) {
                let types = types.iter().map(JsonType::name).collect::<Vec<_>>().join(" or ");
                lint.warn(value, format!("`{keyword}` applies only to {subject}s, and the type is {types}"));
            }
        }
    }
}
