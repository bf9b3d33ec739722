use crate::project::{PORT, Project, Run};

fn project() -> Project {
    Project::new(&[
        ("s.json", PORT),
        ("good.json", r#"{"port": 80}"#),
        ("bad.yaml", "port: secret\n"),
        ("cut.json", "{"),
    ])
}

#[test]
fn the_exit_status_tells_the_worst_and_no_file_stops_the_others() {
    let project = project();
    project.validate("-s s.json good.json").assert(0, "1 valid");
    project.validate("--schemafile s.json good.json bad.yaml").assert(1, "bad.yaml:1:7");
    project.validate("-s s.json cut.json").assert(1, "1 malformed");
    let run = project.validate("-s s.json -o json gone.json bad.yaml good.json");
    assert_eq!(
        run.assert(2, "cannot read").outline(),
        ["gone.json#0 undecided", "bad.yaml#0 invalid 1:7", "good.json#0 valid"]
    );
    project.validate("--nonsense good.json").assert(2, "Usage");
}

#[test]
fn every_format_gives_the_same_status() {
    let project = project();
    for format in plumbline_report::Format::ALL {
        project.validate(&format!("-s s.json --output {format} good.json")).assert(0, "");
        assert_ne!(project.validate(&format!("-s s.json --output {format} bad.yaml")).assert(1, "").stdout, "");
        project.validate(&format!("-s cut.json --output {format} cut.json")).assert(2, "");
    }
}

#[test]
fn standard_input_can_hold_the_document_or_the_schema() {
    let project = project();
    assert_eq!(project.pipe("-s s.json -o json -", r#"{"port": ""}"#).outline(), ["-#0 invalid 1:10"]);
    project.pipe("-s s.json --input yaml -", "port: 1").assert(0, "");
    project.pipe("-s s.json -", "port: 1").assert(1, "--input");
    project.pipe("-s - bad.yaml", PORT).assert(1, "integer");
    project.validate("-s - -").assert(2, "both");
}

#[test]
fn formats_and_content_follow_their_options() {
    let project = Project::new(&[
        ("s.json", r#"{"prefixItems": [{"format": "date"}, {"contentEncoding": "base64"}, {"format": "ipv4-cidr"}]}"#),
        ("date.json", r#"["soon"]"#),
        ("content.json", r#"[0, "?"]"#),
        ("cidr.json", r#"[0, 0, "nowhere"]"#),
    ]);
    for (words, exit) in [
        ("date.json", 1),
        ("--formats annotate date.json", 0),
        ("--formats draft date.json", 0),
        ("--draft 7 date.json", 0),
        ("content.json", 0),
        ("--content assert content.json", 1),
        ("cidr.json", 0),
        ("--cidr-formats cidr.json", 1),
        ("--refuse-unknown-formats cidr.json", 2),
    ] {
        assert_eq!(project.validate(&format!("-s s.json {words}")).exit, exit, "{words}");
    }
}

#[test]
fn reports_can_be_masked_cut_short_or_silenced() {
    let project = project();
    assert!(!project.validate("-s s.json --mask-values bad.yaml").assert(1, "/port").stdout.contains("secret"));
    project.validate("-s s.json --color always bad.yaml").assert(1, "\u{1b}[");
    let quiet = project.validate("-s s.json --quiet .");
    assert_eq!((quiet.exit, &*quiet.stdout, &*quiet.stderr), (1, "", ""));

    project.write("none.json", r#"{"items": {"type": "null"}}"#);
    assert_eq!(project.pipe("-s none.json -o json --max-errors 2 -", "[1,2,3]").outline(), ["-#0 invalid 1:2 1:4"]);
}

#[test]
fn repeated_keys_and_limits_can_be_allowed() {
    let project = project();
    let twice = r#"{"port": "", "port": 1}"#;
    project.pipe("-s s.json -", twice).assert(1, "--duplicate-keys last-wins");
    project.pipe("-s s.json --duplicate-keys last-wins -", twice).assert(0, "");
    project.pipe("-s s.json --limit nesting=3 -", "[[[[]]]]").assert(2, "limit of 3");
    project.pipe("-s s.json --limit alias-values=1 --input yaml -", "[&a [1], *a]").assert(2, "aliases");
    project.validate("-s s.json --limit speed=3 good.json").assert(2, "held-bytes");
}

#[test]
fn defaults_are_filled_and_can_be_printed() {
    let schema = r#"{"required": ["port"], "properties": {"port": {"default": 80}}}"#;
    let project = Project::new(&[("s.json", schema), ("a.yaml", "rate: 1.10\n---\nport: 1\n")]);
    project.validate("-s s.json a.yaml").assert(1, "port");
    project.validate("-s s.json --fill-defaults a.yaml").assert(0, "2 valid");
    let printed = project.validate("-s s.json --print-filled a.yaml");
    assert_eq!(printed.assert(0, "2 valid").stdout, "{\"rate\":1.10,\"port\":80}\n{\"port\":1}\n");
}

#[test]
fn help_has_examples_and_shells_get_completions() {
    let project = project();
    project.validate("--help").assert(0, "plumbline validate .");
    for shell in ["bash", "zsh", "fish", "powershell"] {
        Run::of(&mut project.command(&format!("completions {shell}"))).assert(0, "offline");
    }
}
