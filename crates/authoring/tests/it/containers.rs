//! Documents that hold schemas, and parts of files.

use plumbline::json::Node;
use plumbline::{Container, Contents, Draft, Options, Registry};
use plumbline_authoring::{Kind, Rule, Source, bundle, check, migrate};
use serde_json::{Value, json};

use crate::{messages, source, without_declaration};

const PET: &str = "/components/schemas/Pet";

fn api(version: &str, schemas: Value) -> Value {
    json!({"openapi": version, "info": {"title": "t"}, "paths": {}, "components": {"schemas": schemas}})
}

/// Asserts all that is found, in order: the end of each pointer, and a piece of its message.
#[track_caller]
fn finds(source: &Source, options: &Options, expected: &[(&str, &str)]) {
    let found = check(source, &[Rule::ALL, Rule::ADVISORY].concat(), options);
    assert_eq!(found.len(), expected.len(), "{found:#?}");
    for (found, (pointer, words)) in found.iter().zip(expected) {
        assert!(found.pointer.ends_with(pointer) && found.message.contains(words), "{found}");
        assert!(!found.message.contains("`if`"), "{found}");
    }
}

/// `{"tables": {"users": SCHEMA}}`, in a dialect of its own.
struct Database;

impl Container for Database {
    fn open<'a>(&self, root: Node<'a>) -> Option<Contents<'a>> {
        let mut contents = Contents::new("a database", "urn:example:tables");
        contents.schemas.extend(root.get("tables")?.entries().map(|(_, table)| table));
        Some(contents)
    }
}

fn with_database() -> Options {
    plumbline::options().dialect(Draft::Draft4.dialect().extend("urn:example:tables").build()).container(Database)
}

