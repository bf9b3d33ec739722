//! From rules to plans.
//!
//! Each subschema is specialised to each shape of value: what the shape alone decides is decided
//! here, and what is applied in place is inlined. The passes in this module's children then work on
//! each plan. With optimisation off, [`transcribe`] makes plans that are the rules as they stand.

mod conditions;
mod constants;
mod dependencies;
mod merge;
mod select;
mod unevaluated;

use std::sync::Arc;

use plumbline_json::Shape;

use self::merge::Conjunctions;
use crate::limits::Limits;
use crate::program::{Check, Conditional, Constant, Gate, Plan, Plans, Routes, Rules, Strings};
use crate::schema_id::SchemaId;
use crate::value::Shapes;

/// A longer plan is called, not inlined, so that references that double stay small.
const LONGEST_INLINED: usize = 8;

pub(crate) fn transcribe(rules: &Rules) -> Plans {
    let gates = rules.schemas.iter().map(|schema| {
        // A plan's start names it when verdicts are remembered, so an empty one must never run.
        let accepts = if schema.rules.is_empty() { Shapes::ALL } else { Shapes::NONE };
        let mut gate = Gate::default();
        (gate.accepts, gate.allows, gate.forks) = (accepts, Shapes::ALL, Shapes::ALL);
        Shapes::ALL
            .iter()
            .for_each(|shape| gate.set_plan(shape, Plan { start: schema.rules.start, end: schema.rules.end }));
        gate
    });
    let checks = rules.rules.iter().map(|rule| rule.check.clone());
    Plans { gates: gates.collect(), checks: checks.collect(), room_for_routes: 0.into() }
}

/// `order` has every subschema after those that it applies in place.
pub(crate) fn optimize(rules: &Rules, order: &[SchemaId], limits: &Limits) -> Plans {
    let mut optimizer = Optimizer {
        rules,
        limits,
        plans: Plans {
            gates: vec![Gate::default(); order.len()],
            checks: Vec::with_capacity(order.len()),
            room_for_routes: Routes::ROOM.into(),
        },
        conjunctions: Conjunctions::default(),
        allowance: 4096 + 16 * (rules.rules.len() + order.len()),
        plan: Vec::new(),
    };
    for &schema in order {
        optimizer.plans.gates[schema.index()] = optimizer.gate(rules.checks_of(schema));
    }
    while let Some((schema, parts)) = optimizer.conjunctions.next() {
        optimizer.plans.gates[schema.index()] = optimizer.gate(parts.map(Check::Reference).iter());
    }
    optimizer.plans
}

struct Optimizer<'a> {
    rules: &'a Rules,
    limits: &'a Limits,
    plans: Plans,
    conjunctions: Conjunctions,
    /// What the passes may still copy and search. It keeps their cost linear in the schema.
    allowance: usize,
    /// The plan being made.
    plan: Vec<Check>,
}

/// No value of the shape can pass.
struct Impossible;

