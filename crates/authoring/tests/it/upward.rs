use plumbline::Draft::{Draft4, Draft7, Draft2019, Draft2020};
use plumbline_authoring::Kind;
use serde_json::json;

use crate::{messages, migrates, run};

#[test]
fn keywords_take_their_new_spellings() {
    migrates(
        Draft4,
        Draft2020,
        json!({
            "id": "https://example.com/a#",
            "minimum": 0, "exclusiveMinimum": true, "maximum": 9, "exclusiveMaximum": false,
            "items": [{"$ref": "#/definitions/a"}], "additionalItems": {"$ref": "#/items/0"},
            "dependencies": {"a": ["b"], "c": {"required": ["d"]}},
            "definitions": {"a": {"items": {"$ref": "#/dependencies/c"}, "additionalItems": false}}
        }),
        json!({
            "$id": "https://example.com/a#",
            "exclusiveMinimum": 0, "maximum": 9,
            "prefixItems": [{"$ref": "#/$defs/a"}], "items": {"$ref": "#/prefixItems/0"},
            "dependentRequired": {"a": ["b"]}, "dependentSchemas": {"c": {"required": ["d"]}},
            "$defs": {"a": {"items": {"$ref": "#/dependentSchemas/c"}}}
        }),
    );
}

#[test]
fn siblings_of_a_reference_stay_asleep_and_its_targets_stay() {
    migrates(
        Draft7,
        Draft2020,
        json!({
            "$ref": "#/definitions/a", "title": "A", "properties": {"p": {"type": "string"}},
            "definitions": {"a": {"items": {"$ref": "#/$defs/a", "$id": "other", "maxLength": 1}}},
            "$defs": {"a": {"$ref": "#/properties/p"}, "unused": {"items": [true]}}
        }),
        json!({
            "$ref": "#/$defs/a-2", "title": "A", "x-ignored-properties": {"p": {"$ref": "#/$defs/p"}},
            "$defs": {
                "a": {"$ref": "#/$defs/p"}, "unused": {"prefixItems": [true]}, "p": {"type": "string"},
                "a-2": {"items": {"$ref": "#/$defs/a", "x-ignored-id": "other", "x-ignored-maxLength": 1}}
            }
        }),
    );
}

#[test]
fn a_target_outlives_the_keyword_that_held_it() {
    migrates(
        Draft7,
        Draft2020,
        json!({"additionalItems": {"type": "null"}, "not": {"$ref": "#/additionalItems"}}),
        json!({"$defs": {"additionalItems": {"type": "null"}}, "not": {"$ref": "#/$defs/additionalItems"}}),
    );
}

#[test]
fn fragment_ids_become_legal_anchors() {
    migrates(
        Draft7,
        Draft2020,
        json!({
            "allOf": [{"$ref": "#a:b"}, {"$ref": "#a-b"}, {"$ref": "#1"}, {"$ref": "urn:x:y#z"}],
            "definitions": {
                "a": {"$id": "#a:b", "minimum": 1}, "b": {"$id": "#a-b", "maximum": 5}, "c": {"$id": "#1"},
                "d": {"$id": "urn:x:y#z"}, "e": {"$id": "#/definitions/e"}
            }
        }),
        json!({
            "allOf": [{"$ref": "#a-b-2"}, {"$ref": "#a-b"}, {"$ref": "#anchor-1"}, {"$ref": "urn:x:y#z"}],
            "$defs": {
                "a": {"$anchor": "a-b-2", "minimum": 1}, "b": {"$anchor": "a-b", "maximum": 5},
                "c": {"$anchor": "anchor-1"}, "d": {"$id": "urn:x:y", "$anchor": "z"}, "e": {}
            }
        }),
    );
}

#[test]
fn unknown_keywords_gain_no_meaning() {
    migrates(
        Draft4,
        Draft2020,
        json!({"const": 1, "$id": "a", "prefixItems": [false], "deprecated": "yes", "examples": [1], "$defs": 1, "x": 1}),
        json!({
            "x-ignored-const": 1, "x-ignored-id": "a", "x-ignored-prefixItems": [false],
            "x-ignored-deprecated": "yes", "examples": [1], "x-ignored-defs": 1, "x": 1
        }),
    );
    migrates(Draft4, Draft7, json!({"format": "date"}), json!({"x-ignored-format": "date"}));
}

