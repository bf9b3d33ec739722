use plumbline_core::Registry;
use plumbline_core::json::{Document, Node};
use plumbline_openapi::{Version, options};
use serde_json::{Value, json};

use crate::{component, component_with, to};

fn read(value: &Value) -> Document<'static> {
    Document::from_value(value, Default::default()).unwrap()
}

#[test]
fn the_version_may_be_written_in_several_ways() {
    for (root, version) in [
        (json!({"swagger": "2.0"}), Some(Version::V2_0)),
        (json!({"swagger": 2.0}), Some(Version::V2_0)),
        (json!({"openapi": 3.0}), Some(Version::V3_0)),
        (json!({"openapi": "3.1.0-rc1"}), Some(Version::V3_1)),
        (json!({"openapi": "3.10.0"}), Some(Version::V3_2)),
        (json!({"openapi": "yes"}), None),
        (json!({"openapi": {"type": "string"}}), None),
    ] {
        assert_eq!(Version::of(read(&root).root()), version, "{root}");
    }
}

#[test]
fn the_dialect_holds_in_other_files_unless_they_state_their_own() {
    let nullable = json!({"type": "string", "nullable": true, "if": true});
    let mut registry = Registry::new();
    for (name, document) in [
        ("whole", nullable.clone()),
        ("parts", json!({"Name": {"$ref": "whole"}})),
        ("newer", json!({"openapi": "3.1.0", "components": {"schemas": {"B": nullable}}})),
    ] {
        registry.insert(&format!("https://example.com/{name}"), &document).unwrap();
    }
    for (reference, allows_null) in [("whole", true), ("parts#/Name", true), ("newer#/components/schemas/B", false)] {
        let options = options().registry(registry.clone()).base_uri("https://example.com/api");
        let validator = component_with(options, "3.0.3", json!({"A": {"$ref": reference}}));
        assert_eq!(validator.is_valid(&Value::Null), allows_null, "{reference}");
    }
}

#[test]
fn a_description_or_a_schema_in_it_can_name_another_dialect() {
    const DRAFT4: &str = "http://json-schema.org/draft-04/schema#";
    let beside = json!({"$ref": "#/components/schemas/B", "const": 1});
    for (dialect, ignores_siblings) in [(DRAFT4, true), ("https://spec.openapis.org/oas/3.1/dialect/2024-11-10", false)]
    {
        let api = json!({"openapi": "3.1.0", "jsonSchemaDialect": dialect, "components": {"schemas": {"A": beside, "B": {}}}});
        let validator = options().subschema("/components/schemas/A").compile(&api).unwrap();
        assert_eq!(validator.is_valid(&json!(2)), ignores_siblings);
    }
    let own = json!({"$schema": DRAFT4, "allOf": [to("B")], "minimum": 0, "exclusiveMinimum": true});
    let validator = component("3.1.0", json!({"A": own, "B": {"exclusiveMaximum": 2}}));
    assert_eq!([0, 1, 2].map(|number| validator.is_valid(&json!(number))), [false, true, false]);
}

#[test]
fn ids_and_anchors_of_components_are_known() {
    let schemas = json!({
        "A": {"allOf": [{"$ref": "https://example.com/b"}, {"$ref": "#c"}]},
        "B": {"$id": "https://example.com/b", "minimum": 1},
        "C": {"$anchor": "c", "maximum": 1}
    });
    let validator = component("3.1.0", schemas);
    assert_eq!([0, 1, 2].map(|number| validator.is_valid(&json!(number))), [false, true, false]);

    let schemas = json!({"A": {"$ref": "api#/components/schemas/B"}, "B": false});
    let api = json!({"openapi": "3.2.0", "$self": "https://example.com/api", "components": {"schemas": schemas}});
    assert!(!options().subschema("/components/schemas/A").compile(&api).unwrap().is_valid(&json!(1)));
}

#[test]
fn a_reference_at_the_root_picks_a_schema() {
    let api = json!({"openapi": "3.0.0", "$ref": "#/components/schemas/A", "components": {"schemas": {"A": {"type": "null"}}}});
    assert!(!options().compile(&api).unwrap().is_valid(&json!(1)));
}

/// The titles of the schemas that are found, and the examples beside them.
fn found(api: Value) -> (Vec<u64>, Vec<String>) {
    let api = read(&api);
    let contents = options().contents_of(api.root()).unwrap();
    let title = |schema: &Node<'_>| schema.get("title").unwrap().as_number().unwrap().as_u64().unwrap();
    let mut titles = Vec::from_iter(contents.schemas.iter().map(title));
    let mut examples = Vec::from_iter(contents.examples.iter().map(|it| format!("{} {}", title(&it.schema), it.value)));
    titles.sort_unstable();
    examples.sort();
    (titles, examples)
}

#[test]
fn every_schema_is_found_and_nothing_in_extensions() {
    let with = |title: u64| json!({"schema": {"title": title}});
    let body = |title| json!({"content": {"application/json": with(title)}});
    let (titles, _) = found(json!({
        "openapi": "3.2.0",
        "paths": {"x-old": {"get": {"parameters": [with(99)]}}, "/a": {
            "parameters": [with(1), body(2)],
            "post": {
                "requestBody": {"content": {"multipart/mixed": {
                    "itemSchema": {"title": 3},
                    "encoding": {"file": {"headers": {"x-size": with(4)}}}
                }}},
                "responses": {"200": {"headers": {"ETag": with(5)}}, "default": body(6), "x-note": body(99)},
                "callbacks": {"done": {"{$url}": {"put": {"requestBody": body(7)}}}}
            },
            "additionalOperations": {"COPY": {"parameters": [with(8)]}}
        }},
        "webhooks": {"new": {"query": {"requestBody": body(9)}}},
        "components": {
            "schemas": {"x-name": {"title": 10}},
            "responses": {"Gone": body(11)},
            "examples": {"One": {"value": with(99)}}
        }
    }));
    assert_eq!(titles, Vec::from_iter(1..=11));

    let (titles, examples) = found(json!({
        "swagger": "2.0",
        "definitions": {"A": {"title": 1}},
        "parameters": {"limit": {"in": "query", "type": "integer", "title": 2}},
        "paths": {"/a": {"get": {"parameters": [with(3)], "responses": {"200": {
            "schema": {"title": 4},
            "headers": {"Age": {"type": "integer", "title": 5}},
            "examples": {"application/json": [], "text/xml": "<a/>"}
        }}}}}
    }));
    assert_eq!((titles, examples), (Vec::from_iter(1..=5), vec!["4 []".to_owned()]));
}

#[test]
fn examples_that_are_serialised_are_not_held_to_the_schema() {
    let (_, examples) = found(json!({"openapi": "3.1.0", "components": {
        "examples": {"shared": {"value": 3}},
        "parameters": {
            "ids": {"schema": {"title": 1, "type": "array"}, "example": "a,b"},
            "page": {"schema": {"title": 2}, "example": "two"}
        },
        "requestBodies": {"a": {"content": {
            "application/ld+json": {"schema": {"title": 3}, "examples": {"a": {"$ref": "#/components/examples/shared"}}},
            "text/xml": {"schema": {"title": 4}, "examples": {"a": {"value": "<a/>"}, "b": {"dataValue": "four"}}}
        }}}
    }}));
    assert_eq!(examples, [r#"2 "two""#, "3 3", r#"4 "four""#]);
}
