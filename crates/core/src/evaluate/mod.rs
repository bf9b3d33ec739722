//! The evaluator: each check, written once for every kind of instance and every sink.

mod arrays;
mod custom;
mod logic;
mod objects;
mod scalars;
mod scratch;
mod sink;
mod unevaluated;

use std::sync::Arc;

use plumbline_json::Shape;

pub use self::custom::AssertionContext;
pub(crate) use self::objects::SEARCHED_FOR_LOOKALIKES;
use self::scratch::LazyScratch;
pub(crate) use self::sink::{Keyless, Sink, Step, Verdict, Via, require};
use crate::budget::{Budget, Stack};
use crate::instance::Instance;
use crate::program::{Check, Gate, Plan, Program, SchemaId};
use crate::{ErrorKind, Limit};

pub(crate) struct Evaluator<'p> {
    pub(crate) program: &'p Program,
    pub(crate) budget: Budget<'p>,
    scratch: LazyScratch,
}

/// A verdict that took fewer steps than this is cheaper to reach again than to remember.
const WORTH_REMEMBERING: i64 = 256;

impl<'p> Evaluator<'p> {
    #[inline]
    pub(crate) fn new(program: &'p Program, stack: Stack) -> Self {
        Self { program, budget: Budget::new(&program.settings.limits, stack), scratch: LazyScratch::default() }
    }

    /// Runs `task` to a result that no limit has spoilt. If it runs out of stack, it runs again on a
    /// large one.
    #[inline]
    pub(crate) fn attempt<T: Send>(&mut self, mut task: impl FnMut(&mut Self) -> T + Send) -> Result<T, Limit> {
        let steps_left = self.budget.steps_left();
        let result = task(self);
        if self.budget.is_stopped() { self.attempt_again(steps_left, &mut task) } else { Ok(result) }
    }

    #[cold]
    fn attempt_again<T: Send>(
        &mut self,
        steps_left: i64,
        task: &mut (dyn FnMut(&mut Self) -> T + Send),
    ) -> Result<T, Limit> {
        let (program, own_stack) = (self.program, self.budget.stack());
        let limit = match self.budget.vouch_for(()) {
            Err(limit) if !matches!(limit, Limit::Stack(_)) => return Err(limit),
            _ => Limit::Stack(program.settings.limits.stack_bytes),
        };
        self.forget_verdicts();
        let result = Stack::on_own_thread(&program.settings.limits, &mut |stack| {
            self.budget.restart(steps_left, stack);
            let result = task(self);
            self.budget.vouch_for(result)
        });
        self.budget.restart(self.budget.steps_left(), own_stack);
        result.unwrap_or(Err(limit))
    }

    /// The verdict of a subschema on a value.
    #[inline(always)]
    pub(crate) fn holds<I: Instance>(&mut self, schema: SchemaId, instance: I) -> bool {
        if let Some(settled) = instance.as_settled() {
            return settled.failure(schema).is_none();
        }
        if instance.as_summary().is_some() {
            return self.holds_as_written(schema, instance);
        }
        let (gate, shape) = (self.program.plans.gate(schema), instance.shape());
        gate.accepts.contains(shape) || self.pass_gate(gate, shape, instance)
    }

    /// A summary's children have verdicts only for the subschemas as written, so it needs the rules.
    fn holds_as_written<I: Instance>(&mut self, schema: SchemaId, instance: I) -> bool {
        let key = (schema.index() as u32, instance.address());
        if let Some(&verdict) = self.scratch.get().verdicts.get(&key) {
            return verdict;
        }
        let mut checks = self.program.rules.checks_of(schema);
        let verdict = self.budget.descend() && checks.all(|check| self.check(check, instance, &mut Verdict));
        self.scratch.get().verdicts.insert(key, verdict);
        verdict
    }

    fn pass_gate<I: Instance>(&mut self, gate: &'p Gate, shape: Shape, instance: I) -> bool {
        if !gate.allows.contains(shape) || !self.budget.descend() {
            return false;
        }
        let plan = gate.plan(shape);
        if gate.forks.contains(shape) {
            return self.run_remembering(plan, instance);
        }
        self.program.plans.checks(plan).iter().all(|check| self.check(check, instance, &mut Verdict))
    }

