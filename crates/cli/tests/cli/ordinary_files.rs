use crate::project::{PORT, Project};

#[test]
fn empty_data_is_a_document_and_an_empty_schema_is_not() {
    let project = Project::new(&[("s.json", r#"{"type": "object"}"#), ("a.toml", ""), ("b.yaml", " \n")]);
    assert_eq!(project.outline("-s s.json a.toml b.yaml"), ["a.toml#0 valid", "b.yaml#0 invalid 1:1"]);
    project.validate("-s a.toml s.json").assert(2, "empty");
}

#[test]
fn the_short_modeline_names_a_schema() {
    let project = Project::new(&[("s.json", PORT), ("a.yaml", "# $schema: ./s.json\nport: x\n")]);
    project.validate("--skip-unmatched a.yaml").assert(1, "/port");
}

#[test]
fn front_matter_has_the_lines_of_its_file() {
    let project = Project::new(&[("s.json", PORT), ("a.md", "\u{FEFF}+++\r\na = 1\r\nport = 'x'\r\n+++\r\n# A\r\n")]);
    assert_eq!(project.outline("-s s.json --input markdown a.md"), ["a.md#0 invalid 3:8"]);
}

#[test]
fn a_syntax_error_names_its_cause_in_data_and_in_a_schema() {
    let project = Project::new(&[("s.json", "true"), ("a.json", "```json\n{}\n```\n"), ("b.toml", "a =\u{A0}1")]);
    project.validate("-s s.json a.json b.toml").assert(1, "code fence").assert(1, "no-break space");
    project.validate("-s a.json s.json").assert(2, "code fence");
}

#[test]
fn no_command_rewrites_a_schema_that_has_infinity() {
    let schema = "$schema: http://json-schema.org/draft-07/schema#\nmaximum: .inf\n";
    let project = Project::new(&[("s.yaml", schema), ("outer.json", r#"{"$ref": "s.yaml"}"#)]);
    for words in ["migrate --write s.yaml", "bundle s.yaml", "bundle outer.json", "validate -s outer.json outer.json"] {
        let run = crate::project::Run::of(&mut project.command(words));
        assert!(run.exit != 0 && (run.stdout + &run.stderr).contains("`.inf` is not a finite number"), "{words}");
    }
    assert_eq!(std::fs::read_to_string(project.path("s.yaml")).unwrap(), schema);
    assert_eq!(project.outline("s.yaml"), ["s.yaml#0 valid"]);
}

#[test]
fn yaml_is_read_by_the_flag_then_the_table_then_the_config() {
    let config = "yaml = '1.2'\n[[schemas]]\nfiles = 'old.yaml'\nschema = 's.json'\nyaml = '1.1'\n\
                  [[schemas]]\nfiles = 'new.yaml'\nschema = 's.json'";
    let files = [("s.json", r#"{"type": "boolean"}"#), ("old.yaml", "yes"), ("new.yaml", "%YAML 1.1\n---\nyes")];
    let project = Project::new(&files);
    project.write("plumbline.toml", config);
    project.validate("old.yaml").assert(0, "");
    project.validate("new.yaml").assert(1, "write `true`, or use `--yaml 1.1`");
    project.validate("--yaml 1.2 old.yaml").assert(1, "expected a boolean");
    project.validate("--yaml 1.1 old.yaml new.yaml").assert(0, "");
}

#[test]
fn help_tells_how_a_yaml_value_was_written_unless_values_are_masked() {
    let project = Project::new(&[("s.json", r#"{"additionalProperties": {"type": "string"}}"#)]);
    for (text, flags, help) in [
        ("a: no", "--yaml 1.1", "reads `no` as a string only if"),
        ("a: !reference [b, c]", "", "use `--yaml-tags unchecked`"),
        ("a: {{ name }}", "", "template"),
    ] {
        project.write("a.yaml", text);
        project.validate(&format!("-s s.json {flags} a.yaml")).assert(1, help);
    }
    project.write("a.yaml", "a: 01234");
    assert!(!project.validate("-s s.json a.yaml").assert(1, "put it in quotes\n").stdout.contains("YAML 1.1"));
    project.write("n.json", r#"{"type": "number"}"#);
    project.write("n.yaml", "1e3");
    assert!(!project.validate("-s n.json --yaml 1.1 n.yaml").assert(1, "`1.0e-3`").stdout.contains("quotes"));
    project.write("a.yaml", "a: off");
    assert!(!project.validate("-s s.json --yaml 1.1 --mask-values a.yaml").assert(1, "").stdout.contains("off"));
}

#[test]
fn markdown_is_read_where_it_is_named_or_a_table_matches() {
    let project = Project::new(&[("s.json", r#"{"required": ["title"]}"#), ("posts/a.md", "---\nname: a\n---\n")]);
    project.write("posts/b.json", r#"{"title": "b"}"#);
    project.validate("-s s.json posts").assert(0, "");
    project.validate("-s s.json posts/a.md").assert(1, "`title`");
    project.write("plumbline.toml", "[[schemas]]\nfiles = '*.md'\nschema = 's.json'");
    project.validate("posts").assert(1, "`title`");
}

#[test]
fn a_comment_can_decline_the_schema_of_a_catalogue() {
    let catalog = r#"{"schemas": [{"fileMatch": ["*.yaml"], "url": "s.json"}]}"#;
    let project = Project::new(&[("catalog.json", catalog), ("s.json", "false"), ("a.yaml", "a: 1")]);
    project.validate("--skip-unmatched --catalog catalog.json a.yaml").assert(1, "");
    project.write("a.yaml", "# yaml-language-server: $schema=none\na: 1\n---\nb: 2");
    project.validate("--skip-unmatched --catalog catalog.json a.yaml").assert(0, "");
}
