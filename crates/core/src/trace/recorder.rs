//! Builds a trace. Each subschema applied gets a [`Frame`], the sink that its checks report to.

use std::sync::Arc;

use foldhash::HashMap;
use plumbline_json::{Locator, Shape};

use super::frame::Frame;
use super::tape::hash_key;
use super::{Application, Event, Inherited, Outcome, Span, Tape, TestedMember, Trace};
use crate::evaluate::Evaluator;
use crate::program::Program;
use crate::schema_id::SchemaId;
use crate::value::{Found, Instance, Key, Place};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    /// Only what leads to an error.
    Errors,
    /// Every subschema applied, and every annotation.
    Everything,
}

/// Errors are merged and alternatives compared afterwards, which needs some to choose from.
const LEAST_ROOM: usize = 100;

/// Recording a subschema takes as long as reaching the verdicts of several.
const STEPS_PER_APPLICATION: usize = 8;

pub(crate) struct Recorder<'s> {
    program: &'s Arc<Program>,
    detail: Detail,
    /// For a document that has a text.
    pub(super) locator: Option<Locator<'s>>,
    pub(super) tape: Box<Tape>,
    /// How many more errors may be recorded.
    pub(super) room: usize,
    /// The bytes kept besides those of the tape.
    bytes_apart: usize,
    /// The most bytes kept so far. Each is charged as a step, as that limit must bound memory too.
    bytes_paid: usize,
    bytes_allowed: usize,
    /// Set once more is kept than allowed. The recording then ends with the errors that it has, so
    /// that explaining a verdict does not cost the document that verdict.
    pub(super) is_cut_short: bool,
    /// The subschemas applied so far.
    pub(super) applications: usize,
    /// The costly visits, each with a trace of its own once it has been made again.
    pub(super) visits: Option<HashMap<Visit, Option<Arc<Trace>>>>,
}

/// A subschema, the address of a value, and whether an alternative is being recorded.
pub(super) type Visit = (SchemaId, usize, bool);

impl<'s> Recorder<'s> {
    /// With a locator, errors get places.
    #[inline(always)]
    pub(crate) fn new(program: &'s Arc<Program>, detail: Detail, locator: Option<Locator<'s>>) -> Self {
        let (tape, room) = (Tape::warm(), Self::room_for(program));
        Self {
            program,
            detail,
            locator,
            tape,
            room,
            bytes_apart: 0,
            bytes_paid: 0,
            bytes_allowed: usize::MAX,
            is_cut_short: false,
            applications: 0,
            visits: None,
        }
    }

    /// Puts a JSON Pointer before every instance location.
    #[inline(always)]
    pub(crate) fn start_at(&mut self, pointer: &str) {
        if !pointer.is_empty() {
            self.tape.text.push_str(pointer);
        }
    }

    #[inline]
    pub(crate) fn room_for(program: &Program) -> usize {
        program.settings.max_errors.max(LEAST_ROOM)
    }

    /// Applies a subschema's rules to a value.
    #[inline(always)]
    pub(crate) fn trace(mut self, evaluator: &mut Evaluator<'_>, schema: SchemaId, value: impl Instance) -> Arc<Trace> {
        if self.is_of_errors() {
            self.bytes_allowed = (evaluator.budget.steps_left() / 4).try_into().unwrap_or(usize::MAX);
        }
        self.record_root(evaluator, Inherited::outermost(self.detail), schema, value);
        let omits_errors = value.as_summary().is_some_and(|summary| summary.omits_errors());
        Trace::new(self.program, self.tape, self.is_cut_short || omits_errors)
    }

    #[inline]
    pub(super) fn is_of_errors(&self) -> bool {
        self.detail == Detail::Errors
    }

    #[inline(never)]
    fn record_root(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        inherited: Inherited,
        schema: SchemaId,
        value: impl Instance,
    ) {
        let (shape, pointer) = (value.shape(), Span { start: 0, end: self.tape.text.len() });
        self.tape.events.push(Event::Applied(Application { pointer, ..Application::root(schema, shape) }));
        if Frame::new(self, inherited, 0, pointer).record(evaluator, schema, value, shape).keys_wanted > 0 {
            self.note_keys(0, value);
        }
    }

