//! A `default` or an example should be something that the schema accepts.

use plumbline::ValidationError;
use plumbline::graph::Schema;
use plumbline::json::{Node, Shape};

use crate::check::lint::{Lint, is_nullable_in_vain, known, openapi_version};
use crate::diagnostic::Escaped;

pub(super) fn run(lint: &mut Lint<'_>) {
    for schema in lint.schemas() {
        if let Some(default) = schema.value().get("default") {
            test(lint, schema, "the default", default);
        }
        let examples = schema.value().get("examples").into_iter().flat_map(|list| list.items());
        examples.chain(known(schema, "example")).for_each(|example| test(lint, schema, "this example", example));
    }
    for example in lint.outer_examples() {
        if let Some(schema) = lint.schema_at(example.schema) {
            test(lint, schema, "this example", example.value);
        }
    }
}

fn test(lint: &mut Lint<'_>, schema: Schema<'_>, what: &str, value: Node<'_>) {
    // The mistake is then in `nullable`, which has a warning of its own.
    let is_told = || value.shape() == Shape::Null && is_nullable_in_vain(schema);
    // Many of OpenAPI's tools put the target of a `$ref` in its place, wherever it stands.
    let is_reference = || value.entries().len() == 1 && value.get("$ref").is_some();
    // An example may be given as it is sent.
    let is_serialised = || {
        let text = value.as_str().filter(|text| text.trim_start().starts_with(['{', '[']));
        text.is_some_and(|text| schema.validator().is_valid_json(text))
    };
    if value.has_unknown() || openapi_version(schema).is_some() && (is_told() || is_reference() || is_serialised()) {
        return;
    }
    // As a text of its own, or the line of each error would be counted from the top of the file.
    let text = lint.model.tree.to_json(lint.model.id_of(0, value));
    let Err(ValidationError::Invalid(invalid)) = schema.validator().validate_json(&text) else { return };
    let Some(error) = invalid.errors().first() else { return };
    let inside = Some(error.instance_location()).filter(|pointer| !pointer.is_empty());
    let place = inside.map(|pointer| format!(" at {}", Escaped(pointer))).unwrap_or_default();
    lint.warn_about_value(value, format!("{what} fails its schema{place}: {}", error.message()));
}
