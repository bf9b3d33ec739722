//! Values under a YAML tool's tag, which cannot be known and must cause no error.

use plumbline::Validator;
use plumbline::json::Document;
use plumbline_input::{Options, Syntax, YamlTags};
use serde_json::{Value, json};

fn unchecked(text: &str) -> Document<'_> {
    let mut options = Options::default();
    options.yaml_tags = YamlTags::Unchecked;
    Syntax::Yaml.parse(text, options).unwrap()
}

fn both_ways(schema: &Value) -> [Validator; 2] {
    [true, false].map(|optimize| plumbline::options().optimize(optimize).compile(schema).unwrap())
}

/// The verdict, which must be the same optimised, plain and evaluated in full.
#[track_caller]
fn verdict(validators: &[Validator; 2], document: &Document<'_>) -> bool {
    let [optimised, plain] = validators.each_ref().map(|validator| validator.validate_document(document).is_ok());
    let in_full = validators[0].evaluate(document).unwrap().is_valid();
    assert!(optimised == plain && plain == in_full, "{document:?}");
    plain
}

#[track_caller]
fn check(schema: Value, valid: &[&str], invalid: &[&str]) {
    let validators = both_ways(&schema);
    for (texts, expected) in [(valid, true), (invalid, false)] {
        texts.iter().for_each(|text| assert_eq!(verdict(&validators, &unchecked(text)), expected, "{text}"));
    }
}

#[test]
fn a_tagged_value_is_present_and_passes_while_its_neighbours_are_checked() {
    check(
        json!({
            "properties": {"a": {"type": "integer", "minimum": 9}, "b": {"type": "integer"}},
            "required": ["a"],
            "additionalProperties": false
        }),
        &["a: !Ref x", "a: !If [x, y]", "a: !!python/name:x", "{a: &x !T {}, b: *x}", "!include a", "<<: !include a"],
        &["b: !Ref x", "{a: !Ref x, b: x}", "{a: 9, typo: !Ref x}", "a: !!str 9", "a: ! 9", "a: !!binary AA=="],
    );
}

#[test]
fn what_is_wrong_whatever_the_tagged_value_is_still_fails() {
    check(json!({"not": {"required": ["a"]}}), &["b: !T x"], &["a: !T x"]);
    check(json!({"not": {"properties": {"a": {"const": "x"}}}}), &["a: !T x"], &["{a: x, b: !T x}"]);
    check(json!({"uniqueItems": true}), &["[!T x, !T x, x]", "[[!T x], [!T x]]"], &["[1, !T x, 1]"]);
    check(json!({"uniqueItems": true}), &["[1, 2, 3, 4, 5, 6, 7, !T x, !T x]"], &["[1, 2, 3, 4, 5, 6, 7, !T x, 1]"]);
    check(json!({"enum": [{"a": 1, "b": [2]}]}), &["{a: 1, b: [!T x]}"], &["{a: 2, b: !T x}", "{a: 1, c: !T x}"]);
    check(json!({"contains": {"const": 1}, "maxContains": 1}), &["[!T 1, !T 1]", "[1, !T 1]"], &["[1, 1, !T x]"]);
    check(json!({"oneOf": [{"required": ["a"]}, {"required": ["b"]}]}), &["a: !T x"], &["{a: !T x, b: 1}", "c: !T x"]);
}

#[test]
fn a_tagged_discriminator_may_pick_any_case() {
    let kind = |name: &str| json!({"properties": {"kind": {"const": name}}, "required": ["kind"]});
    let case = |name: &str| json!({"allOf": [kind(name), {"required": [name]}]});
    check(
        json!({"oneOf": [case("a"), case("b")]}),
        &["{kind: !T a, b: 1}", "{kind: !T c, a: 1, b: 1}"],
        &["kind: !T a"],
    );
    check(
        json!({"if": kind("a"), "then": {"required": ["a"]}, "else": {"required": ["b"]}}),
        &["{kind: !T a, b: 1}", "{kind: !T b, a: 1}"],
        &["kind: !T a", "{kind: a, b: !T x}"],
    );
}

#[test]
fn errors_are_only_about_what_is_known() {
    let validator = plumbline::options().compile(&json!({"items": {"items": {"type": "integer"}}})).unwrap();
    let error = validator.validate_document(&unchecked("[!T [x], [!T x, y]]")).unwrap_err();
    assert_eq!(error.to_string(), r#"at /1/1 (line 1, column 17): expected an integer, found the string "y""#);
}

#[test]
fn defaults_leave_a_tagged_value_unknown_and_do_not_depend_on_it() {
    let validator = &both_ways(&json!({
        "properties": {"a": {"type": "integer"}, "b": {"default": 1}},
        "if": {"properties": {"a": {"const": 1}}},
        "else": {"properties": {"c": {"default": 2}}}
    }))[0];
    let document = unchecked("a: !T x");
    let filled = validator.with_defaults(&document).unwrap();
    assert_eq!(filled.root().to_string(), r#"{"a":"x","b":1}"#);
    validator.validate_document(&filled).unwrap();
}

/// Leaves under every applicator, two deep. They are paired in a fixed, scattered order.
fn schemas() -> Vec<Value> {
    let mut schemas = vec![
        json!(true),
        json!(false),
        json!({"type": "integer"}),
        json!({"const": "x"}),
        json!({"enum": [[1, 1], {"a": 1}]}),
        json!({"uniqueItems": true}),
        json!({"required": ["b"]}),
        json!({"properties": {"a": {"const": 1}}}),
        json!({"properties": {"a": {"const": "x"}, "b": true}, "required": ["a"]}),
        json!({"contains": {"const": 1}}),
    ];
    for (count, stride) in [(30, 7), (90, 37)] {
        let known = schemas.clone();
        for index in 0..count {
            let [a, b, c] = [0, 1, 2].map(|nth| &known[(index * stride + nth * (1 + index / 7)) % known.len()]);
            schemas.extend([
                json!({"not": a}),
                json!({"oneOf": [a, b]}),
                json!({"if": a, "then": b, "else": c}),
                json!({"properties": {"a": a}, "items": b}),
                json!({"contains": a, "minContains": index % 2, "maxContains": 1}),
                json!({"anyOf": [a, b], "unevaluatedProperties": false, "unevaluatedItems": false}),
                json!({"if": a, "then": b, "else": c, "unevaluatedProperties": false}),
            ]);
        }
    }
    schemas.iter().flat_map(|schema| [schema.clone(), json!({"not": schema})]).collect()
}

#[test]
fn a_document_fails_only_if_it_would_with_any_value_in_place_of_the_tagged_one() {
    let shapes = ["?", "{a: ?}", "{a: ?, b: 1}", "{a: 1, b: ?}", "[?, 1]", "[1, 1, ?]", "{a: [?, 1]}", "[{a: ?}]"];
    let texts = shapes.map(|shape| ["!T x", "1", "x", "[1, 1]", "{a: 1}"].map(|value| shape.replace('?', value)));
    let documents = texts.each_ref().map(|texts| texts.each_ref().map(|text| unchecked(text)));
    let mut failures = 0;
    for schema in schemas() {
        let validators = both_ways(&schema);
        for [_, known @ ..] in documents.iter().filter(|[tagged, ..]| !verdict(&validators, tagged)) {
            failures += 1;
            let passing = known.iter().find(|document| validators[0].validate_document(document).is_ok());
            assert!(passing.is_none(), "{schema} accepts {passing:?}");
        }
    }
    assert!(failures > 3000, "{failures}");
}
