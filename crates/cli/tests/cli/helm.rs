//! `--base`.

use serde_json::{Value, json};

use crate::project::Project;

const SCHEMA: &str = r#"{
    "type": "object",
    "required": ["image"],
    "properties": {"image": {"required": ["tag"], "properties": {"tag": {"type": "string"}}}, "replicas": {"minimum": 1}}
}"#;

fn chart(values: &str, prod: &str) -> Project {
    Project::new(&[("s.json", SCHEMA), ("values.yaml", values), ("prod.yaml", prod)])
}

#[test]
fn maps_merge_null_removes_and_all_else_replaces() {
    for (values, prod, merged) in [
        ("a: {b: 1, c: 2}\nd: 3", "a: {c: 4, e: 5}", json!({"a": {"b": 1, "c": 4, "e": 5}, "d": 3})),
        ("a: {b: 1, c: 2}", "a: {b: null}\nnew: {x: null}\ngone:", json!({"a": {"c": 2}, "new": {}})),
        (
            "a: [1, 2]\nb: {c: 1}\nd: 1",
            "a: [{x: null}]\nb: 2\nd: {e: 3}",
            json!({"a": [{"x": null}], "b": 2, "d": {"e": 3}}),
        ),
        ("a: null", "# Nothing to change.", json!({"a": null})),
        ("", "", json!({})),
        ("", "a: 1", json!({"a": 1})),
        ("a: 1", "[2]", json!([2])),
    ] {
        let run = chart(values, prod).validate("--print-filled --base values.yaml -s s.json prod.yaml");
        assert_eq!(serde_json::from_str::<Value>(&run.stdout).unwrap(), merged, "{prod}");
    }
}

#[test]
fn an_error_is_shown_in_the_file_that_its_value_came_from() {
    let project = chart("# Defaults.\n---\nimage:\n  tag: 1", "image: {tag: a}\n---\nimage: {}\nreplicas: 0");
    let run = |format| project.validate(&format!("-o {format} --base values.yaml -s s.json prod.yaml"));
    run("text").assert(1, "--> prod.yaml:4:11").assert(1, "--> values.yaml:4:8\n  |\n4 |   tag: 1\n");
    run("text").assert(1, "this is in values.yaml, and prod.yaml does not override it");
    run("github").assert(1, "file=prod.yaml,line=4,col=11").assert(1, "file=values.yaml,line=4,col=8");
    run("junit").assert(1, "] prod.yaml:4:11").assert(1, "] values.yaml:4:8");
    run("sarif").assert(1, r#"{"uri":"values.yaml"},"region":{"startLine":4,"startColumn":8"#);
    run("json").assert(1, r#""file":"values.yaml","line":4,"column":8"#);
    assert_eq!(run("4d").stdout.matches(r#""line""#).count(), 1);
}

#[test]
fn a_required_key_that_is_left_empty_is_said_to_be_removed() {
    let project = chart("image: {tag: a}", "image:\n  tag:\n");
    project.validate("--base values.yaml -s s.json prod.yaml").assert(1, "prod.yaml:2:3").assert(1, "which removes it");
}

#[test]
fn the_base_itself_is_checked_as_it_is_and_a_table_can_name_it() {
    let project = chart("image: {tag: null}", "image: {tag: a}");
    project.write("plumbline.toml", "[[schemas]]\nfiles = '*.yaml'\nschema = 's.json'\nbase = 'values.yaml'");
    project.validate("prod.yaml").assert(0, "1 valid");
    project.validate("values.yaml").assert(1, "expected a string, found null");
}

#[test]
fn a_base_that_cannot_be_used_leaves_no_verdict() {
    for (values, cause) in [("a: [", "values.yaml:1"), ("a: 1\n---\nb: 2", "one document")] {
        chart(values, "image: {tag: a}").validate("--base values.yaml -s s.json prod.yaml").assert(2, cause);
    }
    chart("", "image: {tag: a}").validate("--base gone.yaml -s s.json prod.yaml").assert(2, "cannot load gone.yaml");
}
