//! SARIF 2.1.0: one run, with a result for each error.

mod rules;

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::MAIN_SEPARATOR;

use crate::escape::{percent_encoded, plain};
use crate::findings::{Findings, TRUNCATED};
use crate::object::Object;
use crate::{Batch, Diagnostic, Summary};

/// The results come first in the run, as what follows them is known only at the end.
const START: &str = concat!(
    r#"{"$schema":"https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json","#,
    r#""version":"2.1.0","runs":[{"columnKind":"unicodeCodePoints","results":["#
);

/// Writes each result after a comma, as no batch knows whether it will be the first.
pub(crate) fn write_results(out: &mut String, rules: &mut BTreeSet<String>, findings: &Findings<'_>) {
    for ((scene, diagnostic), number) in findings.diagnostics().zip(1..) {
        write_result(
            out,
            rules,
            &uri_of(scene.file),
            diagnostic,
            findings.is_truncated && number == findings.list.len(),
        );
    }
}

fn write_result(out: &mut String, rules: &mut BTreeSet<String>, uri: &str, diagnostic: &Diagnostic, is_cut_off: bool) {
    let mut text = diagnostic.sentence();
    if is_cut_off {
        append!(text, " ({TRUNCATED})");
    }
    rules.insert(diagnostic.rule_name().to_owned());
    out.push_str(",\n");
    Object::write(out, |result| {
        result
            .string("ruleId", diagnostic.rule_name())
            .string("level", diagnostic.severity.name())
            .object("message", |message| _ = message.string("text", &message_text(&text)))
            .objects("locations", [diagnostic], |location, diagnostic| write_location(location, uri, diagnostic));
    });
}

fn write_location(location: &mut Object<'_>, uri: &str, diagnostic: &Diagnostic) {
    location.object("physicalLocation", |physical| {
        physical.object("artifactLocation", |artifact| _ = artifact.string("uri", uri));
        if let Some(place) = diagnostic.place {
            physical.object("region", |region| {
                region.literal("startLine", place.start.line).literal("startColumn", place.start.column);
                region.literal("endColumn", place.start.column + u64::from(place.width));
            });
        }
    });
    if let Some(pointer) = &diagnostic.pointer {
        location.objects("logicalLocations", [pointer], |logical, pointer| {
            logical.string("fullyQualifiedName", pointer).string("kind", "value");
        });
    }
}

/// In a message, `{0}` is a placeholder and `[text](target)` is a link.
fn message_text(text: &str) -> String {
    let text = plain(text).to_string().replace('{', "{{").replace('}', "}}");
    if text.contains("](") { text.replace('\\', "\\\\").replace('[', "\\[").replace(']', "\\]") } else { text }
}

/// A relative path stays relative, which lets a viewer find the file in its own checkout.
fn uri_of(file: &str) -> String {
    if ["http://", "https://", "file://"].iter().any(|scheme| file.starts_with(scheme)) {
        return percent_encoded(file, "/?:@!$&'()*+,;=%");
    }
    let path = file.replace(MAIN_SEPARATOR, "/");
    match std::path::Path::new(file).is_absolute() {
        true => format!("file://{}{}", if path.starts_with('/') { "" } else { "/" }, percent_encoded(&path, "/:")),
        false => percent_encoded(path.trim_start_matches("./"), "/"),
    }
}

/// The log around the results.
#[derive(Default)]
pub(crate) struct Log {
    is_started: bool,
    rules: BTreeSet<String>,
}

impl Log {
    pub(crate) fn write(&mut self, out: &mut impl Write, batch: &Batch) -> io::Result<()> {
        let Some(results) = batch.text.strip_prefix(',') else { return Ok(()) };
        self.rules.extend(batch.rules.iter().cloned());
        let before = if std::mem::replace(&mut self.is_started, true) { "," } else { START };
        write!(out, "{before}{results}")
    }

    pub(crate) fn finish(self, out: &mut impl Write, summary: Summary) -> io::Result<()> {
        let mut driver = String::new();
        Object::write(&mut driver, |driver| {
            driver.string("name", "plumbline").string("version", env!("CARGO_PKG_VERSION"));
            driver.objects("rules", &self.rules, |rule, id| rules::write(rule, id));
        });
        let is_successful = summary.undecided == 0 && summary.documents() > 0;
        writeln!(out, "{}", if self.is_started { "" } else { START })?;
        writeln!(
            out,
            r#"],"tool":{{"driver":{driver}}},"invocations":[{{"executionSuccessful":{is_successful}}}]}}]}}"#
        )
    }
}