#[test]
fn schemas_and_examples_are_found_in_paths() {
    let mut description = api(
        "3.0.3",
        json!({"Pet": {
            "required": ["id", "name"],
            "properties": {"id": {"type": "integer", "readOnly": true}, "name": {"type": "string", "example": 1}},
            "example": {"name": "Rex"},
        }}),
    );
    description["paths"] = json!({"/pets": {"post": {
        "parameters": [{"schema": {"type": "strng"}}, {"schema": {"maxLenght": 1, "maximum": 5}, "example": 6}],
        "requestBody": {"content": {"application/json": {
            "schema": {"$ref": "#/components/schemas/Pet", "description": "A pet", "x-order": 1},
            "examples": {"good": {"value": {"name": "Rex"}}, "bad": {"value": {}}, "sent": {"value": r#"{"name": "Rex"}"#}},
        }}},
    }}});
    let expected = [
        ("/name/example", "this example fails"),
        ("/0/schema/type", "strng"),
        ("/1/example", "this example fails"),
        ("/maxLenght", "`maxLength`"),
        ("/bad/value", "name"),
    ];
    let source = source("api.json", &description);
    finds(&source, &plumbline::options(), &expected);
    finds(&source.clone().subschema("/paths/~1pets/post/parameters"), &plumbline::options(), &expected[1..4]);
    finds(&source.subschema(PET), &plumbline::options(), &expected[..1]);
}

#[test]
fn warnings_speak_in_the_terms_of_the_version() {
    let schemas = json!({
        "A": {"type": "string", "nullable": true, "format": "byte", "default": null},
        "B": {"$ref": "#/components/schemas/D", "nullable": true, "maxLength": 1},
        "C": {"allOf": [{"type": "string"}], "nullable": true, "example": null},
        "D": {"type": "string", "enum": ["a"], "nullable": true, "$id": "d"},
        "E": {"nullable": true},
        "F": {"$ref": "#/components/schemas/D", "nullable": false},
    });
    let expected = [
        ("B/maxLength", "OpenAPI 3.0 ignores `maxLength` beside `$ref`"),
        ("B/nullable", "OpenAPI 3.0 ignores `nullable` beside `$ref`"),
        ("C/nullable", "without `type`"),
        ("D/$id", "means nothing in OpenAPI 3.0; remove it"),
        ("D/nullable", "add null to `enum`"),
    ];
    finds(&source("api.json", &api("3.0.3", schemas)), &plumbline::options(), &expected);

    let later = api("3.2.0", json!({"A": {"type": "string", "nullable": true}, "B": {"additionalItems": false}}));
    let expected = [("A/nullable", r#"["string", "null"]"#), ("B/additionalItems", "in OpenAPI 3.2")];
    finds(&source("api.json", &later), &plumbline::options(), &expected);
}

#[test]
fn the_root_of_a_container_is_no_schema() {
    let tables = json!({"a": {"const": 1, "pattern": "(?i)a"}, "b": {"minimum": "0"}});
    let database = json!({"type": "sql", "requird": 1, "items": {"tpye": 1}, "tables": tables});
    let expected = [("/a/const", "means nothing in this dialect; remove it"), ("/b/minimum", "number")];
    finds(&source("db.json", &database), &with_database(), &expected);
}

#[test]
fn a_part_is_checked_with_what_it_reaches() {
    let schema = json!({"$defs": {
        "a": {"$anchor": "first", "items": {"$ref": "#/$defs/b"}},
        "b": {"minLength": -1},
        "bb": {"type": "strng", "maxLenght": 1, "$ref": "absent.json"},
        "c": {},
    }});
    let (source, options) = (source("a.json", &schema), plumbline::options());
    finds(&source.clone().subschema("/$defs/a"), &options, &[("/b/minLength", "")]);
    finds(&source.clone().subschema("#first"), &options, &[("/b/minLength", "")]);
    finds(&source.clone().subschema("/$defs/c"), &options, &[]);
    finds(&source.subschema("/$defs/d"), &options, &[("", "leads nowhere")]);
}

#[test]
fn a_part_of_a_description_becomes_plain_json_schema() {
    let schemas = json!({
        "Pet": {"type": "object", "dependencies": {"a": ["b"]}, "properties": {
            "age": {"type": "integer", "format": "int32", "nullable": true, "minimum": 0, "exclusiveMinimum": true},
            "kind": {"const": "cat", "exclusiveMaximum": 5},
            "tag": {"$ref": "#/components/schemas/Tag", "maxLength": 1, "nullable": true},
            "mother": {"$ref": "#/components/schemas/Pet"},
        }},
        "Tag": {"type": "string"},
        "Unused": {"type": "strng"},
    });
    let pet = source("api.json", &api("3.0.3", schemas)).subschema(PET);
    let bundled = bundle(&pet, &plumbline::options()).unwrap();
    let expected = json!({
        "type": "object",
        "dependentRequired": {"a": ["b"]},
        "properties": {
            "age": {"type": ["integer", "null"], "format": "int32", "exclusiveMinimum": 0},
            "kind": {"const": "cat", "exclusiveMaximum": 5},
            "tag": {"$ref": "#/$defs/Tag", "x-ignored-maxLength": 1},
            "mother": {"$ref": "#"},
        },
        "$defs": {"Tag": {"type": "string"}},
    });
    assert_eq!(without_declaration(&bundled.json), expected);
    assert!(bundled.json.contains(Draft::Draft2020.uri()));
    assert!(messages(&bundled.diagnostics, Kind::Notice)[0].contains("`int32`"));

    let original = plumbline::options().subschema(PET).compile_json(pet.text()).unwrap();
    for &draft in Draft::ALL {
        let migration = migrate(std::slice::from_ref(&pet), draft, &plumbline::options()).unwrap();
        assert!(migration.texts[0].contains(draft.uri()));
        assert!(migration.diagnostics.iter().all(|it| it.uri == pet.uri()));
        let migrated = plumbline::compile_json(&migration.texts[0]).unwrap();
        for text in
            [r#"{"age": null}"#, r#"{"age": 0}"#, r#"{"tag": null}"#, r#"{"tag": "ab"}"#, r#"{"mother": {"kind": 1}}"#]
        {
            assert_eq!(migrated.is_valid_json(text), original.is_valid_json(text), "{draft}: {text}");
        }
    }
}

#[test]
fn a_parameter_of_swagger_is_its_own_schema() {
    let parameter = json!({"name": "n", "in": "query", "required": true, "type": "string", "x-nullable": true});
    let part =
        source("api.json", &json!({"swagger": "2.0", "parameters": {"n": parameter}})).subschema("/parameters/n");
    let bundled = bundle(&part, &plumbline::options()).unwrap();
    assert_eq!(without_declaration(&bundled.json), json!({"name": "n", "in": "query", "type": ["string", "null"]}));
}

#[test]
fn a_schema_that_refers_into_a_description_is_bundled_in_any_draft() {
    let mut registry = Registry::new();
    let schemas = json!({"Pet": {"type": "array", "nullable": true, "items": {"$ref": "#/components/schemas/Pet"}}});
    registry.insert_json("https://example.com/api.json", api("3.0.3", schemas).to_string()).unwrap();
    for &draft in Draft::ALL {
        let main = json!({"$schema": draft.uri(), "items": {"$ref": format!("https://example.com/api.json#{PET}")}});
        let json = bundle(&source("main.json", &main), &plumbline::options().registry(registry.clone())).unwrap().json;
        assert!(!json.contains("nullable") && !json.contains("openapi") && !json.contains("urn:plumbline"), "{json}");
        let bundled = plumbline::compile_json(&json).unwrap();
        assert!(bundled.is_valid_json("[null, [null]]") && !bundled.is_valid_json("[[1]]"));
    }
}

#[test]
fn a_part_may_need_the_schema_around_it() {
    let schema = json!({"type": "array", "items": {"anyOf": [{"type": "null"}, {"$ref": "#"}]}});
    let json = bundle(&source("a.json", &schema).subschema("/items"), &plumbline::options()).unwrap().json;
    let bundled = plumbline::compile_json(json).unwrap();
    assert!(bundled.is_valid_json("null") && bundled.is_valid_json("[[null]]") && !bundled.is_valid_json("[1]"));
}

#[test]
fn a_container_is_rewritten_only_if_its_root_picks_a_schema() {
    let (mut description, options) =
        (api("3.0.3", json!({"Pet": {"type": "string", "nullable": true}})), plumbline::options());
    for part in ["", "/components"] {
        let whole = source("api.json", &description).subschema(part);
        assert!(bundle(&whole, &options).unwrap_err().to_string().contains(&format!("`#{PET}`")));
        assert!(migrate(&[whole], Draft::Draft7, &options).unwrap_err().to_string().contains("not a schema"));
    }
    description["$ref"] = format!("#{PET}").into();
    let picking = source("api.json", &description);
    let bundled = bundle(&picking, &options).unwrap().json;
    for text in [bundled, migrate(&[picking], Draft::Draft7, &options).unwrap().texts.remove(0)] {
        let validator = plumbline::compile_json(text).unwrap();
        assert!(validator.is_valid_json("null") && !validator.is_valid_json("1"));
    }
}

#[test]
fn a_dialect_with_rules_of_its_own_is_refused() {
    let table = source("db.json", &json!({"tables": {"a": {"type": "object"}}})).subschema("/tables/a");
    assert!(bundle(&table, &with_database()).unwrap_err().to_string().contains("a database have rules of their own"));
}
