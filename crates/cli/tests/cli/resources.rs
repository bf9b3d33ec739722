//! Schemas that are known by their ids: `--resource`, and files that are given together.

use crate::project::{Project, Run};
use crate::server::{Server, response};

const ORDER: &str = r#"{"$id": "https://example.com/order", "properties": {"sku": {"$ref": "sku"}}}"#;
const SKU: &str = r#"{"$id": "https://example.com/sku", "type": "string"}"#;
const OTHER_SKU: &str = r#"{"$id": "https://example.com/sku", "type": "integer"}"#;

fn shop(more: &[(&str, &str)]) -> Project {
    Project::new(
        &[&[("plumbline.toml", "offline = true"), ("order.json", ORDER), ("bad.json", r#"{"sku": 1}"#)], more].concat(),
    )
}

fn run(project: &Project, words: &str) -> Run {
    Run::of(&mut project.command(words))
}

#[test]
fn every_command_knows_a_resource_in_any_syntax() {
    let project = shop(&[("lib/sku.yaml", "$id: https://example.com/sku\ntype: string")]);
    project.validate("-s order.json bad.json").assert(2, "not in the cache");
    project.validate("-r lib/sku.yaml -s order.json bad.json").assert(1, "expected a string");
    project.validate("-r lib -r order.json -s https://example.com/order bad.json").assert(1, "expected a string");
    run(&project, "check -r lib order.json").assert(0, "0 errors");
    run(&project, "bundle -r lib order.json").assert(0, r#""type": "string""#);
    assert!(!run(&project, "migrate -r lib --to 7 order.json").assert(0, "draft-07").stderr.contains("cache"));
    project.write("lib/plumbline.toml", "offline = true\nresource = ['.']");
    project.validate("--config lib/plumbline.toml -s order.json bad.json").assert(1, "expected a string");
}

#[test]
fn relative_old_and_embedded_ids_are_known() {
    let project = Project::new(&[
        (
            "main.json",
            r#"{"$id": "main", "allOf": [{"$ref": "common"}, {"$ref": "types/a"}, {"$ref": "urn:old"}, {"$ref": "urn:inner"}]}"#,
        ),
        ("common.json", r#"{"$id": "common", "required": ["common"], "$ref": "plain.json"}"#),
        ("plain.json", r#"{"required": ["plain"]}"#),
        ("a.json", r#"{"$id": "types/a", "$ref": "b"}"#),
        ("b.json", r#"{"$id": "types/b", "required": ["b"]}"#),
        ("old.json", r#"{"$schema": "http://json-schema.org/draft-04/schema#", "id": "urn:old", "required": ["old"]}"#),
        ("outer.json", r#"{"$defs": {"x": {"$id": "urn:inner", "required": ["inner"]}}}"#),
        ("data.json", "{}"),
    ]);
    let run = project.validate("--offline -r . -s main.json data.json");
    ["common", "plain", "b", "old", "inner"].iter().for_each(|name| _ = run.assert(1, &format!("`{name}`")));
}

#[test]
fn a_folder_may_hold_anything_and_nothing_known_is_fetched() {
    let server = Server::start(|_, _| response("200 OK", "false"));
    let (id, other) = (server.url("/sku"), server.url("/other"));
    let project = Project::new(&[
        ("lib/sku.json", &format!(r#"{{"$id": "{id}"}}"#)),
        ("lib/data.json", &format!(r#"{{"$schema": "{other}", "id": 5}}"#)),
        ("lib/cut.json", r#"{"$id": "#),
        ("lib/list.yaml", "- 1\n---\n- 2"),
        ("lib/wrong.json", r#"{"$id": "urn:wrong", "type": 5}"#),
        ("lib/README.md", "# Schemas"),
        ("s.json", &format!(r#"{{"$ref": "{id}"}}"#)),
        ("a.json", "1"),
    ]);
    let run = project.validate("-r lib -s s.json a.json");
    assert_eq!(run.assert(0, "cut.json").stderr.lines().count(), 1);
    assert!(server.requests().is_empty());
    project.validate("-r lib/cut.json -s s.json a.json").assert(2, "bad --resource");
    project.validate("-r gone -s s.json a.json").assert(2, "cannot load gone");
}

#[test]
fn an_id_of_two_different_schemas_is_refused() {
    let bundle = format!(r#"{{"$defs": {{"sku": {OTHER_SKU}}}}}"#);
    let project =
        shop(&[("a/sku.json", SKU), ("a/copy.json", SKU), ("a/bundle.json", &bundle), ("b/sku.json", OTHER_SKU)]);
    project.validate("-r a -r a/sku.json -s order.json bad.json").assert(1, "expected a string");
    project.validate("-r a -r b -s order.json bad.json").assert(2, "a/sku.json and b/sku.json");
    run(&project, "check order.json a/sku.json b/sku.json").assert(1, "a/sku.json and b/sku.json");
    run(&project, "check a/sku.json b/sku.json").assert(0, "0 errors");
}

#[test]
fn the_file_beside_goes_before_one_given_together_but_not_before_a_resource() {
    let project = Project::new(&[
        ("v1/a.json", r#"{"$id": "https://example.com/a.json", "$ref": "b.json#/$defs/old"}"#),
        ("v1/b.json", r#"{"$id": "https://example.com/b.json", "$defs": {"old": true}}"#),
        ("v2/b.json", r#"{"$id": "https://example.com/b.json"}"#),
    ]);
    run(&project, "check --offline v1/a.json v2/b.json").assert(0, "0 errors");
    run(&project, "check --offline -r v2 v1/a.json").assert(1, "1 error");
    run(&project, "check --offline -r . v1/a.json").assert(0, "0 errors");
}

#[test]
fn files_given_together_know_each_other() {
    let project = shop(&[("sku.json", SKU)]);
    run(&project, "check order.json sku.json").assert(0, "0 errors");
    assert!(!run(&project, "migrate --write --to 7 order.json sku.json").assert(0, "2 of 2").stderr.contains("cache"));
}

#[test]
fn one_mistake_is_shown_once_in_the_file_that_has_it() {
    const BY_PATH: &str = r#"{"$ref": "common.json"}"#;
    const BESIDE: &str = r#"{"$id": "https://example.com/a", "$ref": "common.json"}"#;
    const BY_ID: &str = r#"{"$ref": "urn:common"}"#;
    let check = |referrer, mistake: &str, words: &str| {
        let common = format!(r#"{{"$id": "urn:common", {mistake}}}"#);
        let project = Project::new(&[("a.json", referrer), ("b.json", referrer), ("common.json", &common)]);
        let run = run(&project, &format!("check --offline {words}"));
        assert_eq!(run.assert(1, ": 1 error,").assert(1, " common.json:1").stdout.matches("error[").count(), 1);
    };
    for mistake in [r##""$ref": "#/nope""##, r#""type": 5"#, r#""pattern": "(""#] {
        for referrer in [BY_PATH, BESIDE, BY_ID] {
            check(referrer, mistake, "a.json b.json common.json");
            check(referrer, mistake, "common.json a.json b.json");
        }
        check(BY_PATH, mistake, "a.json b.json");
        check(BY_ID, mistake, "-r common.json a.json b.json");
    }
    check(BY_PATH, "malformed", "a.json b.json common.json");
    check(BESIDE, "malformed", "a.json b.json common.json");
}
