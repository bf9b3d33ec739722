//! The schema graph, and validation from its nodes.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use plumbline::graph::{Constraint, Edge, Graph, Schema};
use plumbline::json::Document;
use plumbline::{Draft, Keyword, KeywordContext, Limit, Registry, SchemaError, SchemaErrorKind};
use serde_json::{Value, json};

/// A schema's constraints, with each subschema shown as its JSON.
fn outline(draft: Draft, schema: &Value) -> Vec<String> {
    let validator = plumbline::options().draft(draft).compile(schema).unwrap();
    let describe = |constraint| match constraint {
        Constraint::PrefixItem { index, schema, .. } => format!("item {index}: {}", schema.value()),
        Constraint::RestItems { start, schema, .. } => format!("items from {start}: {}", schema.value()),
        Constraint::Property { name, schema, .. } => format!("{name}: {}", schema.value()),
        Constraint::DependentSchema { trigger, schema, .. } => format!("with {trigger}: {}", schema.value()),
        Constraint::Bound(bound, limit) => format!("{bound:?} {limit}"),
        other => format!("{other:?}"),
    };
    validator.schema().constraints().map(describe).collect()
}

fn graph(schema: &Value) -> Graph {
    plumbline::options().graph(Document::parse(schema.to_string().as_bytes()).unwrap()).unwrap()
}

