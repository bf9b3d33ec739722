//! Settles `unevaluated*` at compile time, where what is evaluated does not depend on the value.

use std::sync::Arc;

use foldhash::HashSet;
use plumbline_json::Shape;

use super::Optimizer;
use crate::program::{Check, Items, Members, Named};
use crate::schema_id::SchemaId;

/// What some subschemas evaluate.
#[derive(Default)]
struct Coverage<'a> {
    everything: bool,
    /// By what an item holds, as `contains` does.
    by_content: bool,
    members: Vec<&'a Members>,
    longest_prefix: &'a [SchemaId],
}

impl<'a> Optimizer<'a> {
    pub(super) fn add_unevaluated(&mut self, schema: SchemaId, owner: SchemaId, shape: Shape) {
        if self.is_trivial(schema) {
            return;
        }
        let (sure, possible) = (self.coverage(owner, shape, false), self.coverage(owner, shape, true));
        let settled = match sure.zip(possible) {
            Some((sure, _)) if sure.everything => return,
            Some((_, possible)) if possible.everything || possible.by_content => None,
            Some((sure, possible)) if shape == Shape::Array => as_rest_items(schema, &sure, &possible),
            Some((sure, possible)) => as_additional_properties(schema, &sure, &possible),
            None => None,
        };
        self.plan.push(settled.unwrap_or(Check::Unevaluated { container: shape, schema, owner }));
    }

    /// What `owner` evaluates through the subschemas that must hold, and if asked, those that may.
    fn coverage(&mut self, owner: SchemaId, shape: Shape, with_optional: bool) -> Option<Coverage<'a>> {
        let mut coverage = Coverage::default();
        let (mut pending, mut seen) = (vec![owner], HashSet::default());
        while let Some(schema) = pending.pop() {
            for check in self.rules.checks_of(schema).filter(|check| check.concerns().contains(shape)) {
                let mut cost = 1;
                match check {
                    Check::Members(members) => {
                        cost += members.named.len() + members.patterns.len();
                        coverage.everything |= members.additional.is_some();
                        coverage.members.push(members);
                    }
                    Check::Items(items) => {
                        coverage.everything |= items.rest.is_some();
                        if items.prefix.len() > coverage.longest_prefix.len() {
                            cost += items.prefix.len();
                            coverage.longest_prefix = &items.prefix;
                        }
                    }
                    Check::Contains(contains) => coverage.by_content |= contains.evaluates,
                    Check::Unevaluated { .. } => coverage.everything |= schema != owner,
                    Check::Not(_) => {}
                    _ if with_optional || matches!(check, Check::Reference(_) | Check::All(_)) => {
                        check.for_each_in_place(|applied| {
                            cost += 1;
                            pending.extend(seen.insert(applied).then_some(applied));
                        });
                    }
                    _ => {}
                }
                self.afford(cost).then_some(())?;
            }
        }
        Some(coverage)
    }
}

/// The prefix's schemas must hold anyway, so the check can skip its items by applying them again.
fn as_rest_items(schema: SchemaId, sure: &Coverage<'_>, possible: &Coverage<'_>) -> Option<Check> {
    (sure.longest_prefix.len() == possible.longest_prefix.len()).then(|| {
        Check::Items(Arc::new(Items { prefix: sure.longest_prefix.to_vec(), rest: Some(schema), ..Items::default() }))
    })
}

fn as_additional_properties(schema: SchemaId, sure: &Coverage<'_>, possible: &Coverage<'_>) -> Option<Check> {
    let mut settled = Members { additional: Some(schema), ..Members::default() };
    for members in &sure.members {
        members.declared_names().for_each(|name| settled.named.entry(name, Named::default).declared = true);
        settled.patterns.extend(members.patterns.iter().cloned());
    }
    let patterns: usize = possible.members.iter().map(|members| members.patterns.len()).sum();
    let mut names = possible.members.iter().flat_map(|members| members.declared_names());
    let is_settled =
        patterns == settled.patterns.len() && names.all(|name| settled.named.get(name.as_bytes()).is_some());
    is_settled.then(|| Check::Members(Arc::new(settled)))
}
