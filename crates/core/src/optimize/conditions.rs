//! Conditions that only test one member against constants. One look at that member settles them
//! all, and leaves just the `then` or `else` of each to run.

use std::sync::Arc;

use plumbline_json::Shape;

use super::{Optimizer, are_small, visits};
use crate::budget::{Budget, Stack};
use crate::program::{Check, Conditional, Select, ValueSet};

/// A condition that holds exactly when a member has one of some values, or else may be absent.
struct TagTest<'a> {
    name: Box<str>,
    values: &'a ValueSet,
    is_required: bool,
    conditional: Conditional,
}

impl<'a> Optimizer<'a> {
    pub(super) fn settle_conditions(&mut self) {
        let mut position = 0;
        while let Some(check) = self.plan.get(position) {
            position += 1;
            let Some(first) = self.tag_test(check) else { continue };
            let test_of = |this: &Self, check: &Check| this.tag_test(check).filter(|test| test.name == first.name);
            if !self.afford(self.plan.len()) {
                return;
            }
            let tests: Vec<_> = self.plan.iter().filter_map(|check| test_of(self, check)).collect();
            if let Some(select) = self.select_for(&first.name, &tests) {
                let mut plan = std::mem::take(&mut self.plan);
                plan[position - 1] = Check::Select(Arc::new(select));
                plan.retain(|check| test_of(self, check).is_none());
                self.plan = plan;
                position = 0;
            }
        }
    }

    fn tag_test(&self, check: &Check) -> Option<TagTest<'a>> {
        let Check::Conditional(conditional) = check else { return None };
        let [Check::Members(members)] = self.object_plan(conditional.condition) else { return None };
        let (name, named) = members.named.iter().next().filter(|_| members.is_open() && members.named.len() == 1)?;
        let schema = named.schema.filter(|schema| schema.index() < self.rules.schemas.len())?;
        let values = self.rules.exact_constants(schema)?;
        Some(TagTest { name: name.into(), values, is_required: named.required, conditional: *conditional })
    }

    fn select_for(&mut self, name: &str, tests: &[TagTest<'_>]) -> Option<Select> {
        let all = || tests.iter().flat_map(|test| test.values.values.iter().cloned());
        self.afford(all().count() * tests.len()).then_some(())?;
        tests.iter().all(|test| are_small(&test.values.values)).then_some(())?;
        let mut budget = Budget::new(self.limits, Stack::borrowed());
        let tags = ValueSet::new(&mut budget, all().collect());
        let mut cases = Vec::new();
        for tag in tags.values.iter() {
            cases.push(self.consequences(tests, |test| test.values.position(&mut budget, tag.node()).is_some()));
        }
        let (other, absent) = (self.consequences(tests, |_| false), self.consequences(tests, |test| !test.is_required));
        let visits = cases.iter().chain([&other, &absent]).map(|checks| visits(checks)).max().unwrap_or(0);
        budget.check_not_exhausted(Select { name: name.into(), tags, cases, other, absent, visits }).ok()
    }

    /// The plan for an object on which these conditions hold.
    fn consequences(&mut self, tests: &[TagTest<'_>], mut holds: impl FnMut(&TagTest<'_>) -> bool) -> Vec<Check> {
        let outer = std::mem::take(&mut self.plan);
        let mut applied = tests
            .iter()
            .filter_map(|test| if holds(test) { test.conditional.then } else { test.conditional.otherwise });
        // Tables inside tables could double at each level, out of sight of the remembered verdicts.
        let add = |schema| {
            if !self.object_plan(schema).iter().any(|check| matches!(check, Check::Select(_))) {
                return self.inline(schema, Shape::Object);
            }
            self.plan.push(Check::Reference(schema));
            Ok(())
        };
        match applied.try_for_each(add) {
            Ok(()) => self.merge_members(),
            Err(_) => self.plan = vec![Check::Never],
        }
        std::mem::replace(&mut self.plan, outer)
    }
}
