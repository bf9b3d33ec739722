//! JUnit XML: one suite, with a test case for each document.

use std::io::{self, Write};

use crate::escape::xml;
use crate::findings::{Findings, TRUNCATED};
use crate::outcome::Status;
use crate::{Subject, Summary};

/// The counts come before the cases. A report larger than this goes without them, and is streamed.
const MOST_BYTES_HELD: usize = 8 << 20;

pub(crate) fn write_case(out: &mut String, subject: Subject<'_>, findings: &Findings<'_>) {
    let file = xml(subject.file);
    append!(out, r#"    <testcase classname="{file}" name="{file}"#);
    if subject.index > 0 {
        append!(out, " (document {})", subject.index);
    }
    append!(out, r#"" file="{file}""#);
    if findings.status == Status::Valid {
        return out.push_str("/>");
    }

    let element = if findings.status == Status::Undecided { "error" } else { "failure" };
    let first = findings.diagnostics().next().map(|first| first.sentence()).unwrap_or_default();
    append!(out, ">\n      <{element} type=\"{}\" message=\"{}\">", findings.status.name(), xml(&first));
    for diagnostic in findings.diagnostics() {
        // With the rule first, no line starts with a file's name, which could be a CI command.
        append!(out, "error[{}] {}", xml(diagnostic.rule_name()), xml(findings.scene.file));
        if let Some(place) = diagnostic.place {
            append!(out, ":{}:{}", place.start.line, place.start.column);
        }
        append!(out, ": {}\n", xml(&diagnostic.sentence()));
    }
    if findings.is_truncated {
        append!(out, "{TRUNCATED}\n");
    }
    append!(out, "</{element}>\n    </testcase>");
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
            let (tests, failures) = (summary.documents(), summary.invalid + summary.malformed);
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
