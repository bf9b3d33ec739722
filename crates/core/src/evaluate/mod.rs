//! The evaluator: each check, written once for every kind of instance and every sink.

mod arrays;
mod blame;
mod custom;
mod logic;
mod objects;
mod scalars;
mod scratch;
mod sink;
mod uncertain;
mod unevaluated;
mod unique;

use plumbline_json::{Node, Shape};

use self::blame::{Blames, Pass};
pub(crate) use self::objects::SEARCHED_FOR_LOOKALIKES;
use self::scratch::LazyScratch;
pub(crate) use self::sink::{Sink, Verdict, Via, require};
use crate::budget::{Budget, Stack};
use crate::error_kind::ErrorKind;
use crate::limits::Limit;
use crate::program::{Check, Gate, Program, Strings};
use crate::schema_id::SchemaId;
use crate::value::{Instance, Shapes};

pub(crate) struct Evaluator<'p> {
    pub(crate) program: &'p Program,
    /// The program's gates, kept here to save a load.
    gates: &'p [Gate],
    pub(crate) budget: Budget<'p>,
    scratch: LazyScratch,
    blames: Blames<'p>,
}

/// A verdict that took fewer steps than this is cheaper to reach again than to remember.
const WORTH_REMEMBERING: i64 = 256;

impl<'p> Evaluator<'p> {
    #[inline]
    pub(crate) fn new(program: &'p Program, stack: Stack) -> Self {
        let budget = Budget::new(&program.settings.limits, stack);
        Self {
            program,
            gates: &program.plans.gates,
            budget,
            scratch: LazyScratch::default(),
            blames: Blames::default(),
        }
    }

