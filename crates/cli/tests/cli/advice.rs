//! The help that the command adds to errors.

use plumbline_report::Format;
use serde_json::{Value, json};

use crate::project::Project;

/// The first error of `--output json`.
fn first_error(schema: Value, document: Value) -> Value {
    let project = Project::new(&[("s.json", &schema.to_string()), ("a.json", &document.to_string())]);
    let run = project.validate("--fill-defaults -o json -s s.json a.json");
    serde_json::from_str::<Value>(&run.assert(1, "").stdout).unwrap()["errors"][0].take()
}

#[test]
fn every_format_with_errors_shows_the_help() {
    let project = Project::new(&[("s.json", r#"{"additionalProperties": false}"#), ("a.yaml", "$schema: s.json")]);
    for format in Format::ALL.iter().filter(|format| **format != Format::Flag) {
        project.validate(&format!("-o {format} a.yaml")).assert(1, "plumbline.toml or in a `# yaml-language-server");
    }
}

#[test]
fn json_has_all_help_apart_and_the_hints_in_the_message_too() {
    let error =
        first_error(json!({"properties": {"a": {"enum": ["release", "debug"], "default": "relaese"}}}), json!({}));
    let (message, help) = (error["message"].as_str().unwrap(), error["help"].as_array().unwrap());
    assert!(message.contains("did you mean") && message.ends_with(help[0].as_str().unwrap()), "{error}");
    assert_eq!(help[1], "this value is not in the file: it came from the schema's `default`");
}

#[test]
fn only_a_refused_schema_key_at_the_root_gets_help() {
    let has_help = |schema, document| first_error(schema, document)["help"].to_string().contains("plumbline.toml");
    let own = || json!({"$schema": "s.json"});
    assert!(has_help(json!({"unevaluatedProperties": false}), own()));
    assert!(has_help(json!({"propertyNames": {"pattern": "^[a-z]"}}), own()));
    assert!(has_help(json!({"additionalProperties": {"type": "object"}}), own()));
    assert!(!has_help(json!({"properties": {"$schema": {"const": "other.json"}}}), own()));
    assert!(!has_help(json!({"items": {"additionalProperties": false}}), json!([own()])));
}

#[test]
fn only_what_was_filled_is_blamed_on_a_default() {
    let has_help = |schema, document| first_error(schema, document)["help"].to_string().contains("`default`");
    let list = || json!({"properties": {"a": {"items": {"type": "string"}, "default": [1]}}});
    assert!(has_help(list(), json!({})));
    assert!(!has_help(list(), json!({"a": [1]})));
    assert!(has_help(json!({"properties": {"a": {"default": 1}}, "maxProperties": 1}), json!({"b": 1})));
    assert!(has_help(json!({"properties": {"a": {"default": 1}}, "dependentRequired": {"a": ["b"]}}), json!({})));
    assert!(!has_help(json!({"properties": {"a": {"default": 1}}, "required": ["b"]}), json!({})));
}
