//! Schemas, checked as documents, that embed resources with another `$schema`.

use plumbline::Draft::{Draft4, Draft7, Draft2020};
use serde_json::{Value, json};

use crate::project::{Project, Run};

/// A resource that only draft 4 allows.
fn old(id: &str) -> Value {
    json!({"$schema": Draft4.uri(), "id": id, "minimum": 0, "exclusiveMinimum": true})
}

/// Draft 4 in 2020-12 in draft 7 in 2020-12. Each has something that the one around it forbids.
fn nested() -> Value {
    let new = json!({"$schema": Draft2020.uri(), "$id": "urn:new", "additionalItems": 1, "not": old("urn:inner")});
    let tuple = json!({"$schema": Draft7.uri(), "$id": "urn:tuple", "items": [true, new]});
    json!({"$schema": Draft2020.uri(), "$defs": {"a/b": tuple}, "anyOf": [true, old("urn:outer")]})
}

/// The places of the errors that `validate` finds, once `check` has been seen to give the same status.
#[track_caller]
fn faults(schema: &Value) -> Vec<String> {
    let project = Project::new(&[("s.json", &schema.to_string())]);
    project.write("meta.json", json!({"$schema": Draft4.uri(), "required": ["title"]}).to_string());
    let run = project.validate("--offline -o json s.json");
    assert_eq!(run.exit, Run::of(&mut project.command("check --offline s.json")).exit, "{run:?}");
    let report: Value = serde_json::from_str(&run.stdout).unwrap();
    report["errors"].as_array().unwrap().iter().map(|it| it["instanceLocation"].as_str().unwrap().into()).collect()
}

#[test]
fn each_resource_answers_to_its_own_draft() {
    assert_eq!(faults(&nested()), [""; 0]);
    for resource in ["", "/anyOf/1", "/$defs/a~1b", "/$defs/a~1b/items/1", "/$defs/a~1b/items/1/not"] {
        let mut schema = nested();
        schema.pointer_mut(resource).unwrap()["maxLength"] = json!(-1);
        assert_eq!(faults(&schema), [format!("{resource}/maxLength")]);
    }
}

#[test]
fn the_faults_of_all_resources_are_reported() {
    let mut schema = nested();
    let resources = ["/$defs/a~1b/items/1/not", "/anyOf/1", ""];
    resources.iter().for_each(|resource| schema.pointer_mut(resource).unwrap()["maxLength"] = json!(-1));
    assert_eq!(faults(&schema), resources.map(|resource| format!("{resource}/maxLength")));
}

#[test]
fn only_a_subschema_with_an_id_is_a_resource() {
    assert_eq!(faults(&json!({"$schema": Draft2020.uri(), "not": old("#anchor")})), ["/not/exclusiveMinimum"]);
    let data = json!({"$schema": Draft4.uri(), "id": "urn:data", "type": 1});
    assert_eq!(faults(&json!({"$schema": Draft2020.uri(), "examples": [data]})), [""; 0]);
}

#[test]
fn a_resource_may_name_a_custom_meta_schema() {
    let mut schema = json!({"$schema": Draft2020.uri(), "not": old("")});
    (schema["not"]["$schema"], schema["not"]["$id"]) = ("meta.json".into(), "urn:custom".into());
    schema["not"].as_object_mut().unwrap().remove("id");
    assert_eq!(faults(&schema), ["/not"]);
    schema["not"]["title"] = json!("Named");
    assert_eq!(faults(&schema), [""; 0]);
    Project::new(&[("s.json", &schema.to_string())]).validate("--offline s.json").assert(2, "meta.json");
}

#[test]
fn it_holds_for_every_way_of_reading_but_a_named_schema() {
    let (text, mut big) = (nested().to_string(), nested());
    big["description"] = "x".repeat(3 << 20).into();
    let project = Project::new(&[("a.json", &text), ("b.jsonl", &text), ("c.yaml", &text)]);
    project.validate("--offline -o basic .").assert(0, r#"{"valid":true"#);
    project.write("big.json", big.to_string());
    project.validate("--offline .").assert(0, "4 documents: 4 valid");
    project.validate(&format!("--offline -s {} a.json", Draft2020.uri())).assert(1, "1 invalid");
}
