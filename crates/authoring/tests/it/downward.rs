use plumbline::Draft::{Draft4, Draft6, Draft7, Draft2019, Draft2020};
use plumbline_authoring::{Kind, migrate};
use serde_json::json;

use crate::{messages, migrates, run, source, without_declaration};

#[test]
fn draft_4_gets_equivalents() {
    for (old, new) in [
        (json!({"const": 1, "enum": [1, 1.0, 2]}), json!({"enum": [1, 2], "allOf": [{"enum": [1]}]})),
        (json!({"items": false, "not": true}), json!({"items": {"not": {}}, "not": {}})),
        (json!({"additionalProperties": false}), json!({"additionalProperties": false})),
        (json!({"contains": {"minimum": 1}}), json!({"not": {"type": "array", "items": {"not": {"minimum": 1}}}})),
        (json!({"exclusiveMinimum": 1, "minimum": 1}), json!({"minimum": 1, "exclusiveMinimum": true})),
        (json!({"exclusiveMaximum": 2, "maximum": 1}), json!({"maximum": 1})),
        (json!({"required": [], "minLength": 2.0, "enum": []}), json!({"minLength": 2, "not": {}})),
        (json!({"id": "stray", "$id": "urn:a"}), json!({"x-ignored-id": "stray", "id": "urn:a"})),
        (
            json!({"propertyNames": {"anyOf": [{"const": "a"}, {"pattern": "^x-"}]}}),
            json!({"allOf": [{"properties": {"a": {}}, "patternProperties": {"^x-": {}}, "additionalProperties": false}]}),
        ),
    ] {
        migrates(Draft7, Draft4, old, new);
    }
}

#[test]
fn conditionals_become_alternatives() {
    let (a, b, c) = (json!({"minimum": 1}), json!({"maximum": 5}), json!({"multipleOf": 2}));
    migrates(Draft7, Draft6, json!({"if": a, "then": b}), json!({"anyOf": [{"not": a}, b]}));
    migrates(Draft7, Draft6, json!({"if": a, "else": c}), json!({"anyOf": [a, c]}));
    migrates(
        Draft7,
        Draft6,
        json!({"if": a, "then": b, "else": c, "items": {"$ref": "#/else"}}),
        json!({"anyOf": [{"allOf": [a, b]}, {"allOf": [{"not": a}, c]}], "items": {"$ref": "#/anyOf/1/allOf/1"}}),
    );
}

#[test]
fn draft_7_gets_equivalents() {
    for (old, new) in [
        (
            json!({"$ref": "#a", "minimum": 1, "$defs": {"a": {"$anchor": "a"}}}),
            json!({"allOf": [{"$ref": "#a"}], "minimum": 1, "definitions": {"a": {"$id": "#a"}}}),
        ),
        (json!({"items": {"$ref": "#", "title": "T"}}), json!({"items": {"$ref": "#", "title": "T"}})),
        (
            json!({"prefixItems": [true], "items": false, "additionalItems": true}),
            json!({"items": [true], "additionalItems": false, "x-ignored-additionalItems": true}),
        ),
        (
            json!({"dependentRequired": {"a": ["b"]}, "dependentSchemas": {"a": false, "c": false}}),
            json!({"dependencies": {"a": ["b"], "c": false}, "allOf": [{"dependencies": {"a": false}}]}),
        ),
        (
            json!({"allOf": [{"properties": {"a": true}}], "unevaluatedProperties": false}),
            json!({"allOf": [{"properties": {"a": true}}], "properties": {"a": {}}, "additionalProperties": false}),
        ),
        (
            json!({"allOf": [{"prefixItems": [true]}], "unevaluatedItems": false}),
            json!({"allOf": [{"items": [true]}], "items": [{}], "additionalItems": false}),
        ),
        (json!({"contentMediaType": "application/json"}), json!({"x-ignored-contentMediaType": "application/json"})),
    ] {
        migrates(Draft2020, Draft7, old, new);
    }
}

#[test]
fn dynamic_references_stay_open_where_they_can() {
    let tree = json!({"$dynamicAnchor": "node", "items": {"$dynamicRef": "#node"}});
    migrates(Draft2020, Draft2019, tree.clone(), json!({"$recursiveAnchor": true, "items": {"$recursiveRef": "#"}}));
    migrates(Draft2020, Draft7, tree, json!({"$id": "#node", "items": {"$ref": "#node"}}));
}

#[test]
fn a_format_is_kept_only_if_it_was_already_asserted() {
    let schema = json!({"format": "email"});
    migrates(Draft2020, Draft7, schema.clone(), json!({"x-ignored-format": "email"}));
    let options = plumbline::options().assert_formats(true);
    let migration = migrate(&[source("a.json", &schema)], Draft7, &options).unwrap();
    assert_eq!(without_declaration(&migration.texts[0]), schema);
    assert_eq!(messages(&migration.diagnostics, Kind::Notice), ["/format: `format` is asserted by default in draft 7"]);
}

#[test]
fn every_keyword_without_an_equivalent_is_named() {
    let schema = json!({
        "items": {"contains": {"const": 1}, "minContains": 2},
        "not": {"$ref": "elsewhere.json", "unevaluatedProperties": false},
        "propertyNames": {"format": "email"}
    });
    let refusal =
        migrate(&[source("a.json", &schema)], Draft4, &plumbline::options().assert_formats(true)).unwrap_err();
    assert_eq!(
        messages(&refusal.reasons, Kind::Error),
        [
            "/items/minContains: `minContains` has no equivalent in draft 4: no other keyword counts the items that match a schema",
            "/not/unevaluatedProperties: `unevaluatedProperties` has no equivalent in draft 4: it depends on a schema outside the files given",
            "/propertyNames: `propertyNames` has no equivalent in draft 4: it says more about names than lists and patterns can",
        ]
    );
}

#[test]
fn data_that_is_also_a_schema_is_not_rewritten() {
    let schema = json!({"enum": [{"const": 1}, [1]], "items": {"$ref": "#/enum/0"}});
    assert_eq!(run(Draft7, Draft4, &schema).unwrap_err().reasons[0].pointer, "/enum");
}
