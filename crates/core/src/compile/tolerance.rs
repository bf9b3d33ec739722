//! Whether compiling stops at the first error, or goes on to find them all.

use crate::graph::{Coverage, WrittenReference};
use crate::limits::Limit;
use crate::schema_error::{SchemaError, SchemaErrorKind};

#[derive(Clone, Copy)]
pub(super) enum Tolerance<'t> {
    StopAtError,
    /// With how much to cover of each document, by its URI.
    KeepErrors(&'t dyn Fn(&str) -> Coverage),
}

/// What a compilation that keeps its errors has found.
pub(super) struct Findings<'t> {
    pub(super) tolerance: Tolerance<'t>,
    pub(super) errors: Vec<SchemaError>,
    pub(super) references: Vec<WrittenReference>,
    /// The first error in the subschema that is being lowered.
    pub(super) spoiler: Option<SchemaError>,
    /// The documents that break their meta-schema.
    refused: Vec<String>,
}

impl<'t> Findings<'t> {
    pub(super) fn new(tolerance: Tolerance<'t>) -> Self {
        Self { tolerance, errors: Vec::new(), references: Vec::new(), spoiler: None, refused: Vec::new() }
    }

    pub(super) fn are_kept(&self) -> bool {
        matches!(self.tolerance, Tolerance::KeepErrors(_))
    }

    /// Keeps an error, or gives it back if compiling must stop.
    pub(super) fn report(&mut self, error: SchemaError) -> Result<(), SchemaError> {
        match error.kind() {
            _ if !self.are_kept() => return Err(error),
            SchemaErrorKind::Limit(Limit::Subschemas(_)) => return Err(error),
            SchemaErrorKind::MetaSchema { .. } => self.refused.push(error.document_uri().to_owned()),
            // The meta-schema has most likely said the same, and better.
            SchemaErrorKind::Keyword { .. } if self.refused.iter().any(|uri| uri == error.document_uri()) => {
                return Ok(());
            }
            _ => {}
        }
        self.errors.push(error);
        Ok(())
    }

    /// Reports an error that leaves the subschema being lowered without a meaning.
    pub(super) fn spoil(&mut self, error: SchemaError) -> Result<(), SchemaError> {
        self.spoiler.get_or_insert_with(|| error.clone());
        self.report(error)
    }
}
