use crate::project::{PORT, Project, Run};

const CONFIG: &str = r#"
formats = "annotate"
offline = true
exclude = ["old"]

[map]
"https://example.com/" = "schemas"

[limit]
nesting = 5

[[schemas]]
files = ["conf/*.conf", "*.yaml", "!draft.yaml"]
schema = "https://example.com/date"
input = "yaml"
"#;

fn project() -> Project {
    let files = ["conf/a.conf", "deep/b.yaml", "deep/draft.yaml", "old/c.yaml"].map(|name| (name, "soon"));
    Project::new(&[&files[..], &[("plumbline.toml", CONFIG), ("schemas/date.json", r#"{"format": "date"}"#)]].concat())
}

#[test]
fn it_gives_schemas_and_options_and_the_command_line_wins() {
    let project = project();
    assert_eq!(project.outline("."), ["conf/a.conf#0 valid", "deep/b.yaml#0 valid"]);
    project.validate("--formats assert .").assert(1, "2 invalid");
    project.write("e.yaml", "[[[[[[]]]]]]");
    project.validate("e.yaml").assert(2, "limit of 5");
    project.validate("--limit nesting=9 e.yaml").assert(0, "");
    project.validate("--no-config e.yaml").assert(2, "no schema");
}

#[test]
fn its_paths_start_at_its_folder_wherever_the_command_runs() {
    let (project, elsewhere) = (project(), Project::new(&[]));
    Run::of(project.command("validate b.yaml").current_dir(project.path("deep"))).assert(0, "1 valid");
    Run::of(elsewhere.command("validate").arg(project.path("conf"))).assert(0, "1 valid");
    std::fs::rename(project.path("plumbline.toml"), project.path("validate")).unwrap();
    Run::of(&mut project.command("--config validate validate conf")).assert(0, "1 valid");
}

#[test]
fn a_hook_leaves_out_what_it_excludes() {
    let project = project();
    assert_eq!(project.outline("--skip-unmatched old/c.yaml deep/draft.yaml deep/b.yaml"), ["deep/b.yaml#0 valid"]);
    assert_eq!(project.outline("old/c.yaml"), ["old/c.yaml#0 valid"]);
}

#[test]
fn its_faults_have_a_place() {
    let project = Project::new(&[("s.json", PORT)]);
    for (config, message) in [
        ("\nformat = 'assert'", r#"plumbline.toml:2:1: unknown key "format""#),
        ("header = 'A: b'", "unknown key"),
        ("draft = 5", "1:9: bad value for `draft`: expected one of: 4, 6"),
        ("offline = 'yes'", "1:11: expected `true` or `false`"),
        ("limit.nesting = 'deep'", "1:17: bad value for `limit`: expected a whole number"),
        ("[[schemas]]\nfiles = '*'", "1:3: this table needs `schema`"),
        ("exclude = ['[']", "1:12: error parsing glob"),
        ("a = ", "plumbline.toml:1:5: invalid TOML"),
    ] {
        project.write("plumbline.toml", config);
        project.validate("-s s.json s.json").assert(2, message);
    }
}