#[test]
fn what_an_early_defs_kept_from_the_meta_schema_is_made_legal() {
    migrates(
        Draft7,
        Draft2020,
        json!({"$defs": {"a": {"title": null}}}),
        json!({"$defs": {"a": {"x-ignored-title": null}}}),
    );
}

#[test]
fn names_and_data_that_look_like_keywords_are_left_alone() {
    let data = json!({"id": "#a", "definitions": {"a": {}}, "$ref": "#/definitions/a", "items": [{}]});
    let schema = json!({
        "properties": {"id": {}, "definitions": {}, "$ref": {}, "dependencies": {}, "const": {}},
        "enum": [data], "default": data, "examples": [data]
    });
    migrates(Draft4, Draft2020, schema.clone(), schema);
}

#[test]
fn schemas_and_references_under_unknown_keywords_are_followed() {
    migrates(
        Draft4,
        Draft2020,
        json!({"not": {"$ref": "#/parts/a"}, "parts": {"a": {"items": [{}]}}, "x-ui": {"$ref": "#/parts/a/items/0"}}),
        json!({
            "not": {"$ref": "#/parts/a"}, "parts": {"a": {"prefixItems": [{}]}},
            "x-ui": {"$ref": "#/parts/a/prefixItems/0"}
        }),
    );
}

#[test]
fn embedded_resources_go_by_their_own_drafts() {
    migrates(
        Draft2019,
        Draft2020,
        json!({"$ref": "urn:old#/definitions/a", "$defs": {"old": {
            "$schema": Draft4.uri(), "id": "urn:old", "definitions": {"a": {"minimum": 1, "exclusiveMinimum": true}}
        }}}),
        json!({"$ref": "urn:old#/$defs/a", "$defs": {"old": {
            "$schema": Draft2020.uri(), "$id": "urn:old", "$defs": {"a": {"exclusiveMinimum": 1}}
        }}}),
    );
}

#[test]
fn recursive_references_become_dynamic_only_if_they_were() {
    migrates(
        Draft2019,
        Draft2020,
        json!({"$recursiveAnchor": true, "items": {"$recursiveRef": "#"}}),
        json!({"$dynamicAnchor": "recursive", "items": {"$dynamicRef": "#recursive"}}),
    );
    migrates(
        Draft2019,
        Draft2020,
        json!({"$recursiveAnchor": false, "items": {"$recursiveRef": "#"}}),
        json!({"items": {"$ref": "#"}}),
    );
}

#[test]
fn contains_goes_on_evaluating_nothing() {
    migrates(
        Draft2019,
        Draft2020,
        json!({"allOf": [{"contains": {"const": 1}, "maxContains": 2}], "unevaluatedItems": {"contains": true}}),
        json!({
            "allOf": [{"not": {"not": {"contains": {"const": 1}, "maxContains": 2}}}],
            "unevaluatedItems": {"contains": true}
        }),
    );
}

#[test]
fn what_cannot_be_kept_is_told() {
    let schema = json!({"type": "integer", "format": "email", "not": {"format": "uri"}, "items": {"$ref": "b.json"}});
    assert_eq!(
        messages(&run(Draft4, Draft2020, &schema).unwrap().diagnostics, Kind::Notice),
        [
            "/format: `format` is no longer asserted by default in draft 2020-12 (2 places)",
            "/items/$ref: `b.json` was not given and cannot be loaded, so the references to it stay as they are, unverified",
            "/type: draft 2020-12 counts a number written like 1.0 as an integer, and draft 4 did not",
        ]
    );
    assert_eq!(
        messages(&run(Draft7, Draft2019, &json!({"contentEncoding": "base64"})).unwrap().diagnostics, Kind::Notice),
        ["/contentEncoding: `contentEncoding` is no longer asserted by default in draft 2019-09"]
    );
}

#[test]
fn a_broken_schema_is_refused_at_its_fault() {
    for (schema, pointer) in [
        (json!({"items": {"$ref": "#/nowhere"}}), "/items/$ref"),
        (json!({"items": {"minLength": "1"}}), "/items/minLength"),
        (json!({"pattern": "("}), "/pattern"),
        (json!({"definitions": 1}), "/definitions"),
    ] {
        let reason = &run(Draft7, Draft2020, &schema).unwrap_err().reasons[0];
        assert_eq!((&*reason.pointer, reason.place.is_some()), (pointer, true));
    }
}
