//! Our own JSON: a line for each document.

use crate::Subject;
use crate::findings::Findings;
use crate::object::{Object, write_objects};

pub(crate) fn write(out: &mut String, subject: Subject<'_>, findings: &Findings<'_>) {
    Object::write(out, |line| {
        line.string("file", subject.file).literal("document", subject.index).string("status", findings.status.name());
        write_errors(line.key("errors"), findings);
        if findings.is_truncated {
            line.literal("truncated", true);
        }
    });
}

pub(super) fn write_errors(out: &mut String, findings: &Findings<'_>) {
    write_objects(out, &findings.list, |object, finding| {
        let (error, (message, start)) = (finding.error(), findings.in_document(finding));
        object
            .string("keyword", finding.diagnostic.rule_name())
            .string("message", &message)
            .string("instanceLocation", error.map_or("", |error| error.instance_location()))
            .string("keywordLocation", error.map_or("", |error| error.keyword_location()))
            .string(
                "absoluteKeywordLocation",
                &error.map(|error| error.absolute_keyword_location()).unwrap_or_default(),
            );
        if let Some(start) = start {
            object.literal("line", start.line).literal("column", start.column);
        }
    });
}