    /// Remembering the costly verdicts of plans that fork keeps nested alternatives polynomial.
    #[inline(never)]
    fn run_remembering<I: Instance>(&mut self, plan: Plan, instance: I) -> bool {
        let key = (plan.start, instance.address());
        if let Some(&verdict) = self.scratch.peek().and_then(|scratch| scratch.verdicts.get(&key)) {
            return verdict;
        }
        let steps_before = self.budget.steps_left();
        let verdict = self.run(self.program.plans.checks(plan), instance);
        if steps_before - self.budget.steps_left() > WORTH_REMEMBERING {
            self.scratch.get().verdicts.insert(key, verdict);
        }
        verdict
    }

    #[inline(never)]
    pub(crate) fn run<I: Instance>(&mut self, checks: &'p [Check], instance: I) -> bool {
        checks.iter().all(|check| self.check(check, instance, &mut Verdict))
    }

    /// To be called when values that were evaluated are gone, since others may get their addresses.
    pub(crate) fn forget_verdicts(&mut self) {
        if self.scratch.peek().is_some() {
            self.scratch.get().verdicts.clear();
        }
    }

    /// Runs `task` on values that will not outlive it, and whose addresses may be used again.
    fn with_passing_values<T>(&mut self, task: impl FnOnce(&mut Self) -> T) -> T {
        let lasting = std::mem::take(&mut self.scratch.get().verdicts);
        let result = task(self);
        self.scratch.get().verdicts = lasting;
        result
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn check<I: Instance, S: Sink>(&mut self, check: &'p Check, instance: I, sink: &mut S) -> bool {
        match check {
            Check::Never => sink.fail(|| ErrorKind::NotAllowed),
            Check::Type(check) => scalars::has_type(*check, instance, sink),
            Check::Const(values) => {
                values.position(&mut self.budget, instance).is_some()
                    || sink.fail(|| ErrorKind::Const { expected: values.values[0].clone() })
            }
            Check::Enum(values) => {
                values.position(&mut self.budget, instance).is_some()
                    || sink.fail(|| ErrorKind::Enum { allowed: Arc::clone(&values.values) })
            }
            Check::Bound(bound, limit) => self.bound(*bound, limit, instance, sink),
            Check::MultipleOf(divisor) => self.multiple_of(divisor, instance, sink),
            Check::Size(size, limit) => self.size(*size, *limit, instance, sink),
            Check::Pattern(pattern) => self.pattern(pattern, instance, sink),
            Check::Format(format) => self.format(format, instance, sink),
            Check::Content(content) => self.content(content, instance, sink),
            Check::Unique => self.unique(instance, sink),
            Check::Items(items) => self.items(items, instance, sink),
            Check::Contains(contains) => self.contains(contains, instance, sink),
            Check::Members(members) => self.members(members, instance, sink),
            Check::Names(schema) => self.names(*schema, instance, sink),
            Check::Dependency(dependency) => self.dependency(dependency, instance, sink),
            Check::Unevaluated { container, schema, owner } => {
                instance.shape() != *container || self.unevaluated(*schema, *owner, instance, sink)
            }
            Check::Reference(schema) => sink.apply(self, Via::Reference, Keyless::Stay, *schema, instance),
            Check::All(parts) => self.all(parts, instance, sink),
            Check::Any(branches) => self.any(branches, instance, sink),
            Check::One(branches) => self.one(branches, instance, sink),
            Check::Not(schema) => {
                !sink.apply(self, Via::Trial, Keyless::Stay, *schema, instance) || sink.fail(|| ErrorKind::Not)
            }
            Check::Conditional(conditional) => self.conditional(conditional, instance, sink),
            Check::Custom(custom) => self.custom(custom, instance, sink),
            Check::Annotation(shapes) => {
                if shapes.contains(instance.shape()) {
                    sink.annotate(|| None);
                }
                true
            }
            Check::Select(select) => self.select(select, instance),
        }
    }
}
