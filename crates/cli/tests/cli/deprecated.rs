//! `--warn-deprecated`.

use serde_json::{Value, json};

use crate::project::Project;

const OLD: &str =
    r#"{"properties": {"old": {"deprecated": true, "deprecationMessage": "use `new`"}, "n": {"type": "integer"}}}"#;

/// The pointers of a document's warnings.
#[track_caller]
fn warned(schema: Value, document: Value) -> Vec<String> {
    let project = Project::new(&[("s.json", &schema.to_string()), ("a.json", &document.to_string())]);
    let run = project.validate("--warn-deprecated --fill-defaults -o json -s s.json a.json");
    assert_eq!(run.exit, project.validate("--fill-defaults -s s.json a.json").exit);
    let report: Value = serde_json::from_str(&run.stdout).unwrap();
    let warnings = report["warnings"].as_array().into_iter().flatten();
    warnings.map(|warning| warning["instanceLocation"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn the_warning_is_at_the_key_in_each_format_that_has_warnings() {
    let project = Project::new(&[("s.json", OLD), ("a.yaml", "n: 1\n---\nn: 2\nold: 1\n")]);
    let run = |format| project.validate(&format!("--warn-deprecated -o {format} -s s.json a.yaml"));
    run("text").assert(0, "warning[deprecated]: `old` is deprecated\n --> a.yaml:4:1").assert(0, "2 valid; 1 warning");
    run("json").assert(0, r#""instanceLocation":"/old","line":4,"column":1,"help":["use `new`"]"#);
    run("github").assert(0, "::warning file=a.yaml,line=4,col=1,endColumn=3,title=deprecated::");
    run("sarif").assert(0, r#""level":"warning""#);
    run("junit").assert(0, "<system-out>warning[deprecated] a.yaml:4:1").assert(0, r#"failures="0""#);
    assert_eq!(project.validate("-s s.json a.yaml").stdout, "2 documents: 2 valid\n");

    let table = "[[schemas]]\nfiles = '*.yaml'\nschema = 's.json'\nwarn-deprecated =";
    for (config, summary) in
        [(format!("{table} true"), "1 warning\n"), (format!("warn-deprecated = true\n{table} false"), "2 valid\n")]
    {
        project.write("plumbline.toml", config);
        project.validate("a.yaml").assert(0, summary);
    }
}

#[test]
fn every_draft_has_it_also_beside_a_reference() {
    for draft in plumbline::Draft::ALL {
        let schema = json!({
            "$schema": draft.uri(),
            "definitions": {"any": {}, "old": {"deprecated": true}},
            "properties": {
                "beside": {"$ref": "#/definitions/any", "deprecated": true},
                "both": {"$ref": "#/definitions/old", "deprecated": true},
                "list": {"items": {"$ref": "#/definitions/old"}},
                "no": {"deprecated": false},
                "filled": {"deprecated": true, "default": 1},
                "deprecated": {"const": {"deprecated": true}}
            }
        });
        let document = json!({"beside": 1, "both": 1, "deprecated": {"deprecated": true}, "list": [1, 2], "no": 1});
        assert_eq!(warned(schema, document), ["/beside", "/both", "/list/0", "/list/1"], "{draft}");
    }
}

#[test]
fn only_a_subschema_that_applies_counts() {
    let mode = json!({"items": {"anyOf": [{"const": "old", "deprecated": true}, {"const": "new"}]}});
    assert_eq!(warned(mode, json!(["new", "old", "other"])), ["/1"]);
    assert_eq!(warned(json!({"not": {"deprecated": true}}), json!(1)), [""; 0]);
    let conditional = json!({"items": {"if": {"type": "string"}, "then": {"deprecated": true}}});
    assert_eq!(warned(conditional, json!([1, "a"])), ["/1"]);
}

#[test]
fn an_invalid_document_has_warnings_too() {
    assert_eq!(warned(serde_json::from_str(OLD).unwrap(), json!({"n": "x", "old": 1})), ["/old"]);
    let kind = |name: &str| json!({"properties": {"kind": {"const": name}, name: {"deprecated": true}, "n": {"type": "integer"}}});
    assert_eq!(
        warned(json!({"oneOf": [kind("a"), kind("b")]}), json!({"kind": "b", "a": 1, "b": 1, "n": "x"})),
        ["/b"]
    );
}

#[test]
fn a_notice_tells_of_warnings_that_are_left_out() {
    let big = format!(r#"{{"old": "{}"}}"#, "x".repeat(3 << 20));
    let project =
        Project::new(&[("s.json", OLD), ("none.json", "{}"), ("big.json", &big), ("a.json", r#"{"old": 1}"#)]);
    project.validate("--warn-deprecated -s s.json big.json").assert(0, "big.json: too large for --warn-deprecated");
    project.validate("--warn-deprecated --limit output-units=1 -s s.json a.json").assert(0, "a.json: too large");
    assert_eq!(project.validate("--warn-deprecated --limit output-units=0 -s none.json a.json big.json").stderr, "");

    project.write("items.json", r#"{"items": {"deprecated": true}}"#);
    project.write("list.json", "[1, 2, 3]");
    project
        .validate("--warn-deprecated --max-errors 2 -s items.json list.json")
        .assert(0, "2 warnings")
        .assert(0, "more is deprecated");
}
