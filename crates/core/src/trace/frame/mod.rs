//! The sink that turns what one subschema's checks report into events.

mod applications;
mod discriminators;

use plumbline_json::{NodeIndex, Shape};
use serde_json::Value;
use smallvec::SmallVec;

use self::discriminators::Meant;
use super::{Event, Failure, FailureDetails, Fit, Inherited, Lookalike, Recorder, Span};
use crate::assertion::Segment;
use crate::error_kind::ErrorKind;
use crate::evaluate::{Evaluator, Sink, Verdict, Via};
use crate::program::Check;
use crate::schema_id::SchemaId;
use crate::value::{Found, Instance, Key, Keyless, Step};

/// Of more parts than this, most hold.
const FEW_PARTS: usize = 2;

pub(super) struct Frame<'r, 's> {
    recorder: &'r mut Recorder<'s>,
    inherited: Inherited,
    /// The position of the subschema's application among the events.
    position: usize,
    /// The latest copy of the value's pointer.
    pointer: Span,
    /// The key of the current keyword.
    key: Option<NodeIndex>,
    fit: Fit,
    keys_wanted: u8,
    branches: Option<FailedBranches>,
}

/// The current keyword's branches that failed. They become the causes of its failure.
#[derive(Clone, Copy)]
struct FailedBranches {
    first_event: usize,
    least_weight: usize,
}

impl<'r, 's> Frame<'r, 's> {
    #[inline(always)]
    pub(super) fn new(recorder: &'r mut Recorder<'s>, inherited: Inherited, position: usize, pointer: Span) -> Self {
        Self { recorder, inherited, position, pointer, key: None, fit: Fit::default(), keys_wanted: 0, branches: None }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run_rules(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        schema: SchemaId,
        value: impl Instance,
        shape: Shape,
    ) -> bool {
        let is_of_errors = self.recorder.is_of_errors();
        let rules = if is_of_errors {
            evaluator.program.rules.assertions_of(schema)
        } else {
            evaluator.program.rules.of(schema)
        };
        if !evaluator.budget.descend_into(rules.len()) {
            return false;
        }
        let mut valid = true;
        for rule in rules.iter().filter(|rule| rule.concerns.contains(shape) || !is_of_errors) {
            self.key = rule.key;
            let passes = match &rule.check {
                Check::Any(_) | Check::One(_) => self.run_alternatives(evaluator, schema, &rule.check, value),
                Check::All(parts) if parts.len() > FEW_PARTS => self.run_parts(evaluator, parts, value),
                check => evaluator.check(check, value, self),
            };
            if !passes {
                valid = false;
                if self.has_enough() {
                    break;
                }
            }
        }
        valid
    }

    #[inline(never)]
    fn run_alternatives(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        owner: SchemaId,
        check: &Check,
        value: impl Instance,
    ) -> bool {
        if self.inherited.asks_first() && evaluator.alternatives(check, value, &mut Verdict) {
            return true;
        }
        let has_discriminators = !evaluator.program.rules.discriminators.is_empty();
        let meant = has_discriminators.then(|| self.discriminate(evaluator, owner, check, value)).flatten();
        let check = match &meant {
            Some(Meant::Only(check)) => check,
            Some(Meant::Nothing) => return false,
            None => check,
        };
        let (outer, start) = (self.inherited, self.recorder.tape.mark());
        self.inherited = outer.of_branches();
        let passes = evaluator.alternatives(check, value, self);
        // If they pass, no failure has taken the branches.
        (self.inherited, self.branches) = (outer, None);
        if passes && self.recorder.is_of_errors() {
            self.recorder.tape.rewind(start);
        }
        passes
    }

    #[inline(never)]
    fn run_parts(&mut self, evaluator: &mut Evaluator<'_>, parts: &[SchemaId], value: impl Instance) -> bool {
        let outer = self.inherited;
        // Within an alternative, the parts that hold add to its fit.
        if !outer.asks_first() || outer.is_in_branch {
            return evaluator.all(parts, value, self);
        }
        let failed: SmallVec<[_; 4]> = parts.iter().copied().filter(|&part| !evaluator.holds(part, value)).collect();
        evaluator.budget.spend(parts.len());
        self.inherited = outer.after_verdict();
        let passes = evaluator.all(&failed, value, self);
        self.inherited = outer;
        passes
    }

    #[inline(never)]
    fn push_failure(&mut self, value: impl Instance, kind: ErrorKind, lookalike: Option<Box<Lookalike>>) {
        match kind {
            // The refused value, its object, an array that may hold that, and the object around those.
            ErrorKind::NotAllowed => self.keys_wanted = 4,
            ErrorKind::Not => self.keys_wanted = self.keys_wanted.max(1),
            _ => {}
        }
        let recorder = &mut *self.recorder;
        let (mut causes, mut weight) = (Span::default(), 1);
        if let Some(branches) = self.branches.take() {
            weight = branches.least_weight.max(1);
            // A recording that is cut short leaves out some branches, among which may be the one that was meant.
            if !matches!(kind, ErrorKind::OneOfSeveral { .. }) && !recorder.is_cut_short {
                causes = Span { start: branches.first_event, end: recorder.tape.events.len() };
            }
        }
        recorder.room = recorder.room.saturating_sub(weight);
        let (place, masked) = (recorder.place(value), recorder.masks_values());
        let (tape, is_of_key) = (&mut *recorder.tape, self.inherited.is_in_key);
        let details_at = tape.details.len();
        tape.events.push(Event::Failed(Failure {
            parent: self.position,
            key: self.key,
            place,
            is_of_key,
            causes,
            details_at,
        }));
        tape.details.push(FailureDetails { kind, found: Found::of_shape(value.shape()), lookalike });
        tape.details[details_at].found.describe(value, masked);
    }
}

impl Sink for Frame<'_, '_> {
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
        let is_of_errors = self.recorder.is_of_errors();
        if (via == Via::Trial && is_of_errors) || (via == Via::Branch && self.recorder.is_cut_short) {
            return evaluator.holds(schema, instance);
        }
        let is_skipped = match step {
            _ if instance.as_settled().is_some() => evaluator.holds(schema, instance),
            Step::Stay => is_of_errors && evaluator.accepts(schema, instance),
            _ => self.inherited.asks_first() && evaluator.holds_unless_blamed(schema, instance),
        };
        let valid = is_skipped || self.record_application(evaluator, via, step, schema, instance);
        if via == Via::Property && self.inherited.is_in_branch {
            let is_right_tag = valid && evaluator.program.rules.constants(schema).is_some();
            self.fit += Fit { declared: 1, right_tags: is_right_tag.into() };
        }
        valid
    }

