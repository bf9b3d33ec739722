//! Jump tables: where the value of one member tells alternatives or conditions apart, look it up
//! once, and run only those that it leaves possible.

use std::sync::Arc;

use plumbline_json::Shape;

use super::{Optimizer, are_small, visits};
use crate::budget::{Budget, Stack};
use crate::program::{Check, Constant, Members, Select, ValueSet};
use crate::schema_id::SchemaId;

/// How far a tag is looked for through nested alternatives.
const DEEPEST: usize = 3;
/// How many names are tried as the tag.
const CANDIDATES: usize = 6;

/// The positions, among some subschemas, of those that each value of a tag leaves possible.
struct Table {
    name: Box<str>,
    tags: ValueSet,
    cases: Vec<Vec<usize>>,
    /// Those that say nothing of the tag. Every case has them too, unless they refuse its tag.
    untagged: Vec<usize>,
}

impl Table {
    /// The jump table in which `checks` turns the positions that are possible into checks.
    fn into_select(self, absent: Vec<Check>, mut checks: impl FnMut(&[usize]) -> Vec<Check>) -> Check {
        let cases: Vec<_> = self.cases.iter().map(|case| checks(case)).collect();
        let other = checks(&self.untagged);
        let visits = cases.iter().chain([&other, &absent]).map(|checks| visits(checks)).max().unwrap_or(0);
        Check::Select(Arc::new(Select { name: self.name, tags: self.tags, cases, other, absent, visits }))
    }
}

impl<'a> Optimizer<'a> {
    pub(super) fn add_jump_tables(&mut self) {
        for position in 0..self.plan.len() {
            let (kind, branches): (super::Alternatives, _) = match &self.plan[position] {
                Check::Any(branches) => (Check::Any, Arc::clone(branches)),
                Check::One(branches) => (Check::One, Arc::clone(branches)),
                _ => continue,
            };
            if let Some(table) = self.table_for(&branches) {
                let checks = |possible: &[usize]| match possible {
                    [] => vec![Check::Never],
                    [only] => vec![Check::Reference(branches[*only])],
                    _ => vec![kind(possible.iter().map(|&position| branches[position]).collect())],
                };
                let absent = checks(&self.not_requiring(&branches, &table.name));
                self.plan[position] = table.into_select(absent, checks);
            }
        }
        self.add_condition_table();
    }

    /// Gathers the `if`s that have no `else`: one whose condition cannot hold need not run.
    fn add_condition_table(&mut self) {
        let condition_of = |check: &Check| match check {
            Check::Conditional(conditional) if conditional.otherwise.is_none() => Some(conditional.condition),
            _ => None,
        };
        let conditions: Vec<_> = self.plan.iter().filter_map(condition_of).collect();
        let Some(table) = self.table_for(&conditions) else { return };
        let conditionals: Vec<_> = self.plan.extract_if(.., |check| condition_of(check).is_some()).collect();
        let checks = |possible: &[usize]| possible.iter().map(|&position| conditionals[position].clone()).collect();
        let absent = checks(&self.not_requiring(&conditions, &table.name));
        self.plan.push(table.into_select(absent, checks));
    }

    fn not_requiring(&self, schemas: &[SchemaId], name: &str) -> Vec<usize> {
        let requires = |check: &Check| match check {
            Check::Members(members) => members.named.get(name.as_bytes()).is_some_and(|named| named.required),
            Check::Select(select) => *select.name == *name && matches!(select.absent[..], [Check::Never]),
            _ => false,
        };
        (0..schemas.len()).filter(|&position| !self.object_plan(schemas[position]).iter().any(requires)).collect()
    }

