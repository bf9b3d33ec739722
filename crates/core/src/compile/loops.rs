//! References that lead in a circle without going deeper into the value.
//!
//! Such a loop is an error in the schema. But large published schemas have one in the `then` for
//! some rare case, and serve every other. There, only a document that gets to it has no verdict.

use std::sync::Arc;

use crate::index::Index;
use crate::program::{Check, Content, Custom, Rule, Rules, SchemaId};
use crate::{Assertion, AssertionContext, Limit, SchemaError, SchemaErrorKind};

/// Each takes a search to describe, and a schema with more is beyond use.
const MAX_DEFERRED: usize = 16;

#[derive(Default)]
pub(super) struct Loops {
    deferred: Vec<SchemaId>,
}

impl Loops {
    /// Refuses the loop that leads from `repeated` along `path` back to it, or cuts it there.
    #[cold]
    pub(super) fn meet(
        &mut self,
        rules: &mut Rules,
        index: &Index<'_>,
        path: &[SchemaId],
        repeated: SchemaId,
    ) -> Result<(), SchemaError> {
        if self.deferred.contains(&repeated) {
            return Ok(());
        }
        let cycle = &path[path.iter().position(|&schema| schema == repeated).unwrap_or(0)..];
        let error = loop_error(rules, index, cycle, repeated);
        if index.options.compile_unused || self.deferred.len() == MAX_DEFERRED || is_unconditional(rules, cycle) {
            return Err(error);
        }
        self.deferred.push(repeated);
        let endless = Endless(Limit::ReferenceLoop(error.to_string()));
        let (key, at) = (rules.of(repeated).iter().find_map(|rule| rule.key), rules.rules.len() as u32);
        rules.rules.push(Rule::new(Check::Custom(Arc::new(Custom { assertion: Box::new(endless) })), key));
        rules.assign(repeated, at);
        Ok(())
    }
}

struct Endless(Limit);

impl Assertion for Endless {
    fn evaluate(&self, context: &mut AssertionContext<'_>) {
        context.give_up(self.0.clone());
    }
}

/// Whether the root leads to a loop other than through a `then` or an `else`.
fn is_unconditional(rules: &Rules, cycle: &[SchemaId]) -> bool {
    let mut is_reached = vec![false; rules.schemas.len()];
    let mut pending = vec![SchemaId::ROOT];
    while let Some(schema) = pending.pop() {
        if std::mem::replace(&mut is_reached[schema.index()], true) {
            continue;
        }
        for check in rules.checks_of(schema) {
            match check {
                Check::Conditional(conditional) => pending.push(conditional.condition),
                Check::Items(items) => pending.extend(items.prefix.iter().chain(&items.rest)),
                Check::Contains(contains) => pending.push(contains.schema),
                Check::Names(schema) | Check::Unevaluated { schema, .. } => pending.push(*schema),
                Check::Members(members) => {
                    pending.extend(members.named.iter().filter_map(|(_, named)| named.schema));
                    pending.extend(members.patterns.iter().map(|(_, schema)| *schema).chain(members.additional));
                }
                Check::Content(content) => {
                    if let Content::Schema(.., schema) = **content {
                        pending.push(schema);
                    }
                }
                other => other.for_each_in_place(|applied| pending.push(applied)),
            }
        }
    }
    cycle.iter().any(|schema| is_reached[schema.index()])
}

/// Blames a reference on the loop that leads from `repeated` back to it.
fn loop_error(rules: &Rules, index: &Index<'_>, cycle: &[SchemaId], repeated: SchemaId) -> SchemaError {
    let site = cycle.iter().rev().find_map(|&schema| {
        let closes = |check: &Check| matches!(check, Check::Reference(target) if cycle.contains(target));
        let key = rules.of(schema).iter().find(|rule| closes(&rule.check))?.key?;
        Some(rules.location(schema).at(key))
    });
    index.error(site.unwrap_or(rules.location(repeated)), SchemaErrorKind::ReferenceLoop)
}
