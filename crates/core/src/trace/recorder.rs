//! The sink that builds a trace.

use std::sync::Arc;

use foldhash::HashMap;
use plumbline_json::{Locator, NodeIndex};
use serde_json::Value;

use super::{Application, Event, Failure, Fit, KeyAt, Outcome, TakenStep};
use crate::evaluate::{Evaluator, Sink, Step, Verdict, Via};
use crate::instance::{Instance, Key};
use crate::program::{Check, Program, SchemaId};
use crate::{ErrorKind, Found, Place};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    /// Only what leads to an error.
    Errors,
    /// Every subschema applied, and every annotation.
    Everything,
}

/// Most of an invalid document is valid, and the verdict skips that far quicker than a recording.
/// But each verdict that fails is work to repeat, so only this many are nested.
const NESTED_VERDICTS: usize = 12;

/// Errors are merged and alternatives compared afterwards, which needs some to choose from.
const LEAST_ROOM: usize = 100;

/// A small trace is cheaper to build than to share.
const UNSHARED_OUTCOMES: usize = 32;

pub(crate) struct Recorder<'s> {
    detail: Detail,
    masks_values: bool,
    /// For a document that has a text.
    locator: Option<Locator<'s>>,
    frame: Frame,
    /// How many more errors may be recorded.
    room: usize,
    pub(crate) is_truncated: bool,
    nested_verdicts: usize,
    outcomes: usize,
    shared: HashMap<(SchemaId, usize), Arc<Outcome>>,
}

/// The subschema being evaluated.
#[derive(Default)]
struct Frame {
    events: Vec<Event>,
    key: Option<NodeIndex>,
    fit: Fit,
    has_failure: bool,
    /// The least weight among the current keyword's failed alternatives.
    lightest_branch: Option<usize>,
}

impl<'s> Recorder<'s> {
    pub(crate) fn new(program: &Program, detail: Detail, locator: Option<Locator<'s>>) -> Self {
        Self {
            detail,
            masks_values: program.settings.mask_values,
            locator,
            frame: Frame::default(),
            room: Self::room_for(program),
            is_truncated: false,
            nested_verdicts: 0,
            outcomes: 0,
            shared: HashMap::default(),
        }
    }

    pub(crate) fn room_for(program: &Program) -> usize {
        program.settings.max_errors.max(LEAST_ROOM)
    }

    /// Applies a subschema's rules to a value.
    pub(crate) fn record<I: Instance>(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        schema: SchemaId,
        instance: I,
    ) -> Arc<Outcome> {
        let outer = std::mem::take(&mut self.frame);
        let room = self.room;
        let valid = evaluator.budget.descend() && self.run_rules(evaluator, schema, instance);
        let Frame { events, fit, has_failure, .. } = std::mem::replace(&mut self.frame, outer);
        let subject = has_failure.then(|| (Found::of(instance, self.masks_values), self.place(instance)));
        // Recording costs far more than a step, and the limit on steps must bound its memory too.
        evaluator.budget.spend(if valid && events.is_empty() { 4 } else { 128 });
        self.outcomes += 1;
        Arc::new(Outcome { schema, valid, events, subject, fit, weight: room - self.room })
    }

    fn run_rules<I: Instance>(&mut self, evaluator: &mut Evaluator<'_>, schema: SchemaId, instance: I) -> bool {
        let mut valid = true;
        for rule in evaluator.program.rules.of(schema) {
            let check = &rule.check;
            let is_skipped = match check {
                Check::Annotation(_) => self.detail == Detail::Errors,
                Check::Any(_) | Check::One(_) if self.asks_verdict_first() => {
                    evaluator.check(check, instance, &mut Verdict)
                }
                _ => false,
            };
            if is_skipped {
                continue;
            }
            let (events, has_branches) = (self.frame.events.len(), matches!(check, Check::Any(_) | Check::One(_)));
            (self.frame.key, self.frame.lightest_branch) = (rule.key, None);
            self.nested_verdicts += usize::from(has_branches);
            let passes = evaluator.check(check, instance, self);
            self.nested_verdicts -= usize::from(has_branches);
            if passes && self.detail == Detail::Errors {
                self.frame.events.truncate(events);
            }
            valid &= passes;
            if !passes && self.has_enough() {
                break;
            }
        }
        valid
    }

    fn asks_verdict_first(&self) -> bool {
        self.detail == Detail::Errors && self.nested_verdicts < NESTED_VERDICTS
    }

    /// The outcome of an application, or `None` where the verdict shows that it is not needed.
    fn outcome<I: Instance>(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        via: Via,
        is_child: bool,
        schema: SchemaId,
        instance: I,
    ) -> Option<Arc<Outcome>> {
        if let Some(settled) = instance.as_settled() {
            return settled.failure(schema).map(|outcome| self.reuse(outcome));
        }
        if is_child && self.asks_verdict_first() && evaluator.holds(schema, instance) {
            return None;
        }
        // Only through references can one subschema be reached in many ways.
        let key = (via == Via::Reference && self.outcomes > UNSHARED_OUTCOMES).then(|| (schema, instance.address()));
        if let Some(outcome) = key.and_then(|key| self.shared.get(&key)) {
            return Some(self.reuse(&Arc::clone(outcome)));
        }
        let outcomes = self.outcomes;
        self.nested_verdicts += usize::from(is_child);
        let outcome = self.record(evaluator, schema, instance);
        self.nested_verdicts -= usize::from(is_child);
        if let Some(key) = key.filter(|_| self.outcomes - outcomes > 4) {
            self.shared.insert(key, Arc::clone(&outcome));
        }
        Some(outcome)
    }

