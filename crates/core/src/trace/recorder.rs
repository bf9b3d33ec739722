//! The sink that builds a trace.

use foldhash::HashMap;
use plumbline_json::{Locator, NodeIndex, Shape};
use serde_json::Value;

use super::{Application, Body, Event, Failure, Fit, KeyAt, Outcome, TakenStep, Trace};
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
const UNSHARED_OUTCOMES: usize = 64;

/// What an event costs. It is far more than its time, as the limit on steps must bound memory too.
const STEPS_PER_EVENT: usize = 128;

pub(crate) struct Recorder<'s> {
    detail: Detail,
    masks_values: bool,
    /// For a document that has a text.
    locator: Option<Locator<'s>>,
    events: Vec<Event>,
    frame: Frame,
    /// How many more errors may be recorded.
    room: usize,
    /// How many more verdicts may be asked for within each other.
    verdicts_left: usize,
    /// Whether an alternative is being recorded, so that [`Fit`] matters.
    is_in_branch: bool,
    outcomes: usize,
    /// The failures and annotations that have not been charged to the budget yet.
    unpaid: usize,
    /// By subschema, the value's address, and `is_in_branch`.
    shared: Option<HashMap<(SchemaId, usize, bool), Outcome>>,
}

/// The subschema being evaluated.
#[derive(Default)]
struct Frame {
    key: Option<NodeIndex>,
    fit: Fit,
    /// Of the current keyword's failed alternatives: the least weight, and the first one's event.
    branches: Option<(usize, usize)>,
}

impl<'s> Recorder<'s> {
    /// Applies a subschema's rules to a value. With a locator, errors get places.
    #[inline]
    pub(crate) fn trace(
        evaluator: &mut Evaluator<'_>,
        detail: Detail,
        locator: Option<Locator<'s>>,
        schema: SchemaId,
        instance: impl Instance,
    ) -> Trace {
        let mut recorder = Self {
            detail,
            masks_values: evaluator.program.settings.mask_values,
            locator,
            events: Vec::with_capacity(7),
            frame: Frame::default(),
            room: Self::room_for(evaluator.program),
            verdicts_left: if detail == Detail::Errors { NESTED_VERDICTS } else { 0 },
            is_in_branch: false,
            outcomes: 0,
            unpaid: 0,
            shared: None,
        };
        let outcome = recorder.record(evaluator, schema, instance);
        Trace { outcome, events: recorder.events }
    }

    pub(crate) fn room_for(program: &Program) -> usize {
        program.settings.max_errors.max(LEAST_ROOM)
    }

    /// Appends the events of a subschema's rules on a value, and gives the outcome that they follow.
    #[inline(never)]
    fn record<I: Instance>(&mut self, evaluator: &mut Evaluator<'_>, schema: SchemaId, instance: I) -> Outcome {
        let (outer, room, start) = (std::mem::take(&mut self.frame), self.room, self.events.len());
        let rules = evaluator.program.rules.range_of(schema).len();
        let valid = evaluator.budget.descend_into(rules) && self.run_rules(evaluator, schema, instance);
        let fit = std::mem::replace(&mut self.frame, outer).fit;
        let count = self.events.len() - start;
        let events = usize::from(!valid || self.detail == Detail::Everything) + std::mem::take(&mut self.unpaid);
        evaluator.budget.spend(4 + STEPS_PER_EVENT * events);
        self.outcomes += 1;
        Outcome { schema, valid, fit, weight: room - self.room, body: Body::Following(count) }
    }

