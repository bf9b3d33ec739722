//! Schemas in OpenAPI descriptions, as the specification judges them.

mod descriptions;
mod dialects;
mod direction;
mod discriminator;

use plumbline_core::{Options, Validator};
use serde_json::{Value, json};

/// The validator of the component `A`.
#[track_caller]
fn component_with(options: Options, version: &str, schemas: Value) -> Validator {
    let (api, pointer) = match version {
        "2.0" => (json!({"swagger": version, "definitions": schemas}), "/definitions/A"),
        _ => (json!({"openapi": version, "components": {"schemas": schemas}}), "/components/schemas/A"),
    };
    options.subschema(pointer).compile(&api).unwrap()
}

#[track_caller]
fn component(version: &str, schemas: Value) -> Validator {
    component_with(plumbline_openapi::options().assert_formats(true), version, schemas)
}

fn to(name: &str) -> Value {
    json!({"$ref": format!("#/components/schemas/{name}")})
}

/// The errors of a document, which must be the same as a value and as text.
#[track_caller]
fn errors(validator: &Validator, document: Value) -> Vec<String> {
    let [value, text] = [validator.validate(&document), validator.validate_json(document.to_string())].map(|result| {
        let errors = result.as_ref().err().map_or(&[][..], |failure| failure.errors());
        let mut lines = Vec::from_iter(errors.iter().map(|it| format!("{}: {}", it.instance_location(), it.message())));
        lines.sort();
        lines
    });
    assert_eq!(value, text);
    assert_eq!(value.is_empty(), validator.is_valid(&document));
    value
}
