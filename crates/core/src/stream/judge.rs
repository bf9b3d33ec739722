use std::sync::Arc;

use plumbline_json::{Locator, Position};

use super::fingerprints::{Digest, Digester};
use super::summary::{Failures, Settled};
use crate::evaluate::Evaluator;
use crate::limits::Limit;
use crate::program::Program;
use crate::schema_id::SchemaId;
use crate::trace::{Detail, Recorder, Trace};
use crate::value::{Found, Instance, Place};

/// Evaluates the values of one window.
pub(super) struct Judge<'w, 'p> {
    pub(super) program: &'p Arc<Program>,
    pub(super) evaluator: &'w mut Evaluator<'p>,
    pub(super) locator: Locator<'w>,
    pub(super) digester: &'w Digester,
    /// About how many bytes the open frames keep of their children.
    pub(super) held: &'w mut usize,
}

impl Judge<'_, '_> {
    #[inline]
    pub(super) fn holds(&mut self, schema: SchemaId, value: impl Instance) -> Result<bool, Limit> {
        self.evaluator.attempt(move |evaluator| evaluator.holds(schema, value))
    }

    /// The trace of a value, if it fails a subschema.
    #[inline]
    pub(super) fn failure(&mut self, schema: SchemaId, value: impl Instance) -> Result<Option<Arc<Trace>>, Limit> {
        if self.holds(schema, value)? { Ok(None) } else { self.record(schema, value) }
    }

    #[inline(never)]
    pub(super) fn record(&mut self, schema: SchemaId, value: impl Instance) -> Result<Option<Arc<Trace>>, Limit> {
        // From the value's start, its places are near.
        self.position(value);
        let (program, locator) = (self.program, &self.locator);
        let trace = self.evaluator.attempt(move |evaluator| {
            Recorder::new(program, Detail::Errors, Some(locator.clone())).trace(evaluator, schema, value)
        })?;
        Ok((!trace.root().outcome.valid).then(|| Trace::compacted(trace)))
    }

    #[inline]
    pub(super) fn digest(&mut self, value: impl Instance) -> Result<Digest, Limit> {
        let digester = self.digester;
        self.evaluator.attempt(move |evaluator| digester.of(&mut evaluator.budget, value))
    }

    #[inline]
    pub(super) fn position(&mut self, value: impl Instance) -> Position {
        match value.span() {
            Some(span) => self.locator.locate(span.start),
            None => self.place(value).map_or(Position::START, |place| place.start),
        }
    }

    pub(super) fn place(&mut self, value: impl Instance) -> Option<Place> {
        Place::of(value, &mut self.locator)
    }

    pub(super) fn settle(&mut self, value: impl Instance, name: Option<&str>, failures: Failures) -> Settled {
        let found = Found::of(value, self.program.settings.mask_values);
        Settled { shape: value.shape(), name: name.map(Box::from), found, place: self.place(value), failures }
    }

    pub(super) fn hold(&mut self, bytes: usize) -> Result<(), Limit> {
        let limit = self.program.settings.limits.held_bytes;
        *self.held += bytes;
        if *self.held > limit { Err(Limit::HeldBytes(limit)) } else { Ok(()) }
    }
}