    #[inline(always)]
    fn run_rules<I: Instance>(&mut self, evaluator: &mut Evaluator<'_>, schema: SchemaId, instance: I) -> bool {
        let (mut valid, shape) = (true, instance.shape());
        let is_of_errors = self.detail == Detail::Errors;
        for rule in evaluator.program.rules.of(schema) {
            if is_of_errors && !rule.concerns.contains(shape) {
                continue;
            }
            let start = self.events.len();
            (self.frame.key, self.frame.branches) = (rule.key, None);
            let passes = match &rule.check {
                check @ (Check::Any(_) | Check::One(_)) => self.run_alternatives(evaluator, check, instance),
                check => evaluator.check(check, instance, self),
            };
            if !passes {
                valid = false;
                if self.has_enough() {
                    break;
                }
            } else if is_of_errors && self.events.len() > start {
                self.events.truncate(start);
            }
        }
        valid
    }

    #[inline(never)]
    fn run_alternatives(&mut self, evaluator: &mut Evaluator<'_>, check: &Check, instance: impl Instance) -> bool {
        if self.verdicts_left > 0 && evaluator.alternatives(check, instance, &mut Verdict) {
            return true;
        }
        let outer = (self.verdicts_left, self.is_in_branch);
        (self.verdicts_left, self.is_in_branch) = (self.verdicts_left.saturating_sub(1), true);
        let passes = evaluator.alternatives(check, instance, self);
        (self.verdicts_left, self.is_in_branch) = outer;
        passes
    }

    /// Applies a subschema whose verdict alone is not enough.
    #[inline(never)]
    fn record_application<I: Instance>(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        via: Via,
        step: Step<impl Key>,
        schema: SchemaId,
        instance: I,
    ) -> bool {
        let (start, room, outer) = (self.events.len(), self.room, (self.verdicts_left, self.is_in_branch));
        let is_child = !matches!(step, Step::Stay);
        if is_child {
            (self.verdicts_left, self.is_in_branch) = (self.verdicts_left.saturating_sub(1), false);
        }
        self.events.push(Event::Pending);
        let outcome = match instance.as_settled().and_then(|settled| settled.failure(schema)) {
            Some(outcome) => self.reuse(outcome.clone()),
            // Only through references can one subschema be reached in many ways.
            None if via == Via::Reference && self.outcomes > UNSHARED_OUTCOMES => {
                self.record_once(evaluator, schema, instance)
            }
            None => self.record(evaluator, schema, instance),
        };
        (self.verdicts_left, self.is_in_branch) = outer;

        let valid = outcome.valid;
        if !via.binds() {
            // Each alternative gets the same room. The keyword uses up some if it fails.
            self.room = room;
            if !valid && via != Via::Trial {
                let (lightest, _) = self.frame.branches.get_or_insert((outcome.weight, start));
                *lightest = outcome.weight.min(*lightest);
            }
        } else if !is_child {
            self.frame.fit += outcome.fit;
        }
        if valid && self.detail == Detail::Errors {
            self.events.truncate(start);
            return true;
        }
        let facts = match via {
            Via::Then(condition) | Via::Else(condition) if !valid => self.facts(evaluator.program, condition, instance),
            _ => Box::default(),
        };
        let step = match step {
            Step::Stay => TakenStep::Stay,
            Step::Item(index) => TakenStep::Item(index),
            Step::Member(key) => {
                evaluator.budget.spend(key.name_bytes().len());
                TakenStep::Member(self.key_at(key))
            }
        };
        self.events[start] = Event::Applied(Application { key: self.frame.key, via, step, outcome, facts });
        valid
    }

    #[inline(never)]
    fn record_once(&mut self, evaluator: &mut Evaluator<'_>, schema: SchemaId, instance: impl Instance) -> Outcome {
        /// An outcome with no more than this many inside it is quicker to record again.
        const FEW: usize = 4;
        let key = (schema, instance.address(), self.is_in_branch);
        if let Some(outcome) = self.shared.as_ref().and_then(|shared| shared.get(&key)) {
            evaluator.budget.spend(STEPS_PER_EVENT);
            return self.reuse(outcome.clone());
        }
        let (start, outcomes) = (self.events.len(), self.outcomes);
        let outcome = self.record(evaluator, schema, instance);
        if self.outcomes - outcomes <= FEW {
            return outcome;
        }
        let outcome = outcome.owning(self.events.split_off(start));
        self.shared.get_or_insert_default().insert(key, outcome.clone());
        outcome
    }