    /// Notes which keys an object has, for telling where a refused member belongs.
    #[inline(never)]
    pub(super) fn note_keys(&mut self, position: usize, object: impl Instance) {
        /// A larger object is a map, among whose keys none is out of place.
        const MOST_KEYS: usize = 256;
        if object.len() <= MOST_KEYS && self.is_of_errors() {
            let (start, hashes) = (self.tape.key_hashes.len(), &mut self.tape.key_hashes);
            hashes.extend(object.members().map(|(key, _)| hash_key(key.name_bytes())));
            let notes = Span { start, end: hashes.len() };
            self.bytes_apart += notes.range().len() * size_of::<u64>();
            self.tape.application_mut(position).notes = notes;
        }
    }

    /// A small trace is cheaper to build than to share.
    #[inline]
    pub(super) fn shares(&self) -> bool {
        const UNSHARED: usize = 64;
        self.applications > UNSHARED
    }

    #[inline(never)]
    pub(super) fn note_visit(&mut self, visit: Visit) {
        if self.shares() {
            self.visits.get_or_insert_default().entry(visit).or_default();
            self.bytes_apart += size_of::<(Visit, Option<Arc<Trace>>)>();
        }
    }

    /// The trace to share, if a costly visit is being made again.
    #[inline(never)]
    pub(super) fn revisit(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        inherited: Inherited,
        visit: Visit,
        value: impl Instance,
    ) -> Option<Arc<Trace>> {
        if let Some(trace) = self.visits.as_ref()?.get(&visit)? {
            return Some(Arc::clone(trace));
        }
        let (outer, room) = (std::mem::take(&mut self.tape), self.room);
        self.bytes_apart += outer.bytes();
        self.record_root(evaluator, inherited, visit.0, value);
        self.bytes_apart += size_of::<Tape>() + self.tape.bytes();
        self.bytes_apart -= outer.bytes();
        self.room = room;
        let tape = std::mem::replace(&mut self.tape, outer);
        let trace = Trace::compacted(Trace::new(self.program, tape, self.is_cut_short));
        self.visits.get_or_insert_default().insert(visit, Some(Arc::clone(&trace)));
        Some(trace)
    }

    /// Gives an application the events of a trace.
    #[inline(never)]
    pub(super) fn share(&mut self, evaluator: &mut Evaluator<'_>, position: usize, trace: Arc<Trace>) -> Outcome {
        let (outcome, shared) = (trace.root().outcome, Some(self.tape.shared.len()));
        self.room = self.room.saturating_sub(outcome.weight);
        self.is_cut_short |= trace.is_cut_short;
        self.applications += 1;
        self.tape.shared.push(trace);
        let application = self.tape.application_mut(position);
        (application.outcome, application.shared) = (outcome, shared);
        self.pay(evaluator);
        outcome
    }

    /// Charges the budget for one application, and for any memory that is new.
    #[inline(always)]
    pub(super) fn pay(&mut self, evaluator: &mut Evaluator<'_>) {
        let bytes = self.bytes_apart + self.tape.bytes();
        evaluator.budget.spend(STEPS_PER_APPLICATION);
        if bytes > self.bytes_paid {
            evaluator.budget.spend(bytes - self.bytes_paid);
            self.bytes_paid = bytes;
            self.is_cut_short |= bytes > self.bytes_allowed;
        }
    }

    /// Notes what a condition tests in an object, for saying why its `then` or `else` applied.
    #[inline(never)]
    pub(super) fn note_tested_members(&mut self, position: usize, condition: SchemaId, object: impl Instance) {
        let names = if object.shape() == Shape::Object { self.program.rules.names_tested_by(condition) } else { &[] };
        let notes = Span { start: self.tape.tested_members.len(), end: self.tape.tested_members.len() + names.len() };
        for name in names {
            let found = object.get(name).map(|value| Found::of(value, self.masks_values()));
            let object_place = if found.is_none() { self.place(object) } else { None };
            self.tape.tested_members.push(TestedMember { name: Arc::clone(name), found, object_place });
        }
        self.tape.application_mut(position).notes = notes;
    }

    #[inline(always)]
    pub(super) fn masks_values(&self) -> bool {
        self.program.settings.mask_values
    }

    #[inline(always)]
    pub(super) fn place(&mut self, value: impl Instance) -> Option<Place> {
        Place::of(value, self.locator.as_mut()?)
    }
}
