use plumbline::Draft::{Draft4, Draft7, Draft2020};
use plumbline::Registry;
use plumbline_authoring::{Bundle, Refusal, bundle};
use serde_json::{Value, json};

use crate::{source, without_declaration};

/// Bundles the first of some files.
fn run(files: &[(&str, Value)]) -> Result<Bundle, Refusal> {
    let mut registry = Registry::new();
    for (name, schema) in &files[1..] {
        registry.insert(&format!("file:///private/{name}"), schema).unwrap();
    }
    bundle(&source(&format!("file:///private/{}", files[0].0), &files[0].1), &plumbline::options().registry(registry))
}

#[test]
fn one_draft_makes_one_resource_of_what_is_needed() {
    let bundled = run(&[
        (
            "main.json",
            json!({"$schema": Draft7.uri(), "$ref": "lib/list.json", "type": "null", "definitions": {"n": {"minimum": 1}}}),
        ),
        ("lib/list.json", json!({"$id": "list.json", "items": {"$ref": "../types.json#/definitions/a"}})),
        (
            "types.json",
            json!({"definitions": {"a": {"$ref": "main.json#/definitions/n"}, "unused": {"$ref": "absent.json"}}}),
        ),
    ]);
    assert_eq!(
        without_declaration(&bundled.unwrap().json),
        json!({"allOf": [{"$ref": "#/definitions/list"}], "x-ignored-type": "null", "definitions": {
            "n": {"minimum": 1}, "list": {"items": {"$ref": "#/definitions/types.a"}}, "types.a": {"$ref": "#/definitions/n"}
        }})
    );
}

#[test]
fn mixed_drafts_keep_their_meanings_and_name_no_path() {
    let old = json!({"$schema": Draft4.uri(), "$ref": "#/definitions/a", "type": "null", "definitions": {
        "a": {"minimum": 0, "exclusiveMinimum": true, "items": {"$ref": "main.json"}}
    }});
    let json =
        run(&[("main.json", json!({"$schema": Draft2020.uri(), "$ref": "old.json", "maximum": 5})), ("old.json", old)])
            .unwrap()
            .json;
    assert!(!json.contains("private"), "{json}");
    let validator = plumbline::compile_json(json).unwrap();
    assert_eq!(["1", "0", "[5]", "[6]"].map(|instance| validator.is_valid_json(instance)), [true, false, true, false]);
}

#[test]
fn dynamic_references_still_see_the_outer_schema() {
    let json = run(&[
        ("main.json", json!({"$dynamicAnchor": "node", "$ref": "tree.json", "maxItems": 1})),
        ("tree.json", json!({"$dynamicAnchor": "node", "items": {"$dynamicRef": "#node"}})),
    ]);
    let validator = plumbline::compile_json(json.unwrap().json).unwrap();
    assert_eq!(["[[1]]", "[[1, 2]]"].map(|instance| validator.is_valid_json(instance)), [true, false]);
}

#[test]
fn a_schema_that_names_its_own_file_is_freed_of_it() {
    let bundled = run(&[("main.json", json!({"items": {"$ref": "main.json"}}))]).unwrap();
    assert_eq!(without_declaration(&bundled.json), json!({"items": {"$ref": "#"}}));
}

#[test]
fn a_missing_document_is_refused_at_its_reference() {
    let refusal =
        run(&[("main.json", json!({"not": {"$ref": "a.json"}})), ("a.json", json!({"items": {"$ref": "b.json"}}))])
            .unwrap_err();
    assert_eq!((&*refusal.reasons[0].uri, &*refusal.reasons[0].pointer), ("file:///private/a.json", "/items/$ref"));
}