impl Optimizer<'_> {
    fn afford(&mut self, cost: usize) -> bool {
        self.allowance.checked_sub(cost).map(|rest| self.allowance = rest).is_some()
    }

    fn gate<'c>(&mut self, checks: impl Iterator<Item = &'c Check> + Clone) -> Gate {
        let checks = checks.filter(|check| !matches!(check, Check::Annotation(_)));
        let mut first_two = checks.clone();
        if let (Some(Check::Reference(target)), None) = (first_two.next(), first_two.next()) {
            return self.plans.gate(*target).clone();
        }

        let (mut possible, mut concerned) = (Shapes::ALL, Shapes::NONE);
        for check in checks.clone() {
            concerned = concerned | check.concerns();
            match check {
                Check::Type(check) => possible = possible & check.possible_shapes(),
                Check::Const(values) | Check::Enum(values) => possible = possible & values.shapes,
                _ => {}
            }
        }
        let mut gate = Gate::default();
        gate.accepts = possible.without(concerned);
        gate.allows = gate.accepts;
        for shape in (possible & concerned).iter() {
            self.plan.clear();
            if checks.clone().try_for_each(|check| self.add(check, shape)).is_ok() {
                self.finish_plan(&mut gate, shape);
            }
        }
        gate
    }

    fn finish_plan(&mut self, gate: &mut Gate, shape: Shape) {
        gate.allows = gate.allows | shape.into();
        if shape == Shape::Array {
            self.merge_item_counts();
        } else if shape == Shape::Object {
            self.merge_members();
            self.settle_conditions();
            self.add_jump_tables();
            self.merge_dependencies();
        }
        if self.plan.is_empty() {
            gate.accepts = gate.accepts | shape.into();
            return;
        }
        if shape == Shape::String {
            gate.strings = strings_of(&self.plan);
        }
        self.plan.sort_by_key(cost_class);
        if visits(&self.plan) > 1 {
            gate.forks = gate.forks | shape.into();
        } else if let [only] = &self.plan[..] {
            gate.direct = gate.direct | shape.into();
            match only {
                Check::Members(members) => gate.only_members = Some(Arc::clone(members)),
                Check::Items(items) => gate.only_items = Some(Arc::clone(items)),
                _ => {}
            }
        }
        let start = self.plans.checks.len() as u32;
        self.plans.checks.append(&mut self.plan);
        gate.set_plan(shape, Plan { start, end: self.plans.checks.len() as u32 });
    }

    /// Adds to the plan what is left of a check once the shape is known.
    fn add(&mut self, check: &Check, shape: Shape) -> Result<(), Impossible> {
        match check {
            _ if !check.concerns().contains(shape) => {}
            Check::Never => return Err(Impossible),
            Check::Const(_) | Check::Enum(_) if shape == Shape::Null => {}
            Check::Enum(values) if shape == Shape::Boolean && values.has_both_booleans() => {}
            Check::Size(size, 0) if size.is_minimum() => {}
            Check::Pattern(pattern) if pattern.matches_everything() => {}
            Check::Names(schema) if self.is_trivial(*schema) => {}
            Check::Items(items) if items.prefix.iter().chain(&items.rest).all(|&schema| self.is_trivial(schema)) => {}
            Check::Reference(target) => self.inline(*target, shape)?,
            Check::All(parts) => parts.iter().try_for_each(|&part| self.inline(part, shape))?,
            Check::Any(branches) if branches.iter().any(|&branch| self.plans.gate(branch).accepts.contains(shape)) => {}
            Check::Any(branches) => self.add_alternatives(Check::Any, branches, shape)?,
            Check::One(branches) => self.add_alternatives(Check::One, branches, shape)?,
            Check::Not(schema) => match self.foregone(*schema, shape) {
                Some(true) => return Err(Impossible),
                Some(false) => {}
                None => self.plan.push(check.clone()),
            },
            Check::Conditional(conditional) => self.add_conditional(*conditional, shape)?,
            Check::Unevaluated { schema, owner, .. } => self.add_unevaluated(*schema, *owner, shape),
            _ => self.plan.push(check.clone()),
        }
        Ok(())
    }

    /// The verdict of a subschema, if the shape alone decides it.
    fn foregone(&self, schema: SchemaId, shape: Shape) -> Option<bool> {
        let gate = self.plans.gate(schema);
        (gate.accepts.contains(shape) || !gate.allows.contains(shape)).then(|| gate.accepts.contains(shape))
    }

    /// Whether a subschema, which may not have its gate yet, is written to accept everything.
    fn is_trivial(&self, schema: SchemaId) -> bool {
        schema.index() < self.rules.schemas.len() && self.rules.is_trivial(schema)
    }

    fn inline(&mut self, schema: SchemaId, shape: Shape) -> Result<(), Impossible> {
        if let Some(verdict) = self.foregone(schema, shape) {
            return if verdict { Ok(()) } else { Err(Impossible) };
        }
        let plan = self.plans.gate(schema).plan(shape);
        let len = self.plans.checks(plan).len();
        if len <= LONGEST_INLINED && self.afford(len) {
            self.plan.extend_from_slice(self.plans.checks(plan));
        } else {
            self.plan.push(Check::Reference(schema));
        }
        Ok(())
    }

    fn add_alternatives(&mut self, kind: Alternatives, branches: &[SchemaId], shape: Shape) -> Result<(), Impossible> {
        let mut possible = branches.iter().copied().filter(|&branch| self.plans.gate(branch).allows.contains(shape));
        let (first, second) = (possible.next().ok_or(Impossible)?, possible.next());
        let Some(second) = second else { return self.inline(first, shape) };
        let possible: Arc<[_]> = [first, second].into_iter().chain(possible).collect();
        let check = self.as_one_enum(&possible, shape).unwrap_or_else(|| kind(possible));
        self.plan.push(check);
        Ok(())
    }

    fn add_conditional(&mut self, conditional: Conditional, shape: Shape) -> Result<(), Impossible> {
        let matters = |schema: &SchemaId| self.foregone(*schema, shape) != Some(true);
        let (then, otherwise) = (conditional.then.filter(matters), conditional.otherwise.filter(matters));
        match self.foregone(conditional.condition, shape) {
            Some(true) => then.map_or(Ok(()), |schema| self.inline(schema, shape)),
            Some(false) => otherwise.map_or(Ok(()), |schema| self.inline(schema, shape)),
            None => {
                if then.or(otherwise).is_some() {
                    self.plan.push(Check::Conditional(Conditional { then, otherwise, ..conditional }));
                }
                Ok(())
            }
        }
    }
}

