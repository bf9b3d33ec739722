//! Blemishes that published schemas have, which must not keep them from use.

use plumbline::{Limit, SchemaErrorKind, ValidationError};
use serde_json::{Value, json};

fn with_loop(mut schema: Value) -> Value {
    schema["$defs"] = json!({"loop": {"allOf": [{"$ref": "#/$defs/loop"}, {"$ref": "#/$defs/loop"}]}});
    schema
}

#[test]
fn a_loop_in_a_branch_leaves_only_the_documents_that_take_it_undecided() {
    let branch = json!({"if": {"required": ["rare"]}, "then": {"properties": {"rare": {"$ref": "#/$defs/loop"}}}});
    for schema in [with_loop(branch.clone()), with_loop(json!({"not": {"not": branch}}))] {
        for optimize in [true, false] {
            let validator = plumbline::options().optimize(optimize).compile(&schema).unwrap();
            assert!(validator.is_valid(&json!({"usual": 1})));
            let text = r#"{"rare": {}}"#;
            for result in [validator.validate_json(text), validator.validate_reader(text.as_bytes())] {
                let Err(ValidationError::Undecided(Limit::ReferenceLoop(message))) = result else {
                    panic!("{result:?}")
                };
                assert!(message.contains("#/$defs/loop/allOf/"), "{message}");
            }
        }
        assert!(plumbline::options().compile_unused(true).compile(&schema).is_err());
    }
}

#[test]
fn any_other_loop_is_an_error() {
    let reference = json!({"$ref": "#/$defs/loop"});
    for schema in [
        json!({"properties": {"a": reference}}),
        json!({"if": reference, "then": false}),
        json!({"if": true, "then": reference, "items": reference}),
        json!({"if": true, "then": {"$ref": "#"}}),
    ] {
        let error = plumbline::compile(&with_loop(schema)).unwrap_err();
        assert!(matches!(error.kind(), SchemaErrorKind::ReferenceLoop), "{error}");
    }
}

#[test]
fn under_an_unknown_keyword_only_what_bears_on_the_verdict_must_be_sound() {
    let options = plumbline::options().draft(plumbline::Draft::Draft7);
    let schema = |definition| json!({"items": {"$ref": "#/$defs/a"}, "$defs": {"a": definition}});
    let blemished = schema(json!({"type": "string", "description": null}));
    assert!(!options.compile(&blemished).unwrap().is_valid(&json!([1])));
    assert!(options.clone().compile_unused(true).compile(&blemished).is_err());
    for unsound in
        [json!({"type": "strnig"}), json!({"minLength": -1}), json!({"required": "a"}), json!({"multipleOf": 0})]
    {
        assert!(options.compile(&schema(unsound)).is_err());
    }
}
