//! A schema that is checked as a document may embed resources of other dialects. Each answers to
//! its own meta-schema, just as when the schema is compiled.

use std::sync::Arc;

use plumbline::json::Document;
use plumbline::{Evaluation, Limit, Region, SchemaErrorKind, ValidationError, Validator};
use plumbline_input::Syntax;

use crate::{File, LoadError, Loaded, Location, Project};

/// A part of a schema that is all in one dialect, with the validator of that dialect's meta-schema.
#[doc(hidden)]
#[derive(Debug)]
pub struct SchemaPart {
    pointer: String,
    region: Region,
    meta_schema: Validator,
}

impl Project {
    /// The parts of a document, outermost first, if it is a schema that mixes dialects. Any other
    /// document has none, nor has any when [`Settings::schema`](crate::Settings::schema) is set.
    #[doc(hidden)]
    pub fn parts_of_schema(&self, file: &File, document: &Document<'_>) -> Result<Vec<SchemaPart>, LoadError> {
        let declared = || self.draft_named(document.root().get("$schema")?.as_str()?, None);
        if self.settings.schema.is_some() || declared().is_none() || document.check_finite().is_err() {
            return Ok(Vec::new());
        }
        // A custom meta-schema is found from where the file is.
        let loaded =
            Loaded::new(Location::of_path(&file.absolute), document.clone(), file.syntax.unwrap_or(Syntax::Json));
        let regions = match self.options_for(&Arc::new(loaded)).regions(document) {
            Ok(regions) if regions.len() > 1 => regions,
            // An id that is no URI is for the meta-schema to report.
            Err(error) if !matches!(error.kind(), SchemaErrorKind::InvalidUri { .. }) => {
                return Err(LoadError::Schema(error));
            }
            _ => return Ok(Vec::new()),
        };
        let part = |(pointer, region): (String, Region)| {
            let meta_schema = self.validator(&Location::of_uri(region.dialect.uri()))?;
            Ok(SchemaPart { pointer, region, meta_schema })
        };
        regions.into_iter().map(part).collect()
    }
}

impl SchemaPart {
    /// Validates this part of `schema`. Errors are located from the root of the whole.
    pub fn validate(&self, schema: &Document<'_>) -> Result<(), ValidationError> {
        self.region.read(schema, |part| self.meta_schema.validate_part(part, &self.pointer))
    }

    /// Evaluates this part of `schema` in full.
    pub fn evaluate(&self, schema: &Document<'_>) -> Result<Evaluation, Limit> {
        self.region.read(schema, |part| self.meta_schema.evaluate_part(part.into(), &self.pointer))
    }
}
