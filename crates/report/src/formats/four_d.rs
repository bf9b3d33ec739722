//! The result of 4D's `JSON Validate`.

use plumbline_core::{Bound, Error, ErrorKind};

use crate::diagnostic::joined;
use crate::findings::{Cause, Findings};
use crate::object::Object;
use crate::outcome::Status;

pub(crate) fn write(out: &mut String, findings: &Findings<'_>) {
    Object::write(out, |result| {
        result.literal("success", findings.status == Status::Valid);
        if findings.status == Status::Valid {
            return;
        }
        result.string_if_any("status", findings.status.name_if_unusual());
        result.objects("errors", &findings.list, |object, finding| {
            let (message, start) = findings.in_document(finding);
            object
                .literal("code", code(finding.cause))
                .string("jsonPath", finding.error().map_or("", Error::instance_location))
                .string("schemaPaths", finding.error().map_or("", Error::keyword_location))
                .string("message", &joined(message, &finding.diagnostic.advice));
            if let Some(start) = start {
                object.literal("line", start.line).literal("offset", start.column);
            }
        });
        if findings.is_truncated {
            result.literal("truncated", true);
        }
    });
}

/// Codes below 100 are 4D's. The others are ours, and docs/output.md promises them.
fn code(cause: Cause<'_>) -> u16 {
    let error = match cause {
        Cause::Keyword(error) => error,
        Cause::Syntax => return 200,
        Cause::Limit => return 201,
        Cause::Schema => return 202,
        Cause::Unchecked | Cause::Expectation => return 203,
    };
    match (error.keyword(), error.kind()) {
        // In draft 4, it is `maximum` or `minimum` that fails when the bound is exclusive.
        (_, ErrorKind::Bound { bound: Bound::ExclusiveMaximum, .. }) => 4,
        (_, ErrorKind::Bound { bound: Bound::ExclusiveMinimum, .. }) => 6,
        ("multipleOf", _) => 2,
        ("maximum", _) => 3,
        ("minimum", _) => 5,
        ("maxLength", _) => 7,
        ("minLength", _) => 8,
        ("pattern", _) => 9,
        ("additionalItems" | "items", _) => 10,
        ("maxItems", _) => 11,
        ("minItems", _) => 12,
        ("uniqueItems", _) => 13,
        ("maxProperties", _) => 14,
        ("minProperties", _) => 15,
        ("required", _) => 16,
        ("additionalProperties", _) => 17,
        ("dependencies" | "dependentRequired" | "dependentSchemas", _) => 18,
        ("enum", _) => 19,
        ("type", _) => 20,
        ("oneOf", ErrorKind::OneOfSeveral { .. } | ErrorKind::ForbiddenProperties { .. }) => 21,
        ("oneOf", _) => 22,
        ("not", _) => 23,
        ("format", _) => 24,
        ("anyOf", _) => 100,
        ("const", _) => 101,
        ("contains", _) => 102,
        ("minContains", _) => 103,
        ("maxContains", _) => 104,
        ("unevaluatedItems", _) => 105,
        ("unevaluatedProperties", _) => 106,
        ("contentEncoding", _) => 107,
        ("contentMediaType", _) => 108,
        ("contentSchema", _) => 109,
        (_, ErrorKind::NotAllowed | ErrorKind::ForbiddenProperties { .. } | ErrorKind::UnexpectedItem { .. }) => 110,
        _ => 199,
    }
}
