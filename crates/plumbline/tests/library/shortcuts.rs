//! The edges of what the optimiser and the evaluator settle without running every check.

use serde_json::{Value, json};

/// Checks each text, and its `Value`, with optimisation on and off.
#[track_caller]
fn assert_verdicts(schema: Value, valid: &[&str], invalid: &[&str]) {
    for optimize in [true, false] {
        let validator = plumbline::options().optimize(optimize).compile(&schema).unwrap();
        for (texts, expected) in [(valid, true), (invalid, false)] {
            for text in texts {
                assert_eq!(validator.decide_json(text).unwrap(), expected, "{text}, optimised: {optimize}");
                assert_eq!(validator.decide(&text.parse().unwrap()), Ok(expected), "{text}, optimised: {optimize}");
            }
        }
    }
}

#[test]
fn a_constant_in_two_branches_fails_one_of() {
    let schema = json!({"oneOf": [{"enum": ["a", "b", 1]}, {"enum": ["b", 1.0, 2]}, {"const": "c"}]});
    assert_verdicts(schema, &[r#""a""#, r#""c""#, "2", "2.0"], &[r#""b""#, "1", "1.0", r#""d""#, "null"]);
}

#[test]
fn a_constant_that_its_branch_refuses_stays_refused() {
    let schema = json!({"anyOf": [{"type": "string", "enum": ["a", 1]}, {"const": 2}, {"const": 3}, {"const": "b"}]});
    assert_verdicts(schema, &[r#""a""#, r#""b""#, "2", "3.0"], &["1", "4", r#""c""#]);
}

#[test]
fn listed_numbers_and_booleans_go_by_value() {
    let schema = json!({"enum": [true, 0, 100.0, -7, 0.5, u64::MAX]});
    let valid = ["true", "-0", "0.0", "1e2", "100", "-70e-1", "5e-1", "18446744073709551615"];
    assert_verdicts(schema, &valid, &["false", "1", "7", "100.5", "-1", "18446744073709551614"]);
    assert_verdicts(json!({"enum": [false, true]}), &["true", "false"], &["0", "null"]);
}

#[test]
fn lengths_count_characters_of_any_width() {
    let valid = [r#""ab""#, r#""😀😀""#, r#""😀😀😀😀😀""#, r#""abcde""#];
    assert_verdicts(json!({"minLength": 2, "maxLength": 5}), &valid, &[r#""""#, r#""😀""#, r#""é""#, r#""abcdef""#]);
    assert_verdicts(json!({"minLength": u64::MAX}), &["1"], &[r#""a""#]);
    assert_verdicts(json!({"maxLength": u64::MAX, "minLength": 1}), &[r#""a""#], &[r#""""#]);
}

#[test]
fn a_declared_name_still_meets_the_patterns_that_match_it() {
    let schema = json!({
        "properties": {"x-size": {"type": "integer"}, "size": {"type": "integer"}},
        "required": ["x-id"],
        "patternProperties": {"^x-": {"minimum": 1}, "id$": {"type": "string"}},
        "additionalProperties": {"type": "null"},
    });
    let valid = [r#"{"x-id": "a", "size": 0, "x-size": 1, "x-other": true, "other": null}"#];
    let invalid = [r#"{"x-id": "a", "x-size": 0}"#, r#"{"x-id": 1}"#, r#"{"x-id": "a", "other": "b"}"#, "{}"];
    assert_verdicts(schema, &valid, &invalid);
}

#[test]
fn a_pattern_for_every_name_leaves_none_additional() {
    let schema = json!({"patternProperties": {"": {"type": "string"}}, "additionalProperties": false});
    assert_verdicts(schema, &[r#"{"a": "b", "": ""}"#], &[r#"{"a": 1}"#]);
}

#[test]
fn each_dependency_that_is_triggered_counts() {
    let schema = json!({
        "dependentRequired": {"a": ["b"], "c": ["d"], "e": ["a"]},
        "dependentSchemas": {"a": {"maxProperties": 3}},
    });
    let valid = ["{}", r#"{"b": 1, "d": 1}"#, r#"{"e": 1, "a": 1, "b": 1}"#];
    assert_verdicts(schema, &valid, &[r#"{"c": 1}"#, r#"{"e": 1, "a": 1}"#, r#"{"a": 1, "b": 1, "c": 1, "d": 1}"#]);
}

#[test]
fn a_repeat_is_found_in_a_list_of_any_length() {
    let same = [
        (r#""a""#, r#""\u0061""#),
        ("1", "1.0"),
        ("1", "1.00000000000000000000000000000"),
        ("0", "-0.0"),
        ("2.5", "25e-1"),
        (r#"{"a": "x", "b": [1]}"#, r#"{"b": [1.0], "a": "x"}"#),
    ];
    let different = [
        (r#""the same start, 1, and end""#, r#""the same start, 2, and end""#),
        (r#"{"a": "x", "b": "y"}"#, r#"{"a": "y", "b": "x"}"#),
        (r#"["x", "y"]"#, r#"["y", "x"]"#),
        ("0.5", "1.5"),
        ("true", "false"),
    ];
    for len in [0, 6, 7, 62, 63, 510, 511] {
        let between: String = (0..len).map(|number| format!(r#""item {number}", "#)).collect();
        let list = |(first, last)| format!("[{first}, {between}{last}]");
        let (valid, invalid) = (different.map(list), same.map(list));
        let schema = json!({"uniqueItems": true});
        assert_verdicts(schema, &valid.each_ref().map(String::as_str), &invalid.each_ref().map(String::as_str));
    }
}