    /// Runs `task` to a result that no limit has spoilt. If it runs out of stack, it runs again on a
    /// large one.
    #[inline(always)]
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
        let limit = match self.budget.check_not_exhausted(()) {
            Err(limit) if !matches!(limit, Limit::Stack(_)) => return Err(limit),
            _ => Limit::Stack(program.settings.limits.stack_bytes),
        };
        self.forget_verdicts();
        let result = Stack::on_own_thread(&program.settings.limits, &mut |stack| {
            self.budget.restart(steps_left, stack);
            let result = task(self);
            self.budget.check_not_exhausted(result)
        });
        self.budget.restart(self.budget.steps_left(), own_stack);
        result.unwrap_or(Err(limit))
    }

    /// The verdict of a subschema on a value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn holds<I: Instance>(&mut self, schema: SchemaId, instance: I) -> bool {
        let gate = &self.gates[schema.index()];
        instance.is_plainly_among(gate.accepts) || self.holds_past(gate, schema, instance)
    }

    /// The same, for a caller that has already tried the shapes that the subschema's gate accepts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn holds_past<I: Instance>(&mut self, gate: &'p Gate, schema: SchemaId, instance: I) -> bool {
        if let Some(settled) = instance.as_settled() {
            return settled.holds(schema);
        }
        if let Some(known) = instance.as_known() {
            return self.holds_for_known(schema, known);
        }
        if instance.as_summary().is_some() || instance.as_uncertain().is_some() {
            return self.holds_as_written(schema, instance);
        }
        match (&gate.only_members, &gate.only_items) {
            (Some(members), _) if instance.has_shape(Shape::Object) => self.members(members, instance, &mut Verdict),
            (_, Some(items)) if instance.has_shape(Shape::Array) => self.items(items, instance, &mut Verdict),
            _ => self.pass_gate(gate, instance),
        }
    }

    /// Whether a subschema holds for a value by its type alone.
    #[inline(always)]
    pub(crate) fn accepts(&self, schema: SchemaId, instance: impl Instance) -> bool {
        self.gates[schema.index()].accepts.includes(instance.possible_shapes())
    }

    /// Like [`holds`](Self::holds), but `false` at once for a value that has just failed something.
    #[inline(always)]
    pub(crate) fn holds_unless_blamed(&mut self, schema: SchemaId, instance: impl Instance) -> bool {
        if self.accepts(schema, instance) {
            return true;
        }
        !self.blames.includes(instance) && self.holds(schema, instance)
    }

    /// The address of the child from which a sink needs a pass over a container, if not the first.
    #[inline(always)]
    fn resumption<S: Sink>(&self, pass: Pass<'_>, container: impl Instance, sink: &S) -> Option<usize> {
        if S::RECORDS && sink.skips_what_holds() { self.blames.first_in_doubt(pass, container) } else { None }
    }

    /// Notes that a pass fails at a child, and tells whether it is to end there.
    #[inline(always)]
    fn stops_at<S: Sink>(
        &mut self,
        pass: Pass<'p>,
        container: impl Instance,
        child: impl Instance,
        sink: &mut S,
    ) -> bool {
        if S::IS_VERDICT {
            self.blames.note(pass, container, child);
        }
        sink.has_enough()
    }

    /// Keeps [`holds`](Self::holds), which is always inlined, from calling itself.
    #[inline(never)]
    fn holds_for_known(&mut self, schema: SchemaId, known: Node<'_>) -> bool {
        self.holds(schema, known)
    }

    /// A summary's children have verdicts only for the subschemas as written, so it needs the rules.
    /// So does an uncertain value.
    fn holds_as_written<I: Instance>(&mut self, schema: SchemaId, instance: I) -> bool {
        let key = (schema.index() as u32, instance.address());
        if let Some(verdict) = self.scratch.verdict(key) {
            return verdict;
        }
        let mut checks = self.program.rules.checks_of(schema);
        let verdict = self.budget.descend() && checks.all(|check| self.check(check, instance, &mut Verdict));
        self.scratch.remember(key, verdict);
        verdict
    }

    /// The commonest plans for scalars are settled here, with no registers saved.
    #[inline(never)]
    fn pass_gate<I: Instance>(&mut self, gate: &'p Gate, instance: I) -> bool {
        match (instance.as_bytes(), &gate.strings) {
            (Some(text), Strings::Among(values)) => values.has_string(text),
            (Some(text), Strings::SurelyOfLengths(lengths)) if lengths.contains(&text.len()) => true,
            _ => self.follow_plan(gate, instance),
        }
    }

    /// Most plans are one check, and get to it with no loop.
    #[inline(never)]
    fn follow_plan<I: Instance>(&mut self, gate: &'p Gate, instance: I) -> bool {
        let shapes = instance.shape().into();
        if !gate.direct.includes(shapes) {
            return gate.accepts.includes(shapes)
                || (gate.allows.includes(shapes) && self.run_plan(gate, shapes, instance));
        }
        self.budget.descend()
            && self.check(&self.program.plans.checks[gate.plan(shapes).start as usize], instance, &mut Verdict)
    }

    /// Remembering the costly verdicts of plans that fork keeps nested alternatives polynomial.
    #[inline(never)]
    fn run_plan<I: Instance>(&mut self, gate: &'p Gate, shape: Shapes, instance: I) -> bool {
        let (plan, forks) = (gate.plan(shape), gate.forks.includes(shape));
        let key = (plan.start, instance.address());
        if forks && let Some(verdict) = self.scratch.verdict(key) {
            return verdict;
        }
        let steps_before = self.budget.steps_left();
        let checks = self.program.plans.checks(plan);
        let verdict = self.budget.descend_into(checks.len()) && self.run(checks, instance);
        if forks && steps_before - self.budget.steps_left() > WORTH_REMEMBERING {
            self.scratch.remember(key, verdict);
        }
        verdict
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<I: Instance>(&mut self, checks: &'p [Check], instance: I) -> bool {
        for check in checks {
            if !self.check(check, instance, &mut Verdict) {
                return false;
            }
        }
        true
    }

    /// To be called when values that were evaluated are gone, since others may get their addresses.
    pub(crate) fn forget_verdicts(&mut self) {
        self.scratch.get().known.clear();
        self.blames = Blames::default();
    }

    /// Runs `task` on values that will not outlive it, and whose addresses may be used again.
    fn with_passing_values<T>(&mut self, task: impl FnOnce(&mut Self) -> T) -> T {
        let lasting = (std::mem::take(&mut self.scratch.get().known), std::mem::take(&mut self.blames));
        let result = task(self);
        (self.scratch.get().known, self.blames) = lasting;
        result
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn check<I: Instance, S: Sink>(&mut self, check: &'p Check, instance: I, sink: &mut S) -> bool {
        if let Some(uncertain) = instance.as_uncertain()
            && let Some(passes) = self.check_uncertain(check, uncertain, sink)
        {
            return passes;
        }
        match check {
            Check::Never => sink.fail(instance, || ErrorKind::NotAllowed),
            Check::Type(check) => self.has_type(*check, instance, sink),
            Check::Const(values) => self.constant(values, instance, sink),
            Check::Enum(values) => self.enumeration(values, instance, sink),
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
            Check::Reference(schema) => self.reference(*schema, instance, sink),
            Check::All(parts) => self.all(parts, instance, sink),
            Check::Any(branches) => self.any(branches, instance, sink),
            Check::One(branches) => self.one(branches, instance, sink),
            Check::Not(schema) => self.not(*schema, instance, sink),
            Check::Conditional(conditional) => self.conditional(conditional, instance, sink),
            Check::Custom(custom) => self.custom(custom, instance, sink),
            Check::Annotation(shapes) => {
                if shapes.contains(instance.shape()) {
                    sink.annotate(|| None);
                }
                true
            }
            Check::Select(select) => self.select(select, instance),
            Check::Triggers(triggers) => self.triggers(triggers, instance),
        }
    }
}
