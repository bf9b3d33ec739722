//! The report of MySQL's `JSON_SCHEMA_VALIDATION_REPORT`.

use crate::escape::percent_encoded;
use crate::findings::{Cause, Finding, Findings};
use crate::object::Object;
use crate::outcome::Status;

pub(crate) fn write(out: &mut String, findings: &Findings<'_>) {
    Object::write(out, |report| {
        report.literal("valid", findings.status == Status::Valid);
        report.string_if_any("status", findings.status.name_if_unusual()).string_if_any("reason", findings.excuse());

        let Some(Finding { cause: Cause::Keyword(error), diagnostic, .. }) = findings.list.first() else { return };
        let (document, schema) = (fragment(error.instance_location()), fragment(&error.schema_pointer()));
        let keyword = error.keyword();
        let reason = format!(
            "The JSON document location '{document}' failed requirement '{keyword}' at JSON Schema location '{schema}'"
        );
        report
            .string("reason", &reason)
            .string("schema-location", &schema)
            .string("document-location", &document)
            .string("schema-failed-keyword", keyword);
        if !diagnostic.advice.is_empty() {
            report.strings("help", &diagnostic.advice);
        }
    });
}

/// A JSON Pointer as the fragment of a URI (RFC 6901, section 6).
fn fragment(pointer: &str) -> String {
    format!("#{}", percent_encoded(pointer, "/?:@!$&'()*+,;="))
}