    #[inline]
    fn has_enough(&mut self) -> bool {
        self.recorder.room == 0 || self.recorder.is_cut_short
    }

    /// Within an alternative, the members that hold add to its fit.
    #[inline]
    fn skips_what_holds(&self) -> bool {
        self.recorder.is_of_errors() && !self.inherited.is_in_branch
    }

    fn wants_everything(&self) -> bool {
        !self.recorder.is_of_errors()
    }

    #[inline]
    fn fail(&mut self, value: impl Instance, kind: impl FnOnce() -> ErrorKind) -> bool {
        self.push_failure(value, kind(), None);
        false
    }

    fn fail_at(&mut self, evaluator: &mut Evaluator<'_>, value: impl Instance, path: &[Segment<'_>], kind: ErrorKind) {
        match *path {
            [Segment::Member(name), ref rest @ ..] => match value.members().find(|(key, _)| key.name() == name) {
                Some((key, member)) => self.fail_in_child(evaluator, Step::Member(key), member, rest, kind),
                None => self.push_failure(value, kind, None),
            },
            [Segment::Item(index), ref rest @ ..] => match value.items().find(|&(at, _)| at == index) {
                Some((_, item)) => self.fail_in_child(evaluator, Keyless::Item(index), item, rest, kind),
                None => self.push_failure(value, kind, None),
            },
            [] => self.push_failure(value, kind, None),
        }
    }

    fn miss(&mut self, object: impl Instance, kind: ErrorKind, lookalike: Option<impl Key>) {
        let lookalike =
            lookalike.map(|key| Box::new(Lookalike { name: key.name().into(), place: self.recorder.place(key) }));
        self.push_failure(object, kind, lookalike);
    }

    fn turn_to(&mut self, key: Option<NodeIndex>) {
        self.key = key;
    }

    fn annotate(&mut self, value: impl FnOnce() -> Option<Value>) {
        if self.wants_everything() {
            let (tape, value) = (&mut *self.recorder.tape, value());
            tape.events.push(Event::Annotated(self.key, value.is_some().then_some(tape.annotations.len())));
            tape.annotations.extend(value);
        }
    }

    fn elsewhere<T>(&mut self, task: impl FnOnce(&mut Self) -> T) -> T {
        let lasting = (self.recorder.locator.take(), self.recorder.visits.take());
        let result = task(self);
        (self.recorder.locator, self.recorder.visits) = lasting;
        result
    }
}
