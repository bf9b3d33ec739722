use crate::project::{PORT, Project};

const CATALOG: &str = r#"{"schemas": [
    {"url": "no.json"},
    {"url": "no.json", "fileMatch": ["*.ci.yml", "!keep.ci.yml", "*.patch", ".toolrc"]},
    {"url": "port.json", "fileMatch": ["**/.github/workflows/*.yml"]}
]}"#;

fn project(files: &[(&str, &str)]) -> Project {
    let schemas = [("schemas/port.json", PORT), ("schemas/no.json", "false"), ("schemas/catalog.json", CATALOG)];
    Project::new(&[&schemas, files].concat())
}

#[test]
fn a_file_can_name_its_schema_from_where_it_is() {
    let project = project(&[
        ("a/key.json", r#"{"$schema": "../schemas/port.json", "port": "x"}"#),
        ("a/line.toml", "#:schema ../schemas/port.json\nport = 1"),
        ("a/lines.jsonl", "{\"$schema\": \"../schemas/port.json\"}\n{\"$schema\": \"../schemas/no.json\"}"),
        ("a/top.yaml", "# yaml-language-server: $schema=../schemas/port.json\nport: 1\n---\nport: x"),
    ]);
    let expected = [
        "a/key.json#0 invalid 1:45",
        "a/line.toml#0 valid",
        "a/lines.jsonl#0 valid",
        "a/lines.jsonl#1 invalid 2:1",
        "a/top.yaml#0 valid",
        "a/top.yaml#1 invalid 4:7",
    ];
    assert_eq!(project.outline("a"), expected);
}

#[test]
fn the_flag_wins_then_the_file_then_a_rule_then_a_catalogue() {
    let project = project(&[
        ("plumbline.toml", "[[schemas]]\nfiles = ['own.*', 'rule.*']\nschema = 'schemas/port.json'"),
        ("own.ci.yml", "$schema: schemas/no.json"),
        ("rule.ci.yml", "a: 1"),
        ("other.ci.yml", "a: 1"),
    ]);
    let expected = ["other.ci.yml#0 invalid 1:1", "own.ci.yml#0 invalid 1:1", "rule.ci.yml#0 valid"];
    assert_eq!(project.outline("--catalog schemas/catalog.json ."), expected);
    project.validate("-s schemas/port.json own.ci.yml").assert(0, "");
}

#[test]
fn a_catalogue_gives_its_closest_match_and_only_for_data() {
    let project = project(&[
        (".github/workflows/a.ci.yml", "port: 1"),
        (".toolrc", "{}"),
        ("fix.patch", "--- a"),
        ("keep.ci.yml", "1"),
    ]);
    let expected = [".github/workflows/a.ci.yml#0 valid", ".toolrc#0 invalid 1:1"];
    assert_eq!(project.outline("--catalog schemas/catalog.json ."), expected);
    let mapped = "--offline --map https://www.schemastore.org/api/json/=schemas --catalog schemastore .";
    assert_eq!(project.outline(mapped), expected);
}

#[test]
fn a_catalogue_is_read_only_when_it_is_needed() {
    let project = project(&[("a.json", r#"{"$schema": "schemas/port.json"}"#), ("b.json", "{}")]);
    project.validate("--catalog gone.json a.json").assert(0, "");
    project.validate("--catalog gone.json b.json").assert(2, "cannot load gone.json");
    project.validate("--catalog b.json b.json").assert(2, "no catalogue");
}

#[test]
fn a_walk_respects_gitignore_and_counts_what_it_skips() {
    let own = r#"{"$schema": "https://json-schema.org/draft-07/schema", "type": 1}"#;
    let project = Project::new(&[
        (".gitignore", "build/\n"),
        ("build/a.json", own),
        (".git/a.json", own),
        (".hidden/a.json", own),
        ("cut.json", r#"{"$schema": "s.json", "#),
        ("template.yaml", "{{- if }}: ["),
        ("log.jsonl", "1\n"),
    ]);
    let run = project.validate("--offline -o json .");
    assert_eq!(
        run.assert(1, "skipped 3 files").outline(),
        [".hidden/a.json#0 invalid 1:64", "cut.json#0 malformed 1:23"]
    );
    project.validate("--offline build/a.json").assert(1, "");
    std::fs::remove_dir_all(project.path(".git")).unwrap();
    assert_eq!(project.outline("--offline .").len(), 2);
}

#[test]
fn a_walk_with_a_schema_leaves_out_that_schema() {
    let project = Project::new(&[
        ("s.json", r#"{"type": "array"}"#),
        ("a.json", "[]"),
        ("notes.txt", "x"),
        ("plumbline.toml", ""),
    ]);
    assert_eq!(project.outline("-s s.json ."), ["a.json#0 valid"]);
}

#[test]
fn checking_nothing_is_no_success() {
    let project = Project::new(&[("a.json", "{}"), ("a.jsonl", "{}")]);
    project.validate("a.json").assert(2, "no schema is known");
    assert_eq!(project.outline("a.jsonl"), ["a.jsonl#0 undecided"]);
    project.validate(".").assert(2, "nothing was checked");
    project.validate("--skip-unmatched a.json").assert(0, "");
    project.write("app.conf", "[");
    project.validate("--skip-unmatched -s a.json app.conf").assert(1, "malformed");
    project.validate("--skip-unmatched gone.json").assert(2, "cannot read");
}
