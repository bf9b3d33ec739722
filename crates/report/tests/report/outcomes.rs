use plumbline_report::{Format, Outcome, Reporter, Source, Subject};

use crate::{parse, report};

const SCHEMA: &str = r#"{
  "title": "Job",
  "properties": {"name": {"type": "string"}, "timeout": {"type": "integer"}, "tags": {"items": {"type": "string"}}},
  "additionalProperties": false
}"#;

/// A report on one document with each outcome.
fn report_on_every_outcome(format: Format) -> String {
    let options = plumbline::options().base_uri("https://example.com/job").max_errors(2);
    let validator = options.compile_json(SCHEMA).unwrap();
    let deep = "[".repeat(2000);
    let texts = [
        ("valid.json", r#"{"name": "build"}"#),
        ("invalid.json", "{\n  \"name\": 7,\n  \"timout\": 30\n}\n"),
        ("many.json", r#"{"tags": [1, 2, 3]}"#),
        ("comment.json", "{\n  // the name\n}"),
        ("deep.json", &deep),
    ];
    let results = texts.map(|(_, text)| validator.validate_json(text));
    let evaluations = texts.map(|(_, text)| {
        let document = plumbline::json::Document::parse(text.as_bytes()).ok().filter(|_| format.wants_evaluation())?;
        Some(validator.evaluate(&document))
    });
    let mut documents = Vec::new();
    for (((file, text), result), evaluation) in texts.iter().zip(&results).zip(&evaluations) {
        let subject = Subject::new(file).source(Source::Text(text.as_bytes()));
        let subject = if text.contains("//") { subject.help("use --input jsonc") } else { subject };
        documents.push((subject, evaluation.as_ref().map_or(result.into(), Outcome::from)));
    }

    let (line, limit) = (r#"{"name": null}"#, plumbline::Limit::EvaluationSteps(10));
    let of_line = validator.validate_json(line);
    let error = options.compile_json("{\n  \"minimum\": \"1\",\n  \"required\": true\n}").unwrap_err();
    documents.extend([
        (Subject::new("jobs.jsonl").index(40).line(42, line.as_bytes()), Outcome::from(&of_line)),
        (Subject::new("slow.yaml").index(1), Outcome::Undecided(&limit)),
        (Subject::new("gone.json"), Outcome::Unchecked(&"cannot read the file: it does not exist")),
        (Subject::new("orphan.json"), Outcome::BadSchema { error: &error, file: "bad.schema.json" }),
    ]);
    report(Reporter::new(format), documents)
}

#[test]
fn every_format_has_an_answer_for_every_outcome() {
    for &format in Format::ALL {
        let report = report_on_every_outcome(format).replace(env!("CARGO_PKG_VERSION"), "VERSION");
        insta::assert_snapshot!(format.name(), report);
    }
}

#[test]
fn only_a_verdict_of_valid_reads_as_valid() {
    for format in [Format::Flag, Format::Basic, Format::Detailed, Format::Verbose, Format::Mysql, Format::FourD] {
        let key = if format == Format::FourD { "success" } else { "valid" };
        let verdicts: Vec<_> = report_on_every_outcome(format).lines().map(|line| parse(line)[key].clone()).collect();
        assert_eq!(verdicts, [true, false, false, false, false, false, false, false, false], "{format}");
    }
}

#[test]
fn sarif_is_one_document_with_or_without_results() {
    let run = &parse(&report_on_every_outcome(Format::Sarif))["runs"][0];
    assert_eq!(run["results"].as_array().unwrap().len(), 11);
    assert_eq!(run["invocations"][0]["executionSuccessful"], false);

    let run = &parse(&report(Reporter::new(Format::Sarif), [(Subject::new("a.json"), Outcome::Valid)]))["runs"][0];
    assert_eq!(run["results"], serde_json::json!([]));
    assert_eq!(run["invocations"][0]["executionSuccessful"], true);
}

#[test]
fn junit_is_one_document_at_any_size() {
    let name = "long".repeat(250);
    for (cases, counted) in [(0, Some("0")), (3, Some("3")), (3000, None)] {
        let xml = report(Reporter::new(Format::Junit), (0..cases).map(|_| (Subject::new(&name), Outcome::Valid)));
        let xml = roxmltree::Document::parse(&xml).unwrap();
        assert_eq!(xml.descendants().filter(|node| node.has_tag_name("testcase")).count(), cases);
        assert_eq!(xml.root_element().attribute("tests"), counted);
    }
}
