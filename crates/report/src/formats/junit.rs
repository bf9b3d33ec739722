//! JUnit XML: one suite, with a test case for each document.

use std::io::{self, Write};

use crate::escape::xml;
use crate::findings::{Findings, TRUNCATED};
use crate::outcome::Status;
use crate::{Diagnostic, Subject, Summary};

/// The counts come before the cases. A report larger than this goes without them, and is streamed.
const MOST_BYTES_HELD: usize = 8 << 20;

pub(crate) fn write_case(out: &mut String, subject: Subject<'_>, findings: &Findings<'_>) {
    let file = xml(subject.file);
    append!(out, r#"    <testcase classname="{file}" name="{file}"#);
    if subject.index > 0 {
        append!(out, " (document {})", subject.index);
    }
    append!(out, r#"" file="{file}""#);
    if findings.diagnostics().next().is_none() {
        return out.push_str("/>");
    }

    out.push('>');
    if let Some(first) = findings.list.first() {
        let element = if findings.status == Status::Undecided { "error" } else { "failure" };
        let (kind, message) = (findings.status.name(), first.diagnostic.sentence());
        append!(out, "\n      <{element} type=\"{kind}\" message=\"{}\">", xml(&message));
        findings.diagnostics().take(findings.list.len()).for_each(|(scene, error)| write_line(out, scene.file, error));
        if findings.is_truncated {
            append!(out, "{TRUNCATED}\n");
        }
        append!(out, "</{element}>");
    }
    if !findings.warnings.is_empty() {
        out.push_str("\n      <system-out>");
        findings.warnings.iter().for_each(|warning| write_line(out, subject.file, warning));
        out.push_str("</system-out>");
    }
    out.push_str("\n    </testcase>");
}

fn write_line(out: &mut String, file: &str, diagnostic: &Diagnostic) {
    // With the rule first, no line starts with a file's name, which could be a CI command.
    append!(out, "{}[{}] {}", diagnostic.severity.name(), xml(diagnostic.rule_name()), xml(file));
    if let Some(place) = diagnostic.place {
        append!(out, ":{}:{}", place.start.line, place.start.column);
    }
    append!(out, ": {}\n", xml(&diagnostic.sentence()));
}

/// The elements around the test cases.
pub(crate) enum Suite {
    Holding(String),
    Streaming,
}

impl Suite {
    pub(crate) fn new() -> Self {
        Self::Holding(String::new())
    }

    pub(crate) fn write(&mut self, out: &mut impl Write, cases: &str) -> io::Result<()> {
        if let Self::Holding(held) = self {
            if held.len() + cases.len() <= MOST_BYTES_HELD {
                held.push_str(cases);
                return Ok(());
            }
            start(out, "", held)?;
            *self = Self::Streaming;
        }
        out.write_all(cases.as_bytes())
    }

    pub(crate) fn finish(self, out: &mut impl Write, summary: Summary) -> io::Result<()> {
        if let Self::Holding(held) = self {
            let (tests, failures) = (summary.documents(), summary.failures());
            start(out, &format!(r#" tests="{tests}" failures="{failures}" errors="{}""#, summary.undecided), &held)?;
        }
        out.write_all(b"  </testsuite>\n</testsuites>\n")
    }
}

fn start(out: &mut impl Write, counts: &str, cases: &str) -> io::Result<()> {
    writeln!(out, r#"<?xml version="1.0" encoding="UTF-8"?>"#)?;
    writeln!(out, r#"<testsuites name="plumbline"{counts}>"#)?;
    writeln!(out, r#"  <testsuite name="plumbline"{counts}>"#)?;
    out.write_all(cases.as_bytes())
}
