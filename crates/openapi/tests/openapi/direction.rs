use plumbline_core::Validator;
use plumbline_openapi::Direction::{self, Request, Response};
use serde_json::{Value, json};

use crate::{component, component_with, errors, to};

fn going(direction: Direction, version: &str, schemas: Value) -> [Validator; 2] {
    [true, false].map(|optimize| {
        component_with(direction.enforce(plumbline_openapi::options().optimize(optimize)), version, schemas.clone())
    })
}

#[test]
fn a_one_way_property_is_refused_and_not_required_the_other_way() {
    let schemas = json!({"A": {
        "required": ["id", "password"],
        "properties": {"id": {"readOnly": true, "default": 0}, "password": {"writeOnly": true, "readOnly": false}}
    }});
    for version in ["2.0", "3.0.3", "3.1.0"] {
        for request in going(Request, version, schemas.clone()) {
            assert!(errors(&request, json!({"password": 1})).is_empty());
            assert_eq!(
                errors(&request, json!({"id": 1})),
                ["/id: this is `readOnly`, so a request must not have it", ": missing required property `password`"]
            );
            let mut filled = json!({});
            request.fill_defaults(&mut filled).unwrap();
            assert_eq!(filled, json!({}));
        }
        for response in going(Response, version, schemas.clone()) {
            assert!(response.is_valid(&json!({"id": 1})) && !response.is_valid(&json!({"id": 1, "password": 1})));
        }
        assert_eq!(errors(&component(version, schemas.clone()), json!({})).len(), 2);
    }
}

#[test]
fn required_and_the_mark_may_be_in_different_subschemas() {
    let marked = json!({"properties": {"id": {"allOf": [to("Id")]}}});
    let requires = json!({"required": ["id"]});
    for (schema, is_excused) in [
        (json!({"allOf": [to("Marked"), requires]}), true),
        (json!({"allOf": [to("Requires"), marked]}), true),
        (json!({"allOf": [to("Marked")], "oneOf": [to("Requires"), {"required": ["a"]}]}), true),
        (json!({"allOf": [to("Marked")], "if": true, "then": to("Requires")}), true),
        (json!({"allOf": [to("Requires")], "anyOf": [marked, to("Marked")]}), true),
        (json!({"allOf": [to("Requires")], "anyOf": [marked, {}]}), false),
        (json!({"allOf": [to("Requires")], "properties": {"inner": marked}}), false),
    ] {
        let schemas = json!({"A": schema, "Marked": marked, "Requires": requires, "Id": {"readOnly": true}});
        for request in going(Request, "3.1.0", schemas) {
            assert_eq!(errors(&request, json!({})).is_empty(), is_excused, "{schema}");
        }
    }
}

#[test]
fn a_shared_schema_still_requires_the_property_elsewhere() {
    let stored = json!({"required": ["id"], "properties": {"id": {}, "n": {}}, "unevaluatedProperties": false});
    let new = json!({"allOf": [to("Stored")], "properties": {"id": {"readOnly": true}}});
    let schemas = json!({"A": {"properties": {"new": new, "old": to("Stored")}}, "Stored": stored});
    for request in going(Request, "3.1.0", schemas) {
        assert_eq!(errors(&request, json!({"new": {"n": 1}, "old": {}})), ["/old: missing required property `id`"]);
        assert_eq!(errors(&request, json!({"new": {"other": 1}})).len(), 1);
    }
}
