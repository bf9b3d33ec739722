//! Validating Rust values, and deserializing what is valid.

use std::collections::BTreeMap;

use plumbline::{Limit, Limits, ValidationError};
use serde::{Deserialize, Serialize};
use serde_json::json;

#[test]
fn a_serialized_value_keeps_wide_integers_and_gets_no_places() {
    let validator = plumbline::compile_json(format!(r#"{{"items": {{"maximum": {}}}}}"#, u128::MAX - 1)).unwrap();
    assert!(validator.validate_serializable(&[u128::MAX - 1]).is_ok());
    let error = validator.validate_serializable(&[0, u128::MAX][..]).unwrap_err();
    assert_eq!((error.errors()[0].instance_location(), error.errors()[0].place()), ("/1", None));
}

#[test]
fn a_value_with_no_json_form_is_never_valid() {
    #[derive(Serialize)]
    struct Twice {
        key: u8,
        #[serde(flatten)]
        rest: BTreeMap<&'static str, u8>,
    }
    let anything = plumbline::compile_json("true").unwrap();
    let with_pairs_as_keys = BTreeMap::from([((1, 2), 3)]);
    assert!(matches!(anything.validate_serializable(&with_pairs_as_keys), Err(ValidationError::Conversion(_))));
    let twice = Twice { key: 1, rest: [("key", 2)].into() };
    assert!(matches!(anything.validate_serializable(&twice), Err(ValidationError::Malformed(_))));
}

#[test]
fn only_valid_text_is_deserialized() {
    #[derive(Debug, PartialEq, Deserialize)]
    struct Pet<'a> {
        name: &'a str,
        age: u8,
    }
    let validator = plumbline::compile(&json!({"properties": {"age": {"type": "integer", "minimum": 1}}})).unwrap();
    let read = |text| validator.deserialize::<Pet<'_>>(text);
    assert_eq!(read(r#"{"name": "Rex", "age": 3}"#).unwrap(), Pet { name: "Rex", age: 3 });
    assert!(matches!(read(r#"{"name": "Rex", "age": 0}"#), Err(ValidationError::Invalid(_))));
    assert!(matches!(read(r#"{"name": "Rex", "age": 300}"#), Err(ValidationError::Conversion(_))));
    assert!(matches!(read(r#"{"name": "Rex", "#), Err(ValidationError::Malformed(_))));
}

#[test]
fn a_value_is_valid_invalid_or_undecided() {
    let mut limits = Limits::default();
    limits.evaluation_steps = 50;
    let validator = plumbline::options().limits(limits).compile(&json!({"items": {"minimum": 1}})).unwrap();
    assert_eq!(validator.decide(&json!([1])), Ok(true));
    assert_eq!(validator.decide(&json!([0])), Ok(false));
    assert_eq!(validator.decide(&json!(vec![1; 100])), Err(Limit::EvaluationSteps(50)));
}

#[test]
fn evaluate_takes_a_string_and_evaluate_json_takes_text() {
    let validator = plumbline::compile(&json!({"type": "array"})).unwrap();
    assert!(!validator.evaluate("[1]").unwrap().is_valid());
    assert!(validator.evaluate_json("[1]").unwrap().is_valid());
    assert!(matches!(validator.evaluate_json("[1"), Err(ValidationError::Malformed(_))));
}
