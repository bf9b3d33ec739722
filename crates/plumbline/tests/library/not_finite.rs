//! Infinity and NaN, which YAML, TOML and JSON5 have.

use plumbline::json::Document;
use plumbline_input::Syntax;
use serde_json::{Value, json};

fn yaml(text: &str) -> Document<'static> {
    Syntax::Yaml.read(text.as_bytes(), Default::default()).unwrap()
}

#[track_caller]
fn passes(schema: &Value, text: &str) -> bool {
    let [optimised, plain] = [true, false].map(|optimize| {
        plumbline::options().optimize(optimize).compile(schema).unwrap().validate_document(&yaml(text)).is_ok()
    });
    assert_eq!(optimised, plain);
    plain
}

#[test]
fn infinity_is_beyond_every_bound_and_nan_within_none() {
    for (schema, expected) in [
        (json!({"type": "number"}), [true, true, true]),
        (json!({"type": "integer"}), [false, false, false]),
        (json!({"minimum": 1e308}), [true, false, false]),
        (json!({"exclusiveMinimum": 0}), [true, false, false]),
        (json!({"maximum": -1e308}), [false, true, false]),
        (json!({"exclusiveMaximum": 0}), [false, true, false]),
        (json!({"multipleOf": 1}), [false, false, false]),
        (json!({"multipleOf": 0.5}), [false, false, false]),
        (json!({"enum": [0, 1, 2, 3, 4, 5, 6, 7, 8, 1e308, null, ".inf", "NaN"]}), [false, false, false]),
    ] {
        assert_eq!([".inf", "-.inf", ".nan"].map(|text| passes(&schema, text)), expected, "{schema}");
    }
}

#[test]
fn each_equals_itself_however_it_is_spelt() {
    for padding in ["", "1, 2, 3, 4, 5, 6, 7, 8, "] {
        let is_unique = |items| passes(&json!({"uniqueItems": true}), &format!("[{padding}{items}]"));
        assert!(is_unique(".inf, -.inf, .nan, 0, 1e999999999999999999"));
        assert!(!is_unique(".inf, +.INF") && !is_unique(".nan, .NaN"));
    }
}

#[test]
fn an_error_shows_the_number_as_written() {
    let validator = plumbline::options().compile(&json!({"maximum": 5})).unwrap();
    let error = validator.validate_document(&yaml("+.Inf")).unwrap_err();
    assert!(error.to_string().ends_with("expected at most 5, found +.Inf"), "{error}");
}

#[test]
fn copies_keep_what_the_number_is() {
    let validator = plumbline::options().compile(&json!({"properties": {"b": {"default": 1}}})).unwrap();
    let document = yaml("a: [.inf, -.inf, .nan]");
    let filled = validator.with_defaults(&document).unwrap();
    assert_eq!(filled.root().to_string(), r#"{"a":[Infinity,-Infinity,NaN],"b":1}"#);
    assert_eq!(filled.root().to_value(), json!({"a": ["Infinity", "-Infinity", "NaN"], "b": 1}));

    let numbers: Vec<_> = filled.root().get("a").unwrap().items().filter_map(|item| item.as_number()).collect();
    let floats: Vec<_> = numbers.iter().map(|number| number.to_f64().to_string()).collect();
    assert_eq!(floats, ["inf", "-inf", "NaN"]);
    assert!(numbers.iter().all(|number| !number.is_finite() && number.as_i64().is_none()));
    assert!(numbers[1] < numbers[0] && numbers[0] < numbers[2]);
}

#[test]
fn a_schema_has_only_finite_numbers() {
    let error = plumbline::options().compile_document(yaml("title: a\nexamples: [.nan]")).unwrap_err();
    assert!(error.to_string().contains("`.nan` is not a finite number"), "{error}");
    assert_eq!(error.place().unwrap().start.line, 2);
}
