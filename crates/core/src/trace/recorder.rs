//! Builds a trace. Each subschema applied gets a [`Frame`], the sink that its checks report to.

use std::sync::Arc;

use foldhash::HashMap;
use plumbline_json::{Locator, Shape};

use super::frame::{Frame, Scope};
use super::{Application, Event, Fact, Outcome, Span, Tape, Trace};
use crate::evaluate::Evaluator;
use crate::instance::Instance;
use crate::program::{Program, SchemaId};
use crate::{Found, Place};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    /// Only what leads to an error.
    Errors,
    /// Every subschema applied, and every annotation.
    Everything,
}

/// Errors are merged and alternatives compared afterwards, which needs some to choose from.
const LEAST_ROOM: usize = 100;

/// What an event costs. It is far more than its time, as the limit on steps must bound memory too.
pub(super) const STEPS_PER_EVENT: usize = 128;

pub(crate) struct Recorder<'s> {
    program: &'s Arc<Program>,
    pub(super) detail: Detail,
    /// For a document that has a text.
    pub(super) locator: Option<Locator<'s>>,
    pub(super) tape: Box<Tape>,
    /// How many more errors may be recorded.
    pub(super) room: usize,
    /// The steps that events may still cost. Past them, recording winds up with the errors that it
    /// has, so that explaining a verdict does not cost the document that verdict.
    allowance: i64,
    /// The steps that have not been charged to the budget yet.
    pub(super) unpaid: usize,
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
        Self { program, detail, locator, tape, room, allowance: i64::MAX, unpaid: 0, applications: 0, visits: None }
    }

    pub(crate) fn room_for(program: &Program) -> usize {
        program.settings.max_errors.max(LEAST_ROOM)
    }

    /// Applies a subschema's rules to a value.
    #[inline(always)]
    pub(crate) fn trace(mut self, evaluator: &mut Evaluator<'_>, schema: SchemaId, value: impl Instance) -> Arc<Trace> {
        if self.detail == Detail::Errors {
            self.allowance = evaluator.budget.steps_left() / 4;
        }
        self.record_root(evaluator, Scope::outermost(self.detail), schema, value);
        if self.is_winding_up()
            && let Some(root) = self.tape.application_mut(0)
        {
            root.outcome.weight = Self::room_for(self.program);
        }
        Trace::new(self.program, self.tape)
    }

    #[inline(never)]
    fn record_root(&mut self, evaluator: &mut Evaluator<'_>, scope: Scope, schema: SchemaId, value: impl Instance) {
        self.tape.events.push(Event::Applied(Application::root(schema)));
        Frame::new(self, scope, 0, Span::default()).record(evaluator, schema, value);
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
        }
    }

    /// The trace to share, if a costly visit is being made again.
    #[inline(never)]
    pub(super) fn revisit(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        scope: Scope,
        visit: Visit,
        value: impl Instance,
    ) -> Option<Arc<Trace>> {
        if let Some(trace) = self.visits.as_ref()?.get(&visit)? {
            return Some(Arc::clone(trace));
        }
        let (outer, room) = (std::mem::take(&mut self.tape), self.room);
        self.record_root(evaluator, scope, visit.0, value);
        self.room = room;
        let trace = Trace::compacted(Trace::new(self.program, std::mem::replace(&mut self.tape, outer)));
        self.visits.get_or_insert_default().insert(visit, Some(Arc::clone(&trace)));
        Some(trace)
    }

    /// Gives an application the events of a trace.
    #[inline(never)]
    pub(super) fn share(&mut self, position: usize, trace: Arc<Trace>) -> Outcome {
        let outcome = trace.root().outcome;
        self.room = self.room.saturating_sub(outcome.weight);
        self.unpaid += STEPS_PER_EVENT;
        self.applications += 1;
        let shared = Some(self.tape.shared.len());
        self.tape.shared.push(trace);
        if let Some(application) = self.tape.application_mut(position) {
            (application.outcome, application.shared) = (outcome, shared);
        }
        outcome
    }

    /// Charges the budget for what has been recorded.
    #[inline(always)]
    pub(super) fn pay(&mut self, evaluator: &mut Evaluator<'_>) {
        let steps = std::mem::take(&mut self.unpaid);
        evaluator.budget.spend(4 + steps);
        self.allowance -= steps as i64;
    }

    #[inline]
    pub(super) fn is_winding_up(&self) -> bool {
        self.allowance < 0
    }

    /// Notes what a condition tests in an object, for saying why its `then` or `else` applied.
    #[inline(never)]
    pub(super) fn note_facts(&mut self, position: usize, condition: SchemaId, object: impl Instance) {
        let names = if object.shape() == Shape::Object { self.program.rules.names_tested_by(condition) } else { &[] };
        let facts = Span { start: self.tape.facts.len(), end: self.tape.facts.len() + names.len() };
        for name in names {
            let found = object.get(name).map(|value| Found::of(value, self.masks_values()));
            self.tape.facts.push(Fact { name: Arc::clone(name), found });
        }
        if let Some(application) = self.tape.application_mut(position) {
            application.facts = facts;
        }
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
