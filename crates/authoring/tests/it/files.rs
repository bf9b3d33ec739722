//! Several files at once, and verification.

use plumbline::Draft::{self, Draft4, Draft7, Draft2020};
use plumbline::json::Document;
use plumbline::{Registry, RetrieveError};
use plumbline_authoring::{Kind, Migrator, migrate};
use serde_json::{Value, json};

use crate::{messages, run, source, without_declaration};

#[test]
fn references_follow_their_targets_across_files() {
    let main = json!({"$schema": Draft4.uri(), "items": [
        {"$ref": "lib/a b.json#/definitions/x~1y"}, {"$ref": "urn:c#/items/0"}, {"$ref": "absent.json#/definitions/z"}
    ]});
    // This one names no draft, so it has that of its referrer, in which `const` means nothing.
    let library = json!({"definitions": {"x/y": {"const": 1}}});
    let by_id = json!({"$schema": Draft7.uri(), "$id": "urn:c", "items": [{"type": "null"}]});
    let sources = [source("lib/a b.json", &library), source("main.json", &main), source("c.json", &by_id)];
    let texts = migrate(&sources, Draft2020, &plumbline::options()).unwrap().texts;
    assert_eq!(without_declaration(&texts[0]), json!({"$defs": {"x/y": {"x-ignored-const": 1}}}));
    assert_eq!(
        without_declaration(&texts[1])["prefixItems"],
        json!([{"$ref": "lib/a b.json#/$defs/x~1y"}, {"$ref": "urn:c#/prefixItems/0"}, {"$ref": "absent.json#/definitions/z"}])
    );
}

#[test]
fn files_that_share_an_id_keep_their_own_references() {
    let version = |name: &str| {
        json!({"$schema": Draft7.uri(), "$id": "urn:app", "not": {"$ref": format!("urn:app#/definitions/{name}")},
               "definitions": {name: {"type": "null"}}})
    };
    let sources = [source("1.json", &version("a")), source("2.json", &version("b"))];
    let texts = migrate(&sources, Draft2020, &plumbline::options()).unwrap().texts;
    assert_eq!(without_declaration(&texts[1])["not"], json!({"$ref": "urn:app#/$defs/b"}));
}

#[test]
fn a_file_that_was_not_given_must_not_change_its_meaning() {
    let retriever = |_: &str| -> Result<Value, RetrieveError> { Ok(json!({"const": "only in later drafts"})) };
    let main = source("main.json", &json!({"$schema": Draft4.uri(), "items": {"$ref": "other.json"}}));
    let refusal = migrate(&[main], Draft7, &plumbline::options().retriever(retriever)).unwrap_err();
    assert!(refusal.to_string().contains("verification failed: this schema accepts an instance"), "{refusal}");
}

#[test]
fn a_file_that_was_not_given_must_not_lose_its_target() {
    let mut registry = Registry::new();
    registry.insert("other.json", &json!({"$ref": "main.json#/definitions/a"})).unwrap();
    let main = json!({"$schema": Draft7.uri(), "items": {"$ref": "other.json"}, "definitions": {"a": {}}});
    let refusal = migrate(&[source("main.json", &main)], Draft2020, &plumbline::options().registry(registry));
    assert!(refusal.unwrap_err().to_string().ends_with("leads nowhere; migrate that file in the same run"));
}

#[test]
fn the_users_instances_are_compared_too() {
    let mut registry = Registry::new();
    registry.insert("other.json", &json!({"properties": {"rare": {"const": 1}}})).unwrap();
    let main = [source("main.json", &json!({"$schema": Draft4.uri(), "allOf": [{"$ref": "other.json"}]}))];
    let migrator = Migrator::new(Draft7, &plumbline::options().registry(registry));
    let refusal = migrator.verify("mine.json", Document::parse(br#"{"rare": 2}"#).unwrap()).run(&main).unwrap_err();
    assert_eq!(
        refusal.reasons[0].message,
        r#"verification failed: this schema accepts an instance from mine.json that the result would reject: {"rare":2}"#
    );
}

fn gaps(from: Draft, to: Draft, schema: Value) -> Vec<String> {
    let notices = messages(&run(from, to, &schema).unwrap().diagnostics, Kind::Notice);
    notices.into_iter().filter(|notice| notice.contains("verification")).collect()
}

#[test]
fn a_definition_that_narrows_the_verification_is_named() {
    let with_pattern = |pattern| gaps(Draft7, Draft2020, json!({"definitions": {"unused": {"pattern": pattern}}}));
    assert_eq!(with_pattern("a"), [""; 0]);
    let [gap] = &with_pattern("(")[..] else { panic!("expected one notice") };
    assert!(gap.starts_with("/definitions/unused/pattern: verification compared only the root"), "{gap}");
}

#[test]
fn a_reference_that_becomes_static_narrows_the_verification() {
    let schema = json!({"$dynamicAnchor": "node", "items": {"$dynamicRef": "#node"}});
    assert_eq!(
        gaps(Draft2020, Draft7, schema),
        [": verification compared only the root of this file, as a dynamic reference became static"]
    );
}
