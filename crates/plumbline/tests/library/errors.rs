//! What errors say. Each snapshot has a schema, a document, and its explained errors.

use std::fmt::Write;

use plumbline::{Error, ErrorKind, JsonType, Options, ValidationError};
use serde_json::{Value, json};

fn explain(options: &Options, cases: &[(&str, &str)]) -> String {
    let mut out = String::new();
    for (schema, document) in cases {
        let error = options.compile_json(schema).unwrap().validate_json(document).unwrap_err();
        writeln!(out, "{schema}\n{document}").unwrap();
        error.errors().iter().for_each(|error| writeln!(out, "  {}: {error}", error.keyword()).unwrap());
        out.push('\n');
    }
    out
}

#[test]
fn each_kind() {
    let options = plumbline::options().assert_formats(true).assert_content(true);
    let options = options.keyword_fn("even", |_, _| Err("expected an even number".into()));
    let long = format!("\"{}\"", "long ".repeat(40));
    insta::assert_snapshot!(explain(
        &options,
        &[
            ("false", "1"),
            (r#"{"type": ["integer", "null"]}"#, r#""7""#),
            (r#"{"const": {"a": 1}}"#, "[]"),
            (r#"{"enum": ["red", "green", "blue"]}"#, r#""gren""#),
            (r#"{"minimum": 5, "exclusiveMinimum": 4}"#, "4"),
            (r#"{"maximum": 0.3, "exclusiveMaximum": 0.2}"#, "0.30000000000000001"),
            (r#"{"multipleOf": 0.01}"#, "1.005"),
            (r#"{"minLength": 2}"#, r#""é""#),
            (r#"{"maxLength": 2}"#, &long),
            (r#"{"minItems": 1}"#, "[]"),
            (r#"{"maxItems": 1}"#, "[1, 2]"),
            (r#"{"minProperties": 1}"#, "{}"),
            (r#"{"maxProperties": 0}"#, r#"{"a": 1}"#),
            (r#"{"pattern": "^\\d+$"}"#, &long),
            (r#"{"format": "date"}"#, r#""2023-02-29""#),
            (r#"{"contentEncoding": "base64"}"#, r#""%""#),
            (r#"{"contentMediaType": "application/json"}"#, r#""{""#),
            (r#"{"contentMediaType": "application/json", "contentSchema": {"items": {"type": "null"}}}"#, r#""[1]""#),
            (r#"{"uniqueItems": true}"#, "[1, 2, 1.0]"),
            (r#"{"contains": {"type": "null"}}"#, "[1]"),
            (r#"{"contains": true, "maxContains": 1}"#, "[1, 2]"),
            (r#"{"prefixItems": [true], "items": false}"#, "[1, 2]"),
            (r#"{"required": ["name"]}"#, r#"{"nmae": 1}"#),
            (r#"{"dependentRequired": {"card": ["address"]}}"#, r#"{"card": 1}"#),
            (r#"{"additionalProperties": false}"#, r#"{"a\n\u001b[31m": 1}"#),
            (r#"{"properties": {"old": false}}"#, r#"{"old": 1}"#),
            (r#"{"not": {"required": ["a", "b"]}}"#, r#"{"a": 1, "b": 2}"#),
            (r#"{"propertyNames": {"maxLength": 2}}"#, r#"{"long": 1}"#),
            (r#"{"anyOf": [{"minimum": 5}, {"multipleOf": 2}]}"#, "3"),
            (r#"{"oneOf": [{"required": ["url"]}, {"required": ["path"]}]}"#, "{}"),
            (r#"{"oneOf": [{"type": "integer"}, {"minimum": 0}]}"#, "3"),
            (r#"{"not": {"type": "integer"}}"#, "3"),
            (r#"{"even": true}"#, "3"),
            (r#"{"minimum": 18, "errorMessage": "adults only"}"#, "3"),
        ]
    ));
}

#[test]
fn one_error_for_each_mistake() {
    let steps = r#"{"items": {"oneOf": [
  {"required": ["run"], "properties": {"run": {"type": "string"}, "timeout": {"type": "integer"}}, "additionalProperties": false, "type": "object"},
  {"required": ["from", "to"], "properties": {"from": true, "to": true}, "additionalProperties": false, "type": "object"},
  {"type": "string"}]}}"#;
    let shapes = r#"{"oneOf": [
  {"properties": {"kind": {"const": "circle"}, "radius": {"type": "number"}}, "required": ["kind", "radius"]},
  {"properties": {"kind": {"const": "square"}, "side": {"type": "number"}}, "required": ["kind", "side"]}]}"#;
    insta::assert_snapshot!(explain(
        &plumbline::options(),
        &[
            (steps, r#"[{"run": "make", "timout": 30}]"#),
            (steps, r#"[{"form": "a", "to": "b"}, 7, {"run": 1}]"#),
            (shapes, r#"{"kind": "square", "radius": 1}"#),
            (shapes, r#"{"kind": "cirlce", "radius": 1}"#),
            (shapes, r#"{"kind": "line"}"#),
            (r#"{"type": "string", "enum": ["a", "b"]}"#, "1"),
            (r#"{"allOf": [{"required": ["a"]}, {"required": ["a"]}]}"#, "{}"),
            (r#"{"allOf": [{"properties": {"a": {"type": "null"}}}], "unevaluatedProperties": false}"#, r#"{"a": 1}"#),
            (r#"{"if": {"properties": {"tls": {"const": true}}}, "then": {"required": ["key"]}}"#, r#"{"tls": true}"#),
            (r#"{"dependentSchemas": {"tls": {"properties": {"port": {"const": 443}}}}}"#, r#"{"tls": 1, "port": 80}"#),
            (
                r#"{"required": ["name"], "oneOf": [{"properties": {"name": {"pattern": "s$"}}}, {"properties": {"name": {"pattern": "x$"}}}]}"#,
                r#"{"nmae": "s"}"#
            ),
            (r#"{"anyOf": [{"enum": ["node16", "node18"]}, {"pattern": "^es"}]}"#, r#""noed18""#),
        ]
    ));
}

#[test]
fn masked_errors_show_no_value() {
    let schema = r#"{"properties": {"pin": {"enum": ["secrets", "b"]}, "n": {"maximum": 1}}, "if": {"required": ["pin"]}, "then": false}"#;
    let validator = plumbline::options().mask_values(true).compile_json(schema).unwrap();
    let Err(ValidationError::Invalid(invalid)) = validator.validate_json(r#"{"pin": "hunter2", "n": 987}"#) else {
        panic!()
    };
    let all = format!("{invalid} {invalid:?} {:?}", invalid.tree().iter().map(ToString::to_string).collect::<Vec<_>>());
    assert!(all.contains("/n") && !all.contains("hunter2") && !all.contains("987"), "{all}");
}

#[test]
fn the_number_of_errors_has_a_limit_and_the_tree_stays() {
    let schema = r##"{"items": {"$ref": "#/$defs/a"}, "$defs": {"a": {"anyOf": [{"type": "null"}, {"minimum": 9}]}}}"##;
    let validator = plumbline::options().max_errors(2).compile_json(schema).unwrap();
    let Err(ValidationError::Invalid(invalid)) = validator.validate_json("[1, 2, 3]") else { panic!() };
    assert!(invalid.errors().len() == 2 && invalid.is_truncated());
    assert_eq!(invalid.errors()[1].keyword_location(), "/items/$ref/anyOf/1/minimum");
    assert_eq!(invalid.errors()[1].absolute_keyword_location(), "json-schema:///#/$defs/a/anyOf/1/minimum");
    let tree = invalid.tree();
    assert_eq!((tree[0].keyword(), tree[0].causes().len()), ("anyOf", 2));
}

#[test]
fn errors_that_references_share_have_their_own_locations() {
    let level =
        |next: usize| json!({"properties": {"a/b": {"allOf": vec![json!({"$ref": format!("#/$defs/{next}")}); 2]}}});
    let mut levels: Value = (0..7).map(|at| (at.to_string(), level(at + 1))).collect();
    levels["7"] = json!({"additionalProperties": false});
    let options = plumbline::options().max_errors(1000);
    let validator = options.compile(&json!({"$ref": "#/$defs/0", "$defs": levels})).unwrap();
    let document = (0..7).fold(json!({"~": 1}), |inner, _| json!({"a/b": inner}));
    let Err(ValidationError::Invalid(invalid)) = validator.validate(&document) else { panic!() };

    let tree = invalid.tree();
    assert_eq!((tree.len(), invalid.errors().len()), (128, 1));
    for (way, error) in tree.iter().enumerate() {
        let steps = (0..7).rev().map(|bit| format!("/properties/a~1b/allOf/{}/$ref", way >> bit & 1));
        assert_eq!(error.keyword_location(), format!("/$ref{}/additionalProperties", steps.collect::<String>()));
        assert_eq!(error.instance_location(), format!("{}/~0", "/a~1b".repeat(7)));
        assert_eq!(error.message(), "unknown property `~`");
    }
}

#[test]
fn each_row_that_fails_has_its_error() {
    let schema = json!({"items": {"type": "array", "minItems": 2, "items": {"type": "number"}}});
    let error =
        plumbline::compile(&schema).unwrap().validate(&json!([[1, 2.5], [1], [1, "2"], 3, [4, 5]])).unwrap_err();
    assert_eq!(error.errors().iter().map(Error::instance_location).collect::<Vec<_>>(), ["/1", "/2/1", "/3"]);
}

#[test]
fn a_misspelt_member_is_not_blamed_for_the_condition_that_tests_it() {
    let schema = json!({
        "properties": {"mode": true, "cert": true},
        "additionalProperties": false,
        "if": {"properties": {"mode": {"const": "tls"}}},
        "then": {"required": ["cert"]}
    });
    let validator = plumbline::compile(&schema).unwrap();
    let keywords = |value| {
        let error = validator.validate(&value).unwrap_err();
        error.errors().iter().map(|error| error.keyword().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(keywords(json!({"mdoe": "plain"})), ["additionalProperties"]);
    assert_eq!(keywords(json!({"colour": "red"})), ["required", "additionalProperties"]);
}

#[test]
fn a_large_evaluation_points_to_the_failures_that_it_has_shown() {
    let level = |next: usize| json!({"anyOf": vec![json!({"$ref": format!("#/$defs/{next}")}); 2]});
    let mut levels: Value = (0..30).map(|at| (at.to_string(), level(at + 1))).collect();
    levels["30"] = json!({"type": "string"});
    let validator = plumbline::compile(&json!({"items": {"$ref": "#/$defs/0"}, "$defs": levels})).unwrap();
    let evaluation = validator.evaluate(&json!([7])).unwrap();

    let (mut pending, mut shown, mut repeats) = (vec![evaluation.root()], Vec::new(), 0);
    while let Some(unit) = pending.pop() {
        shown.push(unit.keyword_location());
        pending.extend(unit.children().rev());
        for error in unit.errors() {
            let ErrorKind::Repeated { keyword_location, .. } = error.kind() else { continue };
            assert!(shown.contains(&keyword_location.as_str()));
            assert_eq!((error.keyword_location(), error.instance_location()), (unit.keyword_location(), "/0"));
            assert_eq!(error.found().json_type(), JsonType::Number);
            repeats += 1;
        }
    }
    assert!(repeats > 0 && shown.len() < 20_000);
}