    fn reuse(&mut self, outcome: &Arc<Outcome>) -> Arc<Outcome> {
        self.room = self.room.saturating_sub(outcome.weight);
        Arc::clone(outcome)
    }

    fn note_property(&mut self, program: &Program, schema: SchemaId, valid: bool) {
        let is_right_tag = valid && program.rules.constants(schema).is_some();
        self.frame.fit += Fit { declared: 1, right_tags: is_right_tag.into() };
    }

    /// What a condition tests in an object, for saying why its `then` or `else` applied.
    fn facts(&self, program: &Program, condition: SchemaId, object: impl Instance) -> Vec<(String, Option<Found>)> {
        const MOST: usize = 3;
        let names = program.rules.tested_names(condition).filter(|names| names.len() <= MOST);
        let fact = |name: &str| (name.to_owned(), object.get(name).map(|value| Found::of(value, self.masks_values)));
        let is_object = object.shape() == plumbline_json::Shape::Object;
        names.filter(|_| is_object).into_iter().flatten().map(fact).collect()
    }

    fn key_at(&mut self, key: impl Key) -> KeyAt {
        KeyAt { name: key.name().into(), place: self.place(key) }
    }

    fn place(&mut self, value: impl Instance) -> Option<Place> {
        Place::of(value, self.locator.as_mut()?)
    }

    fn push_failure(&mut self, kind: ErrorKind, lookalike: Option<Box<KeyAt>>) {
        self.room = self.room.saturating_sub(self.frame.lightest_branch.take().unwrap_or(0).max(1));
        self.frame.has_failure = true;
        self.frame.events.push(Event::Failed(Failure { key: self.frame.key, kind, lookalike }));
    }
}

impl Sink for Recorder<'_> {
    const RECORDS: bool = true;

    fn apply<I: Instance>(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        via: Via,
        step: Step<impl Key>,
        schema: SchemaId,
        instance: I,
    ) -> bool {
        if via == Via::Trial && self.detail == Detail::Errors {
            return evaluator.holds(schema, instance);
        }
        let (room, was_truncated) = (self.room, self.is_truncated);
        let is_child = !matches!(step, Step::Stay);
        let outcome = self.outcome(evaluator, via, is_child, schema, instance);
        let valid = outcome.as_ref().is_none_or(|outcome| outcome.valid);
        if via == Via::Property {
            self.note_property(evaluator.program, schema, valid);
        }
        let Some(outcome) = outcome else { return true };

        if !via.binds() {
            // Each alternative gets the same room. The keyword uses up some if it fails.
            (self.room, self.is_truncated) = (room, was_truncated);
            if !valid && via != Via::Trial {
                let lightest = self.frame.lightest_branch.get_or_insert(outcome.weight);
                *lightest = outcome.weight.min(*lightest);
            }
        } else if !is_child {
            self.frame.fit += outcome.fit;
        }
        if !valid || self.detail == Detail::Everything {
            let facts = match via {
                Via::Then(condition) | Via::Else(condition) if !valid => {
                    self.facts(evaluator.program, condition, instance)
                }
                _ => Vec::new(),
            };
            let step = match step {
                Step::Stay => TakenStep::Stay,
                Step::Item(index) => TakenStep::Item(index),
                Step::Member(key) => TakenStep::Member(self.key_at(key)),
            };
            self.frame.events.push(Event::Applied(Application { key: self.frame.key, via, step, outcome, facts }));
        }
        valid
    }

    fn has_enough(&mut self) -> bool {
        self.is_truncated |= self.room == 0;
        self.room == 0
    }

    fn wants_everything(&self) -> bool {
        self.detail == Detail::Everything
    }

    fn fail(&mut self, kind: impl FnOnce() -> ErrorKind) -> bool {
        self.push_failure(kind(), None);
        false
    }

    fn miss<K: Key>(&mut self, kind: impl FnOnce() -> ErrorKind, lookalike: impl FnOnce() -> Option<K>) {
        let lookalike = lookalike().map(|key| Box::new(self.key_at(key)));
        self.push_failure(kind(), lookalike);
    }

    fn turn_to(&mut self, key: Option<NodeIndex>) {
        self.frame.key = key;
    }

    fn annotate(&mut self, value: impl FnOnce() -> Option<Value>) {
        if self.detail == Detail::Everything {
            self.frame.events.push(Event::Annotated(self.frame.key, value()));
        }
    }

    fn elsewhere<T>(&mut self, task: impl FnOnce(&mut Self) -> T) -> T {
        let lasting = (self.locator.take(), std::mem::take(&mut self.shared));
        let result = task(self);
        (self.locator, self.shared) = lasting;
        result
    }
}
