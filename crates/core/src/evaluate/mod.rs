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
use self::scratch::LazyScratch;
pub(crate) use self::sink::{Keyless, Sink, Step, Verdict, Via, require};
use crate::ErrorKind;
use crate::budget::{Budget, Stack};
use crate::instance::Instance;
use crate::program::{Check, Gate, Plan, Program, SchemaId};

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

    /// The verdict of a subschema on a value.
    #[inline(always)]
    pub(crate) fn holds<I: Instance>(&mut self, schema: SchemaId, instance: I) -> bool {
        let (gate, shape) = (self.program.plans.gate(schema), instance.shape());
        gate.accepts.contains(shape) || self.pass_gate(gate, shape, instance)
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
