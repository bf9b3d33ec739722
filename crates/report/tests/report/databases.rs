use serde_json::{Value, json};

use crate::parse;

fn mysql(schema: Value, document: Value) -> Value {
    parse(&plumbline_report::mysql(&plumbline::compile(&schema).unwrap().validate(&document)))
}

#[test]
fn mysql_names_the_subschema_and_the_keyword() {
    assert_eq!(mysql(json!({}), json!(1)), json!({"valid": true}));
    assert_eq!(
        mysql(json!({"properties": {"size": {"maximum": 9}}}), json!({"size": 10})),
        json!({
            "valid": false,
            "reason": "The JSON document location '#/size' failed requirement 'maximum' \
                       at JSON Schema location '#/properties/size'",
            "schema-location": "#/properties/size",
            "document-location": "#/size",
            "schema-failed-keyword": "maximum"
        })
    );

    let with_id = json!({"$id": "https://example.com/a", "type": "string"});
    for (schema, document, expected) in [
        (json!({"required": ["a"]}), json!({}), ["#", "#", "required"]),
        (json!({"additionalProperties": false}), json!({"é /%": 1}), ["#", "#/%C3%A9%20~1%25", "additionalProperties"]),
        (json!({"properties": {"a": with_id}}), json!({"a": 1}), ["#/properties/a", "#/a", "type"]),
        (json!({"items": {"$ref": "#/$defs/a"}, "$defs": {"a": with_id}}), json!([1]), ["#/$defs/a", "#/0", "type"]),
    ] {
        let report = mysql(schema, document);
        assert_eq!(["schema-location", "document-location", "schema-failed-keyword"].map(|key| &report[key]), expected);
    }
}

#[test]
fn each_keyword_has_its_4d_code() {
    for (code, schema, document) in [
        (2, r#"{"multipleOf": 2}"#, "3"),
        (3, r#"{"maximum": 2}"#, "3"),
        (4, r#"{"exclusiveMaximum": 3}"#, "3"),
        (4, r#"{"maximum": 3, "exclusiveMaximum": true}"#, "3"),
        (5, r#"{"minimum": 4}"#, "3"),
        (6, r#"{"exclusiveMinimum": 3}"#, "3"),
        (6, r#"{"minimum": 3, "exclusiveMinimum": true}"#, "3"),
        (7, r#"{"maxLength": 0}"#, r#""a""#),
        (8, r#"{"minLength": 2}"#, r#""a""#),
        (9, r#"{"pattern": "b"}"#, r#""a""#),
        (10, r#"{"items": [{}], "additionalItems": false}"#, "[1, 2]"),
        (10, r#"{"prefixItems": [{}], "items": false}"#, "[1, 2]"),
        (11, r#"{"maxItems": 0}"#, "[1]"),
        (12, r#"{"minItems": 2}"#, "[1]"),
        (13, r#"{"uniqueItems": true}"#, "[1, 1]"),
        (14, r#"{"maxProperties": 0}"#, r#"{"a": 1}"#),
        (15, r#"{"minProperties": 1}"#, "{}"),
        (16, r#"{"required": ["a"]}"#, "{}"),
        (17, r#"{"additionalProperties": false}"#, r#"{"a": 1}"#),
        (18, r#"{"dependencies": {"a": ["b"]}}"#, r#"{"a": 1}"#),
        (18, r#"{"dependentRequired": {"a": ["b"]}}"#, r#"{"a": 1}"#),
        (19, r#"{"enum": [1, 2]}"#, "3"),
        (20, r#"{"type": "string"}"#, "3"),
        (21, r#"{"oneOf": [{}, {}]}"#, "3"),
        (21, r#"{"oneOf": [{"required": ["a"]}, {"required": ["b"]}]}"#, r#"{"a": 1, "b": 2}"#),
        (22, r#"{"oneOf": [{"type": "string"}, {"type": "null"}]}"#, "3"),
        (22, r#"{"oneOf": [{"minimum": 4}, {"maximum": 2}]}"#, "3"),
        (23, r#"{"not": {}}"#, "3"),
        (24, r#"{"format": "ipv4"}"#, r#""a""#),
        (100, r#"{"anyOf": [{"minimum": 4}, {"maximum": 2}]}"#, "3"),
        (101, r#"{"const": 1}"#, "3"),
        (102, r#"{"contains": {}}"#, "[]"),
        (103, r#"{"contains": {}, "minContains": 2}"#, "[1]"),
        (104, r#"{"contains": {}, "maxContains": 1}"#, "[1, 2]"),
        (105, r#"{"unevaluatedItems": false}"#, "[1]"),
        (106, r#"{"unevaluatedProperties": false}"#, r#"{"a": 1}"#),
        (107, r#"{"contentEncoding": "base64"}"#, r#""%""#),
        (108, r#"{"contentMediaType": "application/json"}"#, r#""%""#),
        (109, r#"{"contentMediaType": "application/json", "contentSchema": {"type": "null"}}"#, r#""1""#),
        (110, "false", "3"),
        (110, r#"{"properties": {"a": false}}"#, r#"{"a": 1}"#),
        (199, r#"{"never": true}"#, "3"),
        (200, "{}", "{"),
    ] {
        let options = plumbline::options().assert_formats(true).assert_content(true);
        let validator = options.keyword_fn("never", |_, _| Err("no".into())).compile_json(schema).unwrap();
        let result = parse(&plumbline_report::four_d(&validator.validate_json(document)));
        assert_eq!(result["errors"][0]["code"], code, "{schema}");
    }
}

#[test]
fn a_4d_error_has_a_line_only_if_it_was_read_from_text() {
    let validator = plumbline::compile(&json!({"items": {"type": "null"}})).unwrap();
    let error = &parse(&plumbline_report::four_d(&validator.validate_json("[\n  1]")))["errors"][0];
    let fields = ["jsonPath", "schemaPaths", "line", "offset"].map(|key| error[key].clone());
    assert_eq!(fields, [json!("/0"), json!("/items/type"), json!(2), json!(3)]);
    assert_eq!(parse(&plumbline_report::four_d(&validator.validate(&json!([1]))))["errors"][0].get("line"), None);
}
