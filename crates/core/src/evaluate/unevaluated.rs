//! `unevaluatedProperties` and `unevaluatedItems`, where the optimiser could not settle them.
//!
//! No other check tracks what it evaluates. This one works it out for itself, by finding the
//! subschemas that apply in place and asking their rules what they cover.

use plumbline_json::Shape;

use super::{Evaluator, Sink, Via, require};
use crate::program::Check;
use crate::schema_id::SchemaId;
use crate::value::{Assumption, Instance, Key, Keyless, Step};

/// How much of a container the subschemas in place cover.
enum Coverage {
    Everything,
    /// What the rules on the scratch stack cover.
    ByRules,
}

impl Evaluator<'_> {
    #[inline(never)]
    pub(super) fn unevaluated(
        &mut self,
        schema: SchemaId,
        owner: SchemaId,
        container: impl Instance,
        sink: &mut impl Sink,
    ) -> bool {
        let scratch = self.scratch.get();
        let (first_schema, first_rule) = (scratch.schemas.len(), scratch.rules.len());
        let valid = match self.gather_rules(owner, container, first_schema) {
            Coverage::Everything => true,
            Coverage::ByRules => self.apply_to_uncovered(schema, container, first_rule, sink),
        };
        let scratch = self.scratch.get();
        scratch.schemas.truncate(first_schema);
        scratch.rules.truncate(first_rule);
        valid
    }

    /// A subschema that must hold is taken whether it does or not. If it fails, so does `owner`,
    /// and what it declares is then better not reported as unevaluated as well.
    fn gather_rules(&mut self, owner: SchemaId, container: impl Instance, first: usize) -> Coverage {
        let (rules, shape) = (&self.program.rules, container.shape());
        self.scratch.get().schemas.push(owner);
        let mut next = first;
        while let Some(&schema) = self.scratch.get().schemas.get(next)
            && self.budget.descend_into(rules.range_of(schema).len())
        {
            next += 1;
            for index in rules.range_of(schema) {
                match &rules.rules[index].check {
                    check if !check.concerns().contains(shape) => {}
                    Check::Members(members) if members.additional.is_some() => return Coverage::Everything,
                    Check::Items(items) if items.rest.is_some() => return Coverage::Everything,
                    Check::Unevaluated { .. } if schema != owner => return Coverage::Everything,
                    Check::Members(_) | Check::Items(_) | Check::Contains(_) => self.scratch.get().rules.push(index),
                    check => self.take_applied(check, container, first),
                }
            }
        }
        Coverage::ByRules
    }

    fn take_applied(&mut self, check: &Check, container: impl Instance, first: usize) {
        match check {
            Check::Reference(_) | Check::All(_) => check.for_each_in_place(|schema| self.take(schema, first)),
            Check::Any(branches) | Check::One(branches) => {
                let mut any_holds = false;
                for &branch in branches.iter() {
                    if self.holds(branch, container) {
                        any_holds = true;
                        self.take(branch, first);
                    }
                }
                if !any_holds {
                    check.for_each_in_place(|branch| self.take(branch, first));
                }
            }
            Check::Conditional(conditional) => {
                let (condition, then, otherwise) = (conditional.condition, conditional.then, conditional.otherwise);
                let in_doubt = container.as_uncertain().filter(|&value| self.is_in_doubt(condition, value));
                let applied = match in_doubt.map(|value| value.assumption) {
                    Some(Assumption::Passes) => [Some(condition), then, otherwise],
                    Some(Assumption::Fails) => [None; 3],
                    None if self.holds(condition, container) => [Some(condition), then, None],
                    None => [None, None, otherwise],
                };
                applied.into_iter().flatten().for_each(|schema| self.take(schema, first));
            }
            Check::Dependency(dependency) if self.has_member(container, &dependency.trigger) => {
                check.for_each_in_place(|schema| self.take(schema, first));
            }
            _ => {}
        }
    }

    fn take(&mut self, schema: SchemaId, first: usize) {
        let taken = &mut self.scratch.get().schemas;
        self.budget.spend((taken.len() - first) / 16);
        if self.budget.descend() && !taken[first..].contains(&schema) {
            taken.push(schema);
        }
    }

    fn apply_to_uncovered(
        &mut self,
        schema: SchemaId,
        container: impl Instance,
        first: usize,
        sink: &mut impl Sink,
    ) -> bool {
        let mut valid = true;
        if container.shape() == Shape::Object {
            for (key, value) in container.members() {
                if !self.any_rule(first, |this, check| this.covers_member(check, key)) {
                    require!(valid, sink, sink.apply(self, Via::UnevaluatedProperty, Step::Member(key), schema, value));
                }
            }
        } else {
            for (index, item) in container.items() {
                if !self.any_rule(first, |this, check| this.covers_item(check, index, item)) {
                    require!(valid, sink, sink.apply(self, Via::UnevaluatedItem, Keyless::Item(index), schema, item));
                }
            }
        }
        valid
    }

    fn any_rule(&mut self, first: usize, mut test: impl FnMut(&mut Self, &Check) -> bool) -> bool {
        let rules = &self.program.rules.rules;
        let end = self.scratch.get().rules.len();
        self.budget.spend(end - first);
        !self.budget.descend()
            || (first..end).any(|position| {
                let index = self.scratch.get().rules[position];
                test(self, &rules[index].check)
            })
    }

    pub(crate) fn covers_member(&mut self, check: &Check, key: impl Key) -> bool {
        let Check::Members(members) = check else { return false };
        members.named.get(key.name_bytes()).is_some_and(|named| named.declared)
            || members.patterns.iter().any(|(pattern, _)| self.matches(pattern, key.name()))
    }

    fn covers_item(&mut self, check: &Check, index: usize, item: impl Instance) -> bool {
        match check {
            Check::Items(items) => index < items.prefix.len(),
            Check::Contains(contains) => contains.evaluates && self.holds(contains.schema, item),
            _ => false,
        }
    }
}