    /// The values that a subschema refuses the member `name`, if it plainly lists any.
    fn refused_tags(&self, schema: SchemaId, name: &str) -> Option<&'a ValueSet> {
        let member =
            members_in(self.object_plan(schema)).find_map(|members| members.named.get(name.as_bytes())?.schema);
        self.rules.refused_constants(member.filter(|member| member.index() < self.rules.schemas.len())?)
    }

    pub(super) fn object_plan(&self, schema: SchemaId) -> &[Check] {
        self.plans.checks(self.plans.gate(schema).plan(Shape::Object))
    }

    fn table_for(&mut self, schemas: &[SchemaId]) -> Option<Table> {
        if schemas.len() < 2 || !self.afford(schemas.len() * CANDIDATES) {
            return None;
        }
        let tables = self.candidate_names(schemas).into_iter().filter_map(|name| self.table_on(name, schemas));
        let largest_case =
            |table: &Table| table.cases.iter().map(Vec::len).max().unwrap_or(0).max(table.untagged.len());
        tables.min_by_key(largest_case).filter(|table| largest_case(table) < schemas.len())
    }

    /// Names that the first few subschemas confine to constants.
    fn candidate_names(&mut self, schemas: &[SchemaId]) -> Vec<Box<str>> {
        let (mut names, mut cost) = (Vec::<Box<str>>::new(), 0);
        for check in schemas.iter().take(3).flat_map(|&schema| self.object_plan(schema)) {
            let mut propose = |name: &str| {
                if names.len() < CANDIDATES && names.iter().all(|known| **known != *name) {
                    names.push(name.into());
                }
            };
            match check {
                Check::Members(members) if cost + members.named.len() <= self.allowance => {
                    cost += members.named.len();
                    let confined = members.named.iter().filter(|(_, named)| self.constants(named.schema).is_some());
                    confined.for_each(|(name, _)| propose(name));
                }
                Check::Select(select) => propose(&select.name),
                _ => {}
            }
        }
        self.allowance -= cost;
        names
    }

    fn constants(&self, schema: Option<SchemaId>) -> Option<&'a ValueSet> {
        self.rules.constants(schema.filter(|schema| schema.index() < self.rules.schemas.len())?)
    }

    /// The values that a subschema allows the member `name`, if it confines it to constants.
    fn tags_of(&self, schema: SchemaId, name: &str, depth: usize) -> Option<Arc<[Constant]>> {
        self.object_plan(schema).iter().find_map(|check| match check {
            Check::Members(members) => {
                let values = self.constants(members.named.get(name.as_bytes())?.schema)?;
                Some(Arc::clone(&values.values))
            }
            Check::Select(select) if *select.name == *name && matches!(select.other[..], [Check::Never]) => {
                Some(Arc::clone(&select.tags.values))
            }
            Check::Reference(target) if depth < DEEPEST => self.tags_of(*target, name, depth + 1),
            _ => None,
        })
    }

    fn table_on(&mut self, name: Box<str>, schemas: &[SchemaId]) -> Option<Table> {
        let tags_by_schema: Vec<_> = schemas.iter().map(|&schema| self.tags_of(schema, &name, 0)).collect();
        let untagged: Vec<_> = (0..schemas.len()).filter(|&position| tags_by_schema[position].is_none()).collect();
        let count: usize = tags_by_schema.iter().flatten().map(|tags| tags.len()).sum();
        if schemas.len() - untagged.len() < 2 || !self.afford(count * (1 + untagged.len())) {
            return None;
        }
        tags_by_schema.iter().flatten().all(|tags| are_small(tags)).then_some(())?;

        let mut budget = Budget::new(self.limits, Stack::borrowed());
        let tags =
            ValueSet::new(&mut budget, tags_by_schema.iter().flatten().flat_map(|tags| tags.iter().cloned()).collect());
        // A repeated tag is found at its first position, and the later ones' cases stay unused.
        let mut cases = vec![Vec::new(); count];
        for (position, own) in tags_by_schema.iter().enumerate() {
            for tag in own.iter().flat_map(|own| own.iter()) {
                let case = &mut cases[tags.position(&mut budget, tag.node())?];
                if case.last() != Some(&position) {
                    case.push(position);
                }
            }
        }
        for &position in &untagged {
            let refused = self.refused_tags(schemas[position], &name);
            for (case, tag) in cases.iter_mut().zip(tags.values.iter()).filter(|(case, _)| !case.is_empty()) {
                if refused.is_none_or(|refused| refused.position(&mut budget, tag.node()).is_none()) {
                    case.push(position);
                }
            }
        }
        budget.check_not_exhausted(Table { name, tags, cases, untagged }).ok()
    }
}

fn members_in(plan: &[Check]) -> impl Iterator<Item = &Members> {
    plan.iter().filter_map(|check| match check {
        Check::Members(members) => Some(&**members),
        _ => None,
    })
}
