//! Opens and completes the applications of subschemas.

use plumbline_json::{Shape, pointer};

use super::{FailedBranches, Frame};
use crate::assertion::Segment;
use crate::budget::BYTES_PER_STEP;
use crate::error_kind::ErrorKind;
use crate::evaluate::{Evaluator, Sink, Via};
use crate::program::{Check, Rules};
use crate::schema_id::SchemaId;
use crate::trace::{Application, Event, Outcome, Span, TakenStep};
use crate::value::{Instance, Key, Step};

/// A visit that applies no more subschemas than this is quicker to make again than to share.
const CHEAP_VISIT: usize = 8;

impl Frame<'_, '_> {
    /// Applies a subschema whose verdict alone is not enough.
    #[inline(never)]
    pub(super) fn record_application(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        via: Via,
        step: Step<impl Key>,
        schema: SchemaId,
        value: impl Instance,
    ) -> bool {
        let is_child = !matches!(step, Step::Stay);
        if is_child && self.pointer.end != self.recorder.tape.text.len() {
            self.repeat_pointer(evaluator);
        }
        let start = self.recorder.tape.mark();
        let shape = value.shape();
        let pointer = self.open(evaluator, via, step, schema, shape);
        let inherited = if is_child { self.inherited.of_child(via) } else { self.inherited };
        let recorder = &mut *self.recorder;
        let (position, room, applications) = (start.events, recorder.room, recorder.applications);

        // Only through references can one subschema be reached in many ways.
        let visit = (via == Via::Reference).then(|| (schema, value.address(), inherited.is_in_branch));
        let shared = match (value.as_settled(), visit) {
            (Some(settled), _) => settled.failure(schema).and_then(|trace| trace.downcast().ok()),
            (_, Some(visit)) if recorder.visits.is_some() => recorder.revisit(evaluator, inherited, visit, value),
            _ => None,
        };
        let outcome = match shared {
            Some(trace) => recorder.share(evaluator, position, trace),
            None => Frame::new(recorder, inherited, position, pointer).record(evaluator, schema, value, shape),
        };
        if let Some(visit) = visit.filter(|_| recorder.applications - applications > CHEAP_VISIT) {
            recorder.note_visit(visit);
        }

        if outcome.keys_wanted > 0 && !outcome.valid {
            self.keys_wanted =
                self.keys_wanted.max(if is_child { outcome.keys_wanted - 1 } else { outcome.keys_wanted });
            if is_child && shape == Shape::Object && value.as_settled().is_none() {
                recorder.note_keys(position, value);
            }
        }

        if !via.binds() {
            // Each alternative gets the same room. The keyword uses up some if it fails.
            recorder.room = room;
            if !outcome.valid && via != Via::Trial {
                let failed = FailedBranches { first_event: position, least_weight: outcome.weight };
                let branches = self.branches.get_or_insert(failed);
                branches.least_weight = branches.least_weight.min(outcome.weight);
            }
        } else if !is_child {
            self.fit += outcome.fit;
        }
        match via {
            _ if outcome.valid && recorder.is_of_errors() => recorder.tape.rewind(start),
            Via::Then(condition) | Via::Else(condition) if !outcome.valid => {
                recorder.note_tested_members(position, condition, value);
            }
            _ => {}
        }
        outcome.valid
    }

    /// Records a failure of the current keyword at `path` in a child.
    #[cold]
    pub(super) fn fail_in_child(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        step: Step<impl Key>,
        child: impl Instance,
        path: &[Segment<'_>],
        kind: ErrorKind,
    ) {
        if !evaluator.budget.descend() {
            return;
        }
        if self.pointer.end != self.recorder.tape.text.len() {
            self.repeat_pointer(evaluator);
        }
        let schema = self.recorder.tape.application_mut(self.position).outcome.schema;
        let (position, room) = (self.recorder.tape.events.len(), self.recorder.room);
        let pointer = self.open(evaluator, Via::Descent, step, schema, child.shape());
        let mut frame = Frame::new(self.recorder, self.inherited.of_child(Via::Descent), position, pointer);
        frame.key = self.key;
        frame.fail_at(evaluator, child, path, kind);
        let (following, weight) = (self.recorder.tape.events.len() - position - 1, room - self.recorder.room);
        let application = self.recorder.tape.application_mut(position);
        (application.following, application.outcome.weight) = (following, weight);
        self.recorder.pay(evaluator);
    }

    #[inline(never)]
    fn repeat_pointer(&mut self, evaluator: &mut Evaluator<'_>) {
        self.pointer = self.recorder.tape.repeat(self.pointer);
        evaluator.budget.spend(self.pointer.range().len() / BYTES_PER_STEP);
        self.recorder.pay(evaluator);
    }

    /// Appends an application whose outcome is yet to come, and gives the pointer to its value.
    #[inline(always)]
    fn open(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        via: Via,
        step: Step<impl Key>,
        schema: SchemaId,
        shape: Shape,
    ) -> Span {
        let recorder = &mut *self.recorder;
        let step = match step {
            Step::Stay => TakenStep::Stay,
            Step::Item(index) => {
                pointer::push_index(&mut recorder.tape.text, index);
                TakenStep::Item(index)
            }
            Step::Member(key) => {
                evaluator.budget.spend(key.name_bytes().len() / BYTES_PER_STEP);
                TakenStep::Member { name: recorder.tape.push_name(key.name()), place: recorder.place(key) }
            }
        };
        let end = if matches!(step, TakenStep::Stay) { self.pointer.end } else { recorder.tape.text.len() };
        let (parent, key, pointer) = (self.position, self.key, Span { end, ..self.pointer });
        let application = Application { parent, key, via, step, pointer, ..Application::root(schema, shape) };
        recorder.tape.events.push(Event::Applied(application));
        pointer
    }

    /// Appends the events of the subschema's rules, and completes its application.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(in crate::trace) fn record(
        mut self,
        evaluator: &mut Evaluator<'_>,
        schema: SchemaId,
        value: impl Instance,
        shape: Shape,
    ) -> Outcome {
        let (first, room) = (self.position, self.recorder.room);
        let owner = self.pass_on(&evaluator.program.rules, schema, shape);
        let valid = self.run_rules(evaluator, owner, value, shape);
        let recorder = self.recorder;
        let outcome =
            Outcome { schema, valid, fit: self.fit, keys_wanted: self.keys_wanted, weight: room - recorder.room };
        let end = recorder.tape.events.len();
        for position in first..self.position + 1 {
            let application = recorder.tape.application_mut(position);
            application.outcome = Outcome { schema: application.outcome.schema, ..outcome };
            application.following = end - position - 1;
        }
        recorder.applications += 1;
        recorder.pay(evaluator);
        outcome
    }

    /// Goes on through subschemas that only apply another, and gives the first that does more.
    /// A large trace takes them one by one, as it may share any of them.
    #[inline(always)]
    fn pass_on(&mut self, rules: &Rules, mut schema: SchemaId, shape: Shape) -> SchemaId {
        while let Some(rule) = rules.sole_rule(schema)
            && !self.recorder.shares()
            && self.recorder.is_of_errors()
        {
            let via;
            (via, schema) = match &rule.check {
                Check::Reference(target) => (Via::Reference, *target),
                Check::All(parts) if parts.len() == 1 => (Via::Part, parts[0]),
                _ => break,
            };
            let (events, parent) = (&mut self.recorder.tape.events, self.position);
            self.position = events.len();
            events.push(Event::Applied(Application {
                parent,
                key: rule.key,
                via,
                pointer: self.pointer,
                ..Application::root(schema, shape)
            }));
            self.recorder.applications += 1;
        }
        schema
    }
}
