//! What the functions mean, however they were registered.
//!
//! Users' databases store calls to these in constraints and indexes. A change to a verdict here
//! breaks those databases.

use std::borrow::Cow;
use std::ffi::{CStr, c_int, c_uint};
use std::ops::Deref;

use plumbline::json::DuplicateKeys;
use plumbline::{Invalid, SchemaError, SchemaErrorKind, ValidationError, Validator};

use crate::argument::{AmbiguousBlob, Argument};
use crate::cache::Cache;

/// The subtype by which SQLite's JSON functions know text to be JSON, and do not quote it.
pub(crate) const JSON_SUBTYPE: c_uint = b'J' as c_uint;

const MOST_ERRORS: usize = 100_000;
const ERRORS_IN_A_MESSAGE: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Function {
    Valid,
    Report,
    Assert,
    Errors,
}

#[derive(Clone, Copy)]
pub(crate) enum Parameter {
    Schema = 0,
    Document = 1,
}

/// One call from SQLite.
pub(crate) trait Call {
    /// `None` is NULL.
    fn argument(&self, parameter: Parameter) -> Option<Argument<'_>>;

    /// What the last row [kept](Self::keep), if SQLite knows that the schema is a constant.
    fn kept(&self) -> Option<impl Deref<Target = Validator>>;

    fn keep(&self, validator: Validator);
}

pub(crate) enum Answer {
    Null,
    Boolean(bool),
    Json(String),
    /// The document fails `json_schema_assert`.
    Violation(String),
    Error(String),
}

impl Function {
    pub(crate) const ALL: [Self; 4] = [Self::Valid, Self::Report, Self::Assert, Self::Errors];
    pub(crate) const ARITY: c_int = 2;

    pub(crate) fn name(self) -> &'static CStr {
        match self {
            Self::Valid => c"json_schema_valid",
            Self::Report => c"json_schema_validation_report",
            Self::Assert => c"json_schema_assert",
            Self::Errors => c"json_schema_errors",
        }
    }

    pub(crate) fn flags(self) -> c_int {
        const UTF8: c_int = 1;
        const DETERMINISTIC: c_int = 0x800;
        const INNOCUOUS: c_int = 0x20_0000;
        const RESULT_SUBTYPE: c_int = 0x100_0000;
        UTF8 | DETERMINISTIC | INNOCUOUS | if matches!(self, Self::Report | Self::Errors) { RESULT_SUBTYPE } else { 0 }
    }

    #[inline]
    pub(crate) fn call(self, cache: &Cache, call: &impl Call) -> Answer {
        let Some(document) = call.argument(Parameter::Document) else { return Answer::Null };
        let answer = if let Some(validator) = call.kept() {
            self.apply(&validator, document)
        } else {
            let Some(schema) = call.argument(Parameter::Schema) else { return Answer::Null };
            compile(cache, schema).and_then(|validator| {
                call.keep(validator.clone());
                self.apply(&validator, document)
            })
        };
        answer.unwrap_or_else(|cause| Answer::Error(self.message(&cause)))
    }

    #[inline]
    fn apply(self, validator: &Validator, document: Argument<'_>) -> Result<Answer, String> {
        let text = json_of(document, Parameter::Document)?;
        let refusal = |error| match error {
            ValidationError::Malformed(error) => not_json(document, Parameter::Document, &error.to_string()),
            other => format!("{}: {other}", Parameter::Document.name()),
        };
        let invalid = || match validator.validate_json(&text) {
            Ok(()) => Ok(None),
            Err(ValidationError::Invalid(invalid)) => Ok(Some(invalid)),
            Err(other) => Err(refusal(other)),
        };
        Ok(match self {
            Self::Valid => Answer::Boolean(validator.decide_json(&text).map_err(refusal)?),
            Self::Report => Answer::Json(plumbline_report::mysql(outcome(invalid()?.as_ref()))),
            Self::Assert => match invalid()? {
                Some(invalid) => Answer::Violation(self.message(&explain(&invalid))),
                None => Answer::Boolean(true),
            },
            Self::Errors => match invalid()? {
                Some(invalid) if invalid.is_truncated() => {
                    return Err(format!(
                        "{} has more than the limit of {MOST_ERRORS} errors",
                        Parameter::Document.name()
                    ));
                }
                invalid => Answer::Json(plumbline_report::errors(outcome(invalid.as_ref()))),
            },
        })
    }

    pub(crate) fn message(self, cause: &str) -> String {
        format!("{}: {cause}", self.name().to_string_lossy())
    }
}

impl Parameter {
    fn name(self) -> &'static str {
        match self {
            Self::Schema => "the schema (argument 1)",
            Self::Document => "the document (argument 2)",
        }
    }
}

fn compile(cache: &Cache, schema: Argument<'_>) -> Result<Validator, String> {
    let (text, name) = (json_of(schema, Parameter::Schema)?, Parameter::Schema.name());
    cache.get_or_compile(&text, || {
        // SQLite's JSON functions read the first of two equal keys and most programs the last, so
        // a constraint that took either could be got round.
        let options = plumbline::options_for_drafts_only().duplicate_keys(DuplicateKeys::Refuse);
        let compiled = options.compile_unused(true).max_errors(MOST_ERRORS).compile_json(&text);
        match compiled.as_ref().map_err(SchemaError::kind) {
            Err(SchemaErrorKind::Malformed(error)) if error.is_limit() => Err(format!("{name}: {error}")),
            Err(SchemaErrorKind::Malformed(error)) => Err(not_json(schema, Parameter::Schema, &error.to_string())),
            _ if !text.trim_ascii_start().starts_with(b"{") => Err(format!("{name} is not a JSON object")),
            _ => compiled.map_err(|error| format!("{name} is invalid: {error}")),
        }
    })
}

#[inline]
fn json_of(argument: Argument<'_>, parameter: Parameter) -> Result<Cow<'_, [u8]>, String> {
    argument.json().map_err(|AmbiguousBlob| not_json(argument, parameter, "this BLOB could be JSONB"))
}

fn not_json(argument: Argument<'_>, parameter: Parameter, cause: &str) -> String {
    let advice = if matches!(argument, Argument::Blob(_)) { "; pass JSONB through json() first" } else { "" };
    format!("{} is not JSON: {cause}{advice}", parameter.name())
}

fn outcome(invalid: Option<&Invalid>) -> plumbline_report::Outcome<'_> {
    invalid.map_or(plumbline_report::Outcome::Valid, plumbline_report::Outcome::Invalid)
}

/// The first few errors, on one line.
fn explain(invalid: &Invalid) -> String {
    let mut parts: Vec<_> = invalid.errors().iter().take(ERRORS_IN_A_MESSAGE).map(ToString::to_string).collect();
    match invalid.errors().len() - parts.len() {
        0 => {}
        more => parts.push(format!("and {}{more} more", if invalid.is_truncated() { "at least " } else { "" })),
    }
    parts.join("; ")
}
