//! Our own JSON: a line for each document.

use plumbline_core::json::Position;

use crate::findings::Findings;
use crate::object::{Object, write_objects};
use crate::{Diagnostic, Subject};

pub(crate) fn write(out: &mut String, subject: Subject<'_>, findings: &Findings<'_>) {
    Object::write(out, |line| {
        line.string("file", subject.file).literal("document", subject.index).string("status", findings.status.name());
        line.string_if_any("expected", subject.expects_invalid.then_some("invalid"));
        write_errors(line.key("errors"), findings);
        if findings.is_truncated {
            line.literal("truncated", true);
        }
        if !findings.warnings.is_empty() {
            line.objects("warnings", &findings.warnings, write_warning);
        }
    });
}

fn write_warning(object: &mut Object<'_>, warning: &Diagnostic) {
    object.string("keyword", warning.rule_name()).string("message", &warning.hinted());
    object.string("instanceLocation", warning.pointer.as_deref().unwrap_or_default());
    write_place_and_help(object, warning.place.map(|place| place.start), warning);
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
        object.string_if_any("file", finding.base.map(|base| base.file));
        let in_base = finding.base.and(finding.diagnostic.place).map(|place| place.start);
        write_place_and_help(object, start.or(in_base), &finding.diagnostic);
    });
}

fn write_place_and_help(object: &mut Object<'_>, start: Option<Position>, diagnostic: &Diagnostic) {
    if let Some(start) = start {
        object.literal("line", start.line).literal("column", start.column);
    }
    object.string_if_any("resource", diagnostic.resource.as_deref());
    object.strings("help", diagnostic.all_help());
}
