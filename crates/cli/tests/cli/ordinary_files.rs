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
