use plumbline::json::{Position, SyntaxError, SyntaxErrorKind};
use plumbline_report::{Format, Outcome, Reporter, Source, Subject};
use serde_json::json;

use crate::{parse, report};

const HOSTILE: &[&str] = &[
    "a\n::error file=x::b",
    "::error::a",
    "a\r::warning::b",
    "%0A::error::%25",
    "a,line=9::b",
    "\u{1b}[31m\u{1b}]8;;x\u{7}",
    "\u{9b}31m\u{85}\u{7f}",
    "]]></failure><x y=\"&amp;'",
    "\0\u{8}\u{b}\u{fffe}\u{ffff}",
    "\u{202e}gpj\u{2028}\u{2066}",
    "{0} [a](https://example.com) \\",
];

/// A report of four documents, in which `text` is a file's name, a key, a value, and each message.
fn hostile_report(format: Format, text: &str) -> String {
    let schema = json!({
        "title": text,
        "properties": {text: {"enum": [[text]]}, "own": {"type": "null", "errorMessage": text}}
    });
    let validator = plumbline::compile(&schema).unwrap();
    let document = json!({text: text, "own": 1}).to_string();
    let (result, evaluation) = (validator.validate_json(&document), validator.evaluate(&json!({})));
    let syntax = SyntaxError::new(SyntaxErrorKind::Other(text.to_owned()), Position::START);
    let subject = Subject::new(text).help(text);
    let documents = [
        (subject.source(Source::Text(document.as_bytes())), Outcome::from(&result)),
        (subject.source(Source::Text(text.as_bytes())), Outcome::Malformed(&syntax)),
        (subject, Outcome::Unchecked(&text)),
        (subject, Outcome::from(&evaluation)),
    ];
    report(Reporter::new(format), documents)
}

#[test]
fn no_format_passes_on_a_control_or_a_command() {
    for (&format, text) in Format::ALL.iter().flat_map(|format| HOSTILE.iter().map(move |text| (format, text))) {
        let report = hostile_report(format, text);
        let is_raw = |character: char| character.is_control() || "\u{202e}\u{2028}\u{2066}\u{ffff}".contains(character);
        for line in report.split('\n') {
            assert!(!line.contains(is_raw), "{format}: {line:?}");
            assert!(format == Format::Github || !line.trim_start().starts_with("::"), "{format}: {line:?}");
        }
    }
}

#[test]
fn json_keeps_the_text_exactly() {
    for text in HOSTILE {
        for format in [Format::Flag, Format::Basic, Format::Detailed, Format::Verbose, Format::Mysql, Format::FourD] {
            assert_eq!(hostile_report(format, text).lines().map(parse).count(), 4);
        }
        let lines: Vec<_> = hostile_report(Format::Json, text).lines().map(parse).collect();
        assert_eq!(
            [&lines[0]["file"], &lines[2]["errors"][0]["message"]],
            [text, format!("{text}; {text}").as_str()].map(|text| json!(text)).each_ref()
        );
        let annotated = parse(hostile_report(Format::Basic, text).lines().last().unwrap());
        assert_eq!(annotated["annotations"][0]["annotation"], *text);
    }
}

#[test]
fn github_reads_one_command_for_each_error() {
    for text in HOSTILE {
        let report = hostile_report(Format::Github, text);
        assert_eq!(report.lines().count(), 4);
        for line in report.lines() {
            let (properties, message) = line.strip_prefix("::error ").unwrap().split_once("::").unwrap();
            let names: Vec<_> = properties.split(',').map(|property| property.split('=').next().unwrap()).collect();
            assert!(names == ["file", "line", "col", "endColumn", "title"] || names == ["file", "title"], "{line}");
            assert!(!message.replace("%25", "").contains('%'), "{line}");
        }
    }
    assert!(hostile_report(Format::Github, "a,b:\n%").starts_with("::error file=a%2Cb%3A%0A%25,"));
}

#[test]
fn junit_keeps_its_elements() {
    for text in HOSTILE {
        let xml = hostile_report(Format::Junit, text);
        let xml = roxmltree::Document::parse(&xml).unwrap();
        let names: Vec<_> =
            xml.descendants().filter(|node| node.is_element()).map(|node| node.tag_name().name()).collect();
        assert_eq!(names.join(" "), "testsuites testsuite testcase failure testcase failure testcase error testcase");
    }
}

#[test]
fn sarif_has_uris_for_files_and_no_markup_in_messages() {
    let unchecked = |text| parse(&hostile_report(Format::Sarif, text))["runs"][0]["results"][3].clone();
    for text in HOSTILE {
        let uri = unchecked(text)["locations"][0]["physicalLocation"]["artifactLocation"]["uri"].clone();
        assert!(uri.as_str().unwrap().bytes().all(|byte| byte.is_ascii_alphanumeric() || b"%./".contains(&byte)));
    }
    let result = unchecked("./{0} [a](b)");
    assert_eq!(result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"], "%7B0%7D%20%5Ba%5D%28b%29");
    assert_eq!(result["message"]["text"], r"./{{0}} \[a\](b); ./{{0}} \[a\](b)");
}
