//! References that lead in a circle without going deeper into the value.
//!
//! Such a loop is an error in the schema. But large published schemas have one in the `then` for
//! some rare case, and serve every other. There, only a document that gets to it has no verdict.

use super::ErrorLog;
use crate::index::Index;
use crate::limits::Limit;
use crate::program::{Check, Rules};
use crate::schema_error::{SchemaError, SchemaErrorKind};
use crate::schema_id::SchemaId;

/// Each loop takes a search to describe, and a schema with more is beyond use.
const MOST_CUT: usize = 16;

pub(super) struct Loops<'a> {
    /// The schemas that were asked for.
    pub(super) roots: &'a [SchemaId],
    pub(super) cut: Vec<SchemaId>,
}

impl Loops<'_> {
    /// Refuses the loop that leads from `repeated` along `path` back to it, or cuts it there.
    #[cold]
    pub(super) fn meet(
        &mut self,
        rules: &mut Rules,
        index: &Index<'_>,
        path: &[SchemaId],
        repeated: SchemaId,
        log: &mut ErrorLog<'_>,
    ) -> Result<(), SchemaError> {
        if self.cut.contains(&repeated) {
            return Ok(());
        }
        let cycle = &path[path.iter().position(|&schema| schema == repeated).unwrap_or(0)..];
        let error = loop_error(rules, index, cycle, repeated);
        if self.cut.len() == MOST_CUT {
            return Err(error);
        }
        let reason = Limit::ReferenceLoop(error.to_string());
        if index.options.compile_unused || self.is_unconditional(rules, cycle) {
            log.report(error)?;
        }
        self.cut.push(repeated);
        rules.make_undecided(repeated, reason);
        Ok(())
    }

    /// Whether a root leads to a loop other than through a `then` or an `else`.
    fn is_unconditional(&self, rules: &Rules, cycle: &[SchemaId]) -> bool {
        let (mut is_reached, mut pending) = (vec![false; rules.schemas.len()], self.roots.to_vec());
        while let Some(schema) = pending.pop() {
            if std::mem::replace(&mut is_reached[schema.index()], true) {
                continue;
            }
            for check in rules.checks_of(schema) {
                match check {
                    Check::Conditional(conditional) => pending.push(conditional.condition),
                    other => other.for_each_edge(|_, applied| pending.push(applied)),
                }
            }
        }
        cycle.iter().any(|schema| is_reached[schema.index()])
    }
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
