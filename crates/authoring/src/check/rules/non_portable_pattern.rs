//! Plumbline accepts `(?i)`, as Go, Java and Python do. Validators that keep to ECMA-262 refuse it.

use plumbline::graph::Constraint;
use plumbline::is_ecma_regex;
use plumbline::json::Node;

use crate::check::lint::Lint;

const MESSAGE: &str = "inline flags such as `(?i)` are not ECMA-262, so other validators may refuse this pattern; \
                       spell out both cases, as in `[Tt][Cc][Pp]`";

pub(super) fn run(lint: &mut Lint<'_>) {
    for schema in lint.schemas() {
        if lint.is_for_one_tool(schema) {
            continue;
        }
        for (key, constraint) in schema.keyed_constraints() {
            match (constraint, key.and_then(Node::as_str).and_then(|keyword| schema.value().get(keyword))) {
                (Constraint::Pattern(pattern), Some(value)) if !is_ecma_regex(pattern) => {
                    lint.warn_about_value(value, MESSAGE.to_owned())
                }
                (Constraint::PatternProperty { pattern, schema, .. }, _) if !is_ecma_regex(pattern) => {
                    lint.warn(schema.value(), MESSAGE.to_owned());
                }
                _ => {}
            }
        }
    }
}
