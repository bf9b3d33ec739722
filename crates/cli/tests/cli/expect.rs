//! `--expect`.

use plumbline_report::Format;

use crate::project::Project;

fn project() -> Project {
    Project::new(&[
        ("s.json", r#"{"required": ["a"]}"#),
        ("bad.json", "{}"),
        ("good.json", r#"{"a": 1}"#),
        ("cut.json", "{"),
    ])
}

#[test]
fn only_an_invalid_document_passes_in_any_format() {
    let project = project();
    for format in Format::ALL {
        let run = |file| project.validate(&format!("--expect invalid -o {format} -s s.json {file}"));
        run("bad.json").assert(0, "");
        run("bad.json good.json").assert(1, "good.json").assert(1, "expected to be invalid");
        run("bad.json cut.json").assert(1, "must be well-formed");
        run("bad.json gone.json").assert(2, "gone.json");
    }
    project.validate("--expect invalid -q -s s.json good.json").assert(1, "");
}

#[test]
fn reports_keep_the_verdict_and_blame_only_what_was_not_expected() {
    let project = project();
    let report =
        |format| project.validate(&format!("--expect invalid -o {format} -s s.json bad.json good.json")).stdout;
    for format in ["text", "github", "sarif"] {
        assert!(!report(format).contains("bad.json"), "{format}");
    }
    assert!(report("text").ends_with("2 documents: 1 invalid as expected, 1 unexpectedly valid\n"));
    assert!(report("junit").contains(r#"tests="2" failures="1" errors="0""#));
    assert!(report("junit").contains(r#"file="bad.json"/>"#));
    assert!(report("json").contains(r#""status":"invalid","expected":"invalid","errors":[{"keyword":"required""#));
    assert!(report("json").contains(r#""status":"valid","expected":"invalid","errors":[{"keyword":"expect""#));
    assert_eq!(report("flag"), "{\"valid\":false}\n{\"valid\":true}\n");
    assert!(report("mysql").ends_with("\n{\"valid\":true}\n") && report("4d").ends_with("\n{\"success\":true}\n"));
}

#[test]
fn each_line_and_a_streamed_file_have_the_expectation() {
    let project = project();
    project.write("lines.jsonl", "{}\n{\"a\": 1}\n{}\n");
    project.write("big.json", format!(r#"{{"b": "{}"}}"#, "x".repeat(3 << 20)));
    let run = project.validate("--expect invalid -s s.json lines.jsonl big.json");
    run.assert(1, "lines.jsonl:2:1").assert(1, "3 invalid as expected, 1 unexpectedly valid");
}

#[test]
fn the_flag_beats_a_table_which_beats_the_key() {
    let project = project();
    let table = |file| format!("[[schemas]]\nfiles = '{file}'\nschema = 's.json'\n");
    project.write(
        "plumbline.toml",
        format!("expect = 'invalid'\n{}expect = 'valid'\n{}", table("good.json"), table("bad.json")),
    );
    project.validate("good.json bad.json").assert(0, "1 valid, 1 invalid as expected");
    project.validate("--expect valid good.json bad.json").assert(1, "1 valid, 1 invalid\n");
    project.validate("--expect invalid good.json").assert(1, "1 unexpectedly valid");

    project.write("plumbline.toml", format!("{}expect = 'invalid'", table("bad.json")));
    project.validate("bad.json").assert(0, "as expected");
    project.validate("-s s.json bad.json").assert(1, "1 invalid\n");
}
