use plumbline::json::{Document, Position};
use serde_json::{Value, json};

/// The filled value, which must be the same by both routes.
fn filled(schema: Value, mut value: Value) -> Value {
    let validator = plumbline::compile(&schema).unwrap();
    let text = value.to_string();
    let document = Document::parse(text.as_bytes()).unwrap();
    validator.fill_defaults(&mut value).unwrap();
    assert_eq!(validator.with_defaults(&document).unwrap().root().to_value(), value);
    value
}

#[test]
fn only_missing_members_are_added_at_every_level() {
    let step = json!({"properties": {"retries": {"default": 3}, "shell": {"$ref": "#/$defs/shell"}}});
    let schema = json!({
        "properties": {"name": {"default": "build"}, "on": {"default": ["push"]}, "steps": {"items": step}},
        "additionalProperties": step,
        "$defs": {"shell": {"default": "sh"}}
    });
    assert_eq!(
        filled(schema, json!({"name": null, "steps": [{"retries": 0}, 7], "z": {}})),
        json!({"name": null, "on": ["push"], "steps": [{"retries": 0, "shell": "sh"}, 7], "z": {"retries": 3, "shell": "sh"}})
    );
}

#[test]
fn only_subschemas_that_apply_give_defaults() {
    let giving = |name: &str| json!({"properties": {name: {"default": name}}});
    let schema = json!({
        "properties": {"both": {"default": "outer"}},
        "allOf": [giving("all"), giving("both")],
        "oneOf": [{"required": ["no"], "allOf": [giving("failed")]}, giving("one")],
        "not": {"required": ["no"], "allOf": [giving("not")]},
        "if": {"required": ["all"], "allOf": [giving("if")]}, "then": giving("then"), "else": giving("else")
    });
    assert_eq!(filled(schema, json!({})), json!({"both": "outer", "all": "all", "one": "one", "else": "else"}));
}

#[test]
fn a_recursive_default_is_added_once() {
    let schema = json!({"properties": {"next": {"$ref": "#", "default": {}}}});
    assert_eq!(filled(schema, json!({"next": {}})), json!({"next": {"next": {}}}));
}

#[test]
fn a_document_keeps_its_numbers_and_places() {
    let validator =
        plumbline::compile_json(r#"{"properties": {"a": {"type": "string"}, "b": {"default": 1.10}}}"#).unwrap();
    let document = Document::parse(b"{\n \"a\": 12345678901234567890.50}").unwrap();
    let document = validator.with_defaults(&document).unwrap();
    assert_eq!(document.root().to_string(), r#"{"a":12345678901234567890.50,"b":1.10}"#);
    let error = validator.validate_document(&document).unwrap_err();
    assert_eq!(error.errors()[0].place().unwrap().start, Position::new(2, 7));
}

/// A value with nested defaults filled, which must be the same for a `Value` and a document.
fn nested(schema: &Value, mut value: Value) -> Value {
    let (validator, text) = (plumbline::options().nested_defaults(true).compile(schema).unwrap(), value.to_string());
    let document = plumbline::json::Document::parse(text.as_bytes()).unwrap();
    validator.fill_defaults(&mut value).unwrap();
    assert_eq!(validator.with_defaults(&document).unwrap().root().to_value(), value);
    value
}

#[test]
fn a_default_is_filled_in_turn_only_on_request() {
    let level = json!({"properties": {"level": {"default": "info"}}});
    let schema = json!({
        "properties": {"log": {"default": {}}, "logs": {"default": [{}, {"level": "warn"}], "items": level}},
        "allOf": [{"patternProperties": {"^log$": level}}]
    });
    let info = json!({"level": "info"});
    assert_eq!(nested(&schema, json!({})), json!({"log": info, "logs": [info, {"level": "warn"}]}));

    let mut value = json!({"logs": 0});
    plumbline::compile(&schema).unwrap().fill_defaults(&mut value).unwrap();
    assert_eq!(value, json!({"log": {}, "logs": 0}));
}

#[test]
fn one_default_is_filled_by_the_schemas_of_each_place() {
    let with = |name: &str| json!({"$ref": "#/$defs/empty", "properties": {name: {"default": 1}}});
    let schema = json!({"properties": {"a": with("x"), "b": with("y")}, "$defs": {"empty": {"default": {}}}});
    assert_eq!(nested(&schema, json!({})), json!({"a": {"x": 1}, "b": {"y": 1}}));
}

#[test]
fn nested_defaults_of_a_recursive_schema_end() {
    let child = json!({"$ref": "#", "default": {}});
    let schema = json!({"properties": {"child": child, "n": {"default": 0}}});
    assert_eq!(nested(&schema, json!({})), json!({"child": {"n": 0}, "n": 0}));

    let children: Value = (0..20).map(|name| (name.to_string(), child.clone())).collect();
    let mut limits = plumbline::Limits::default();
    limits.evaluation_steps = 1_000_000;
    let validator = plumbline::options().limits(limits).nested_defaults(true).compile(&json!({"properties": children}));
    assert!(matches!(validator.unwrap().fill_defaults(&mut json!({})), Err(plumbline::Limit::EvaluationSteps(_))));
}
