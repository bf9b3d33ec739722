use serde_json::{Value, json};

use crate::{component, component_with, errors, to};

#[test]
fn nullable_works_only_beside_type_and_only_in_3_0() {
    for (version, schema, allows_null) in [
        ("3.0.3", json!({"type": "string", "nullable": true}), true),
        ("3.0.3", json!({"type": "string", "nullable": false}), false),
        ("3.0.3", json!({"type": "string", "nullable": true, "enum": ["a"]}), false),
        ("3.0.3", json!({"type": "string", "nullable": true, "enum": ["a", null]}), true),
        ("3.0.3", json!({"allOf": [to("B")], "nullable": true}), false),
        ("3.0.3", json!({"$ref": "#/components/schemas/B", "type": "string", "nullable": true}), false),
        ("3.0.3", json!({"nullable": false}), true),
        ("3.1.0", json!({"type": "string", "nullable": true}), false),
        ("3.2.0", json!({"type": ["string", "null"]}), true),
        ("2.0", json!({"type": "string", "nullable": true}), false),
        ("2.0", json!({"type": "string", "x-nullable": true}), true),
    ] {
        let validator = component(version, json!({"A": schema, "B": {"type": "string"}}));
        assert_eq!(validator.is_valid(&Value::Null), allows_null, "{version} {schema}");
    }
}

#[test]
fn keywords_beside_a_reference_count_from_3_1() {
    let schemas = json!({"A": {"$ref": "#/components/schemas/B", "maxLength": 1}, "B": {}});
    assert!(component("3.0.0", schemas.clone()).is_valid(&json!("ab")));
    assert!(!component("3.1.1", schemas).is_valid(&json!("ab")));
}

#[test]
fn what_generators_borrow_from_later_drafts_works_and_only_the_meta_schema_objects() {
    for (schema, valid, invalid, is_of_3_0) in [
        (json!({"minimum": 0, "exclusiveMinimum": true}), json!(1), json!(0), true),
        (json!({"type": "integer", "id": "no uri"}), json!(1.0), json!(1.5), true),
        (json!({"exclusiveMaximum": 5}), json!(4), json!(5), false),
        (json!({"const": 1}), json!(1), json!(2), false),
        (json!({"type": ["string", "null"]}), json!(null), json!(2), false),
        (
            json!({"prefixItems": [{"type": "string"}], "items": {"type": "null"}}),
            json!(["", null]),
            json!(["", 1]),
            false,
        ),
    ] {
        let validator = component("3.0.2", json!({"A": schema}));
        assert!(validator.is_valid(&valid) && !validator.is_valid(&invalid), "{schema}");
        let api = json!({"openapi": "3.0.2", "components": {"schemas": {"A": schema}}});
        assert_eq!(plumbline_openapi::options().compile_unused(true).compile(&api).is_ok(), is_of_3_0, "{schema}");
    }
}

#[test]
fn formats_bound_integers_and_test_base64() {
    for version in ["2.0", "3.0.3", "3.1.0"] {
        for (format, valid, invalid) in [
            ("int32", "[2147483647, -2147483648, \"12\", true]", "[2147483648, -2147483649, 0.5, \"2147483648\"]"),
            ("int64", "[9223372036854775807, -9223372036854775808]", "[9223372036854775808, -9223372036854775809]"),
            ("byte", r#"["aGk=", "", 1]"#, r#"["aGk", "a b="]"#),
            ("date", r#"["2024-02-29"]"#, r#"["2023-02-29"]"#),
        ] {
            let schemas = json!({"A": {"items": {"format": format}}});
            let validator = component(version, schemas.clone());
            assert!(validator.is_valid_json(valid), "{version} {format}");
            let failure = validator.validate_json(invalid).unwrap_err();
            assert_eq!(failure.errors().len(), invalid.split(',').count(), "{version} {format}");
            assert!(component_with(plumbline_openapi::options(), version, schemas).is_valid_json(invalid));
        }
    }
    let validator = component("3.0.3", json!({"A": {"type": "integer", "format": "int32"}}));
    assert_eq!(errors(&validator, json!(0.5)).len(), 1);
}
