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
pub(super) struct ErrorLog<'t> {
    pub(super) tolerance: Tolerance<'t>,
    pub(super) errors: Vec<SchemaError>,
    pub(super) references: Vec<WrittenReference>,
    /// The first error in the subschema that is being lowered.
    pub(super) broken_by: Option<SchemaError>,
    /// Whether that subschema is in a region that breaks its meta-schema.
    pub(super) is_in_failed_region: bool,
}

impl<'t> ErrorLog<'t> {
    pub(super) fn new(tolerance: Tolerance<'t>) -> Self {
        Self { tolerance, errors: Vec::new(), references: Vec::new(), broken_by: None, is_in_failed_region: false }
    }

    pub(super) fn keeps_errors(&self) -> bool {
        matches!(self.tolerance, Tolerance::KeepErrors(_))
    }

    /// Keeps an error, or gives it back if compiling must stop.
    pub(super) fn report(&mut self, error: SchemaError) -> Result<(), SchemaError> {
        match error.kind() {
            _ if !self.keeps_errors() => return Err(error),
            SchemaErrorKind::Limit(Limit::Subschemas(_)) => return Err(error),
            // The meta-schema has most likely said the same, and better.
            SchemaErrorKind::Keyword { .. } if self.is_in_failed_region => return Ok(()),
            _ => {}
        }
        self.errors.push(error);
        Ok(())
    }

    /// Reports an error that leaves the subschema being lowered without a meaning.
    pub(super) fn report_broken(&mut self, error: SchemaError) -> Result<(), SchemaError> {
        self.broken_by.get_or_insert_with(|| error.clone());
        self.report(error)
    }
}
