//! Files and schemas that are not what they seem.

use crate::project::{PORT, Project};

const CATALOG: &str = r#"{"schemas": [{"fileMatch": ["app.*"], "url": "s.json"}]}"#;

fn with_catalog(files: &[(&str, &str)]) -> Project {
    let config = "offline = true\ncatalog = 'catalog.json'";
    Project::new(&[&[("plumbline.toml", config), ("catalog.json", CATALOG), ("s.json", PORT)], files].concat())
}

#[test]
fn a_schema_with_members_but_no_keyword_gets_one_notice() {
    let project = Project::new(&[("a.json", "1"), ("b.json", "2")]);
    for (schema, notices) in [
        (r#"{"name": "app"}"#, 1),
        ("{}", 0),
        ("true", 0),
        (r#"{"title": "Any"}"#, 0),
        (r#"{"description": "An app", "name": "app"}"#, 1),
    ] {
        project.write("s.json", schema);
        let run = project.validate("-s s.json a.json b.json");
        assert_eq!(run.assert(0, "2 valid").stderr.matches("s.json has no keyword").count(), notices, "{schema}");
    }
}

#[test]
fn a_helm_template_is_skipped_unless_it_is_asked_for() {
    let template = "{{- if .Values.on }}\nport: 1\n{{- end }}\n";
    let project = with_catalog(&[
        ("chart/Chart.yaml", "name: a"),
        ("chart/templates/app.yaml", template),
        ("chart/templates/deep/app.yaml", "port: '{{ .Values.port }}'"),
        ("chart/templates/map.yaml", &format!("{template}text: '$schema'")),
        ("chart/templates/plain/app.yaml", "port: 1"),
        ("other/templates/app.yaml", template),
    ]);
    assert_eq!(project.validate("chart").assert(0, "1 valid").stderr.matches("Helm template").count(), 3);
    project.validate("--skip-unmatched chart/templates/app.yaml").assert(0, "Helm template");
    for words in ["other", "chart/templates/app.yaml", "-s s.json chart"] {
        project.validate(words).assert(1, "malformed");
    }
}

#[test]
fn an_absent_schema_gives_way_to_the_catalogue() {
    let own = "$schema: ./node_modules/tool/schema.json\nport: x\n";
    let project = with_catalog(&[("app.yaml", &format!("{own}---\n{own}")), ("other.yaml", own)]);
    assert_eq!(project.validate("app.yaml").assert(1, "2 invalid").stderr.matches("node_modules").count(), 1);
    project.validate("other.yaml").assert(2, "cannot load node_modules");
    project.write("node_modules/tool/schema.json", "{");
    project.validate("app.yaml").assert(2, "2 undecided");
}

#[test]
fn a_draft_with_no_version_is_the_one_that_the_keywords_fit() {
    for uri in ["http://json-schema.org/schema#", "https://json-schema.org/schema"] {
        let schema = |rest: &str| format!(r#"{{"$schema": "{uri}", {rest}}}"#);
        let (tuple, bound) = (schema(r#""items": [{}]"#), schema(r#""minimum": 0, "exclusiveMinimum": true"#));
        let project = Project::new(&[("a.json", &tuple), ("b.jsonl", &format!("{bound}\n{tuple}"))]);
        project.write("big.json", schema(&format!(r#""items": [{{}}], "title": "{}""#, "x".repeat(3 << 20))));
        project.validate("--offline .").assert(0, "4 valid");
        project.validate("--offline --draft 2020-12 a.json").assert(1, "1 invalid");
        project.write("a.json", schema(r#""type": 5"#));
        project.validate("--offline a.json").assert(1, "at /type");
    }
}

#[test]
fn a_schema_that_a_catalogue_chose_is_named_once_for_a_document() {
    const NOTE: &str = "the catalogue catalog.json chose the schema s.json";
    let project =
        with_catalog(&[("app.json", r#"{"port": "x"}"#), ("app.yaml", "["), ("app.jsonl", r#"{"port": "x"}"#)]);
    for format in ["text", "json", "basic", "mysql", "4d", "github", "sarif"] {
        let run = project.validate(&format!("-o {format} app.json app.yaml app.jsonl"));
        assert_eq!(run.stdout.matches(NOTE).count(), 3, "{format}");
    }
    assert!(!project.validate("-s s.json app.json").stdout.contains("catalogue"));
    std::fs::remove_file(project.path("s.json")).unwrap();
    project.validate("app.json").assert(2, NOTE);
}

#[test]
fn one_value_that_is_named_as_lines_gets_one_error() {
    let (short, long) = ("[\n 1,\n 2\n]\n", format!("\n[\n{}1]", "1,\n".repeat(10_000)));
    let project = Project::new(&[
        ("s.json", "true"),
        ("short.jsonl", short),
        ("long.jsonl", &long),
        ("cut.jsonl", "{\"a\":\n1\n2\n"),
    ]);
    project
        .validate("-s s.json short.jsonl long.jsonl")
        .assert(1, "--input json`")
        .assert(1, "2 documents: 2 malformed");
    project.pipe("-s s.json --input jsonl -", short).assert(1, "1 document: 1 malformed");
    assert!(!project.validate("-s s.json cut.jsonl").assert(1, "2 valid, 1 malformed").stdout.contains("--input"));
}