#[test]
fn drafts_that_spell_a_thing_differently_give_the_same_constraints() {
    for (old, new, expected) in [
        (json!({"minimum": 0, "exclusiveMinimum": true}), json!({"exclusiveMinimum": 0}), &["ExclusiveMinimum 0"][..]),
        (json!({"enum": [1]}), json!({"const": 1}), &["Values([1])"]),
        (
            json!({"items": [{}], "additionalItems": false}),
            json!({"prefixItems": [{}], "items": false}),
            &["item 0: {}", "items from 1: false"],
        ),
        (
            json!({"dependencies": {"a": ["b"], "c": {}}}),
            json!({"dependentRequired": {"a": ["b"]}, "dependentSchemas": {"c": {}}}),
            &[r#"DependentRequired { trigger: "a", name: "b" }"#, "with c: {}"],
        ),
    ] {
        assert_eq!(outline(Draft::Draft4, &old), expected);
        assert_eq!(outline(Draft::Draft2020, &new), expected);
    }
}

#[test]
fn properties_come_in_the_order_written() {
    let validator = plumbline::compile_json(r#"{"required": ["b"], "properties": {"a": {}, "b": {}}}"#).unwrap();
    let names = validator.schema().constraints().map(|constraint| match constraint {
        Constraint::Property { name, .. } | Constraint::Required(name) => name,
        other => panic!("{other:?}"),
    });
    assert_eq!(names.collect::<String>(), "abb");
}

#[test]
fn what_a_reference_hides_is_neither_constraint_nor_annotation() {
    let schema = json!({"$ref": "#/definitions/a", "title": "Outer", "minimum": 1, "definitions": {"a": {}}});
    for (draft, constraints, title) in [(Draft::Draft7, 1, None), (Draft::Draft2020, 2, Some("Outer"))] {
        let validator = plumbline::options().draft(draft).compile(&schema).unwrap();
        assert_eq!(validator.schema().constraints().count(), constraints);
        assert_eq!(validator.schema().annotation("title").and_then(|it| it.as_str()), title);
    }
}

#[test]
fn edges_tell_what_each_subschema_applies_to() {
    let schema = json!({
        "$ref": "#/$defs/a", "$defs": {"a": {}}, "additionalProperties": {}, "contains": {}, "not": false,
        "propertyNames": {}, "unevaluatedItems": {}
    });
    let validator = plumbline::compile(&schema).unwrap();
    let mut edges: Vec<_> = validator.schema().edges().map(|(edge, target)| (target.pointer(), edge)).collect();
    edges.sort_by(|left, right| left.0.cmp(&right.0));
    let expected = [
        ("/$defs/a", Edge::Reference),
        ("/additionalProperties", Edge::Member),
        ("/contains", Edge::Item),
        ("/not", Edge::InPlace),
        ("/propertyNames", Edge::Key),
        ("/unevaluatedItems", Edge::Item),
    ];
    assert_eq!(edges, expected.map(|(pointer, edge)| (pointer.to_owned(), edge)));
}

#[test]
fn conjuncts_come_once_each_and_leave_alternatives_out() {
    let shared = json!({"$ref": "#/$defs/a"});
    let validator = plumbline::compile(&json!({"allOf": [shared, shared], "anyOf": [{}], "$defs": {"a": {}}})).unwrap();
    let pointers: Vec<_> = validator.schema().conjuncts().map(Schema::pointer).collect();
    assert_eq!(pointers, ["", "/allOf/0", "/allOf/1", "/$defs/a"]);
}

#[test]
fn a_node_knows_its_resource_and_dialect() {
    let old = json!({"$schema": Draft::Draft4.uri(), "id": "old.json", "not": {}});
    let schema = json!({"$schema": Draft::Draft2020.uri(), "items": old});
    let validator = plumbline::options().base_uri("https://example.com/new.json").compile(&schema).unwrap();
    let node = validator.schema().graph().get("/items/not").unwrap();
    assert_eq!(node.uri(), "https://example.com/old.json#/not");
    assert_eq!(
        (&*node.base_uri(), &*node.document_uri()),
        ("https://example.com/old.json", "https://example.com/new.json")
    );
    assert_eq!(Draft::of(&node.validator()), Some(Draft::Draft4));
}

#[test]
fn every_way_of_validating_starts_at_the_node() {
    let inner = json!({"properties": {"n": {"maximum": 1}, "d": {"default": 5}}});
    let root = plumbline::options().stream_window(4).compile(&json!({"type": "array", "items": inner})).unwrap();
    let validator = root.schema().graph().get("/items").unwrap().validator();
    drop(root);

    assert!(validator.is_valid(&json!({"n": 1})) && validator.is_valid_json(r#"{"n": 1}"#));
    let text = r#"{"padding": "is longer than the window", "n": 2}"#;
    for error in [validator.validate_json(text), validator.validate_reader(text.as_bytes())].map(Result::unwrap_err) {
        assert_eq!(error.errors()[0].keyword_location(), "/properties/n/maximum");
    }
    assert!(validator.evaluate_json("{}").unwrap().is_valid());
    let mut value = json!({});
    validator.fill_defaults(&mut value).unwrap();
    assert_eq!(value, json!({"d": 5}));
}

#[test]
fn a_dynamic_reference_leads_where_its_scope_says() {
    let list =
        json!({"$id": "urn:list", "items": {"$dynamicRef": "#item"}, "$defs": {"any": {"$dynamicAnchor": "item"}}});
    let number = json!({"$dynamicAnchor": "item", "type": "number"});
    let validator =
        plumbline::compile(&json!({"$ref": "urn:list", "$defs": {"list": list, "number": number}})).unwrap();
    let items = validator.schema().graph().get("/$defs/list/items").unwrap();
    assert_eq!(items.conjuncts().last().unwrap().pointer(), "/$defs/number");
}

#[test]
fn a_graph_lists_every_error_once() {
    let graph = graph(&json!({"$defs": {
        "a": {"$ref": "#/nowhere"},
        "b": {"patternProperties": {"(": {}, "[": {}}},
        "c": {"minLength": -1},
        "d": {"$ref": "absent.json"},
        "e": {"$ref": "#/$defs/e"}
    }}));
    let mut pointers: Vec<_> = graph.errors().iter().map(SchemaError::pointer).collect();
    pointers.sort_unstable();
    let inside = ["a/$ref", "b/patternProperties/(", "b/patternProperties/[", "c/minLength", "d/$ref", "e/$ref"];
    assert_eq!(pointers, inside.map(|pointer| format!("/$defs/{pointer}")));
}

#[test]
fn a_value_that_reaches_a_broken_subschema_gets_no_verdict() {
    for broken in [json!({"$ref": "absent.json"}), json!({"pattern": "("}), json!({"required": 1, "type": "null"})] {
        let graph = graph(&json!({"properties": {"a": {"not": broken}, "b": {"type": "string"}}}));
        let validator = graph.root().validator();
        assert!(matches!(validator.decide(&json!({"a": 1})), Err(Limit::BrokenSchema(_))), "{broken}");
        assert_eq!((validator.decide(&json!({"b": ""})), validator.decide(&json!({"b": 1}))), (Ok(true), Ok(false)));
        let constraints: Vec<_> = graph.get("/properties/a/not").unwrap().constraints().collect();
        assert!(matches!(constraints[..], [Constraint::Opaque]));
    }
}

#[test]
fn schemas_that_are_compiled_together_share_their_subschemas() {
    struct Counted(Arc<AtomicUsize>);
    impl Keyword for Counted {
        fn compile(&self, _: &mut KeywordContext<'_>) -> Result<(), SchemaError> {
            self.0.fetch_add(1, Ordering::Relaxed);
            Ok(())
        }
    }
    let (count, mut registry) = (Arc::default(), Registry::new());
    let schemas = json!({"a": {"items": {"$ref": "#/c"}}, "b": {"$ref": "#/c"}, "c": {"counted": 1, "type": "null"}});
    registry.insert("all.json", &schemas).unwrap();
    let options = plumbline::options().registry(registry).keyword("counted", Counted(Arc::clone(&count)));

    let validators = options.compile_all(["all.json#/a", "all.json#/b", "all.json#/a"]).unwrap();
    assert_eq!(count.load(Ordering::Relaxed), 1);
    assert_eq!(Vec::from_iter(validators.iter().map(|it| it.is_valid(&json!([null])))), [true, false, true]);
    assert!(options.compile_all([""; 0]).unwrap().is_empty());
    assert!(matches!(options.compile_all(["all.json#/z"]).unwrap_err().kind(), SchemaErrorKind::MissingTarget { .. }));
    assert_eq!(options.compile_all(["z.json"]).unwrap_err().missing_documents().len(), 1);
}

#[test]
fn the_draft_fits_all_the_schemas_that_are_compiled_together() {
    let mut registry = Registry::new();
    registry.insert("all.json", &json!({"a": {}, "b": {"minimum": 0, "exclusiveMinimum": true}})).unwrap();
    let validators = plumbline::options().registry(registry).compile_all(["all.json#/a", "all.json#/b"]).unwrap();
    assert_eq!(Draft::of(&validators[0]), Some(Draft::Draft4));
    assert!(!validators[1].is_valid(&json!(0)));
}

#[test]
fn a_loop_is_refused_from_whichever_schema_reaches_it() {
    let mut registry = Registry::new();
    registry.insert("all.json", &json!({"a": {}, "b": {"$ref": "#/b"}})).unwrap();
    let error = plumbline::options().registry(registry).compile_all(["all.json#/a", "all.json#/b"]).unwrap_err();
    assert!(matches!(error.kind(), SchemaErrorKind::ReferenceLoop));
}

#[test]
fn each_resource_is_validated_against_its_own_meta_schema() {
    let options = plumbline::options().check_schemas(false);
    let old = json!({"$schema": Draft::Draft4.uri(), "id": "urn:old", "minimum": 0, "exclusiveMinimum": true});
    let mut schema = json!({"$schema": Draft::Draft2020.uri(), "pattern": "(", "$ref": "absent.json", "not": old});
    assert!(options.validate_schema(&schema).is_ok());
    schema["not"]["exclusiveMinimum"] = json!(0);
    let error = options.validate_schema_json(schema.to_string()).unwrap_err();
    assert_eq!((error.pointer(), error.place().is_some()), ("/not/exclusiveMinimum", true));

    let api = json!({"type": 1, "good": {}, "bad": {"type": 1}});
    assert!(options.clone().subschema("/good").validate_schema(&api).is_ok());
    assert_eq!(options.subschema("/bad").validate_schema(&api).unwrap_err().pointer(), "/bad/type");
}

#[test]
fn a_dialect_s_draft_is_the_one_that_it_extends() {
    let house = Draft::Draft7.dialect().extend("urn:house").name("house").build().extend("urn:room").build();
    assert_eq!(Draft::of_dialect(&house), Some(Draft::Draft7));
    assert_eq!(Draft::of_dialect(&plumbline::Dialect::builder("urn:own").name("7").build()), None);
}

#[test]
fn no_uri_of_a_node_has_a_password() {
    let validator = plumbline::options().base_uri("https://ci:secret@example.com/a.json").compile_json("{}").unwrap();
    let schema = validator.schema();
    assert_eq!([schema.document_uri(), schema.base_uri()], ["https://example.com/a.json"; 2]);
}