    fn reuse(&mut self, outcome: Outcome) -> Outcome {
        self.room = self.room.saturating_sub(outcome.weight);
        outcome
    }

    /// What a condition tests in an object, for saying why its `then` or `else` applied.
    fn facts(&self, program: &Program, condition: SchemaId, object: impl Instance) -> Box<[(String, Option<Found>)]> {
        const MOST: usize = 3;
        let names = program.rules.tested_names(condition).filter(|names| names.len() <= MOST);
        let fact = |name: &str| (name.to_owned(), object.get(name).map(|value| Found::of(value, self.masks_values)));
        names.filter(|_| object.shape() == Shape::Object).into_iter().flatten().map(fact).collect()
    }

    #[inline]
    fn key_at(&mut self, key: impl Key) -> KeyAt {
        KeyAt { name: key.name().into(), place: self.place(key) }
    }

    #[inline]
    fn place(&mut self, value: impl Instance) -> Option<Place> {
        Place::of(value, self.locator.as_mut()?)
    }

    #[inline(never)]
    fn push_failure(&mut self, value: impl Instance, kind: ErrorKind, lookalike: Option<Box<KeyAt>>) {
        let (weight, first) = self.frame.branches.take().unwrap_or((1, self.events.len()));
        let causes = if matches!(kind, ErrorKind::OneOfSeveral { .. }) { 0 } else { self.events.len() - first };
        self.room = self.room.saturating_sub(weight.max(1));
        self.unpaid += 1;
        let (found, place) = (Found::of(value, self.masks_values), self.place(value));
        self.events.push(Event::Failed(Failure { key: self.frame.key, kind, found, place, causes, lookalike }));
    }
}

impl Sink for Recorder<'_> {
    const RECORDS: bool = true;

    #[inline(always)]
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
        let is_skipped = match step {
            _ if instance.as_settled().is_some() => evaluator.holds(schema, instance),
            Step::Stay => self.detail == Detail::Errors && evaluator.accepts(schema, instance),
            _ => self.verdicts_left > 0 && evaluator.holds_unless_blamed(schema, instance),
        };
        let valid = is_skipped || self.record_application(evaluator, via, step, schema, instance);
        if via == Via::Property && self.is_in_branch {
            let is_right_tag = valid && evaluator.program.rules.constants(schema).is_some();
            self.frame.fit += Fit { declared: 1, right_tags: is_right_tag.into() };
        }
        valid
    }

    #[inline]
    fn has_enough(&mut self) -> bool {
        self.room == 0
    }

    fn wants_everything(&self) -> bool {
        self.detail == Detail::Everything
    }

    #[inline]
    fn fail(&mut self, value: impl Instance, kind: impl FnOnce() -> ErrorKind) -> bool {
        self.push_failure(value, kind(), None);
        false
    }

    fn miss(&mut self, object: impl Instance, kind: ErrorKind, lookalike: Option<impl Key>) {
        let lookalike = lookalike.map(|key| Box::new(self.key_at(key)));
        self.push_failure(object, kind, lookalike);
    }

    fn turn_to(&mut self, key: Option<NodeIndex>) {
        self.frame.key = key;
    }

    fn annotate(&mut self, value: impl FnOnce() -> Option<Value>) {
        if self.detail == Detail::Everything {
            self.unpaid += 1;
            self.events.push(Event::Annotated(self.frame.key, value()));
        }
    }

    fn elsewhere<T>(&mut self, task: impl FnOnce(&mut Self) -> T) -> T {
        let lasting = (self.locator.take(), self.shared.take());
        let result = task(self);
        (self.locator, self.shared) = lasting;
        result
    }
}