/// Whether a pass may compare these constants. A deep one could run it out of stack, at a depth that differs
/// between builds, and generated validators rely on every build making the same plans.
fn are_small(constants: &[Constant]) -> bool {
    const MOST_VALUES: usize = 32;
    constants.iter().all(|constant| constant.node().extent() <= MOST_VALUES)
}

/// [`Check::Any`] or [`Check::One`].
type Alternatives = fn(Arc<[SchemaId]>) -> Check;

fn strings_of(plan: &[Check]) -> Strings {
    if let [Check::Const(values) | Check::Enum(values)] = plan {
        return Strings::Among(Arc::clone(values));
    }
    let lengths = plan.iter().try_fold(0..usize::MAX, |lengths, check| {
        let Check::Size(size, limit) = check else { return None };
        let own = size.sure_byte_lengths(*limit);
        Some(lengths.start.max(own.start)..lengths.end.min(own.end))
    });
    lengths.map_or(Strings::ByPlan, Strings::SurelyOfLengths)
}

/// Cheap checks go first, so that a branch that does not fit fails early.
fn cost_class(check: &Check) -> u8 {
    match check {
        Check::Type(_) | Check::Size(..) | Check::Const(_) | Check::Enum(_) | Check::Bound(..) => 0,
        Check::Unique | Check::Unevaluated { .. } | Check::Custom(_) | Check::Content(_) => 2,
        _ => 1,
    }
}

/// How many times these checks may apply a subschema to one value, as far as "more than once".
fn visits(checks: &[Check]) -> usize {
    let of_one = |check: &Check| match check {
        Check::Items(_) | Check::Contains(_) | Check::Reference(_) | Check::Not(_) => 1,
        Check::Dependency(dependency) => usize::from(dependency.schema.is_some()),
        Check::Members(members) => {
            let applies_to_undeclared =
                members.named.iter().any(|(_, named)| named.schema.is_some() && !named.declared);
            let of_names = usize::from(!members.named.is_empty());
            (members.patterns.len() + of_names).max(1)
                + usize::from(applies_to_undeclared && members.additional.is_some())
        }
        Check::All(schemas) | Check::Any(schemas) | Check::One(schemas) => schemas.len(),
        Check::Conditional(_) | Check::Unevaluated { .. } | Check::Custom(_) => 2,
        Check::Select(select) => select.visits,
        Check::Triggers(triggers) => {
            triggers.iter().flat_map(|(_, all)| all).filter(|dependency| dependency.schema.is_some()).take(2).count()
        }
        _ => 0,
    };
    checks.iter().map(of_one).sum()
}
