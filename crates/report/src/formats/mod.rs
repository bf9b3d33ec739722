//! The formats that programs read, and the calls that give one document's report.

pub(crate) mod four_d;
pub(crate) mod github;
pub(crate) mod json;
pub(crate) mod junit;
pub(crate) mod mysql;
pub(crate) mod sarif;
pub(crate) mod standard;

use self::standard::Structure;
pub(crate) use self::standard::failed_units;
use crate::findings::Findings;
use crate::{Outcome, Subject};

/// The specification's `flag` output: only whether the document is valid.
pub fn flag<'a>(outcome: impl Into<Outcome<'a>>) -> String {
    alone(|out, subject| standard::write_flag(out, subject, outcome.into()))
}

/// The specification's `basic` output, of an [`Evaluation`](plumbline_core::Evaluation): a flat
/// list of errors, or of annotations.
pub fn basic<'a>(evaluation: impl Into<Outcome<'a>>) -> String {
    alone(|out, subject| standard::write(out, subject, evaluation.into(), Structure::Basic))
}

/// The specification's `detailed` output, of an [`Evaluation`](plumbline_core::Evaluation): a
/// condensed tree of errors, or of annotations.
pub fn detailed<'a>(evaluation: impl Into<Outcome<'a>>) -> String {
    alone(|out, subject| standard::write(out, subject, evaluation.into(), Structure::Detailed))
}

/// The specification's `verbose` output, of an [`Evaluation`](plumbline_core::Evaluation): the tree
/// of every subschema and keyword that was applied.
pub fn verbose<'a>(evaluation: impl Into<Outcome<'a>>) -> String {
    alone(|out, subject| standard::write(out, subject, evaluation.into(), Structure::Verbose))
}

/// The report of MySQL's `JSON_SCHEMA_VALIDATION_REPORT`, on the first error.
pub fn mysql<'a>(outcome: impl Into<Outcome<'a>>) -> String {
    alone(|out, subject| mysql::write(out, &Findings::new(subject, outcome.into())))
}

/// The result of 4D's `JSON Validate`.
pub fn four_d<'a>(outcome: impl Into<Outcome<'a>>) -> String {
    alone(|out, subject| four_d::write(out, &Findings::new(subject, outcome.into())))
}

/// The array of errors that [`Format::Json`](crate::Format::Json) has for a document. Only a valid
/// document's is empty.
pub fn errors<'a>(outcome: impl Into<Outcome<'a>>) -> String {
    alone(|out, subject| json::write_errors(out, &Findings::new(subject, outcome.into())))
}

fn alone(write: impl FnOnce(&mut String, Subject<'static>)) -> String {
    let mut report = String::new();
    write(&mut report, Subject::new("the document"));
    report
}
