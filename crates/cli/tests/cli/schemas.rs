use crate::project::{PORT, Project};

const WRONG: (&str, &str) = ("a.json", r#"{"port": "x"}"#);

#[test]
fn references_reach_files_in_any_syntax() {
    let project = Project::new(&[
        WRONG,
        ("my schemas/a.json5", "{$ref: 'b 1.yaml#/$defs/b'}"),
        ("my schemas/b 1.yaml", "$defs: {b: {$ref: ../c.toml}}"),
        ("c.toml", "properties.port.type = 'integer'"),
    ]);
    assert_eq!(project.outline("-s my%20schemas/a.json5 a.json"), ["a.json#0 invalid 1:10"]);
}

#[test]
fn a_relative_reference_means_the_file_beside_though_the_id_is_a_url() {
    let with_id = |name: &str, rest: &str| format!(r#"{{"$id": "https://example.com/v1/{name}", {rest}}}"#);
    let project = Project::new(&[WRONG, ("port.json", PORT), ("s/next.json", r#"{"$ref": "../port.json"}"#)]);
    project.write("s/main.json", with_id("main.json", r#""$ref": "next.json""#));
    project.validate("--offline -s s/main.json a.json").assert(1, "integer");

    project.write("s/main.json", with_id("main.json", r#""$ref": "https://example.com/v1/next.json""#));
    project.validate("--offline -s s/main.json a.json").assert(2, "--offline");
    project.write("s/next.json", with_id("next.json", r#""$ref": "../port.json""#));
    project.validate("--offline -s s/main.json a.json").assert(1, "integer");
}

#[test]
fn a_fragment_picks_a_subschema() {
    let project = Project::new(&[WRONG, ("api.yaml", &format!("components: {{schemas: {{Server: {PORT}}}}}"))]);
    project.validate("-s api.yaml#/components/schemas/Server a.json").assert(1, "integer");
    project.validate("-s api.yaml#/components/schemas/Client a.json").assert(2, "Client");
}

#[test]
fn a_meta_schema_can_be_a_local_file() {
    let meta = r#"{"$schema": "http://json-schema.org/draft-07/schema#", "required": ["title"]}"#;
    let project = Project::new(&[WRONG, ("meta.json", meta), ("s.json", r#"{"$schema": "meta.json"}"#)]);
    project.validate("--offline -s s.json a.json").assert(2, "title");
}

#[test]
fn a_map_serves_its_longest_prefix_and_nothing_outside_its_folder() {
    let project = Project::new(&[WRONG, ("all/v2/s.json", "true"), ("v2/s.json", PORT), ("secret.json", "true")]);
    let run = |url| {
        project.validate(&format!(
            "--offline --map https://example.com/v2/=v2 --map https://example.com=all -s {url} a.json"
        ))
    };
    run("https://example.com/v2/s.json").assert(1, "integer");
    run("https://example.com/gone.json").assert(2, "mapped to");
    run("https://example.com/..%2Fsecret.json").assert(2, "out of the folder");
    run("https://example.com.test/v2/s.json").assert(2, "--offline");
}

#[test]
fn a_bad_schema_is_shown_once_with_its_excerpt() {
    let own = "$schema: s.yaml";
    let project = Project::new(&[("s.yaml", "title: Ports\nminimum: low\n"), ("d/a.yaml", own), ("d/b.yaml", own)]);
    project.write("d/s.yaml", "$ref: ../s.yaml");
    for words in ["-s s.yaml d", "d"] {
        let run = project.validate(words);
        run.assert(2, "s.yaml:2:10");
        assert_eq!(format!("{}{}", run.stdout, run.stderr).matches("2 | minimum: low").count(), 1);
    }
    assert_eq!(project.outline("d"), ["d/a.yaml#0 undecided", "d/b.yaml#0 undecided"]);

    project.write("s.yaml", "a: 1\na: 2");
    project.validate("-s s.yaml d").assert(2, "2 | a: 2");
    project.validate("d").assert(2, "duplicate key");
    project.validate("-s gone.json d").assert(2, "cannot load gone.json");
}

#[test]
fn only_a_typed_dash_is_standard_input() {
    let project = Project::new(&[WRONG, ("own.json", r#"{"$schema": "-"}"#), ("ref.json", r#"{"$ref": "a/-"}"#)]);
    project.pipe("-s - a.json", PORT).assert(1, "integer");
    project.validate("own.json").assert(2, "cannot load -");
    project.validate("-s ref.json a.json").assert(2, "os error");
}
