//! Merges a plan's checks on members, so that one pass over the object serves them all.

use std::collections::VecDeque;
use std::sync::Arc;

use foldhash::HashMap;

use super::Optimizer;
use crate::program::{Check, Gate, Members, Named, SchemaId};

/// Subschemas that the optimiser makes up, each meaning "both of these".
#[derive(Default)]
pub(super) struct Conjunctions {
    ids: HashMap<[SchemaId; 2], SchemaId>,
    /// Those that have no gate yet. Each comes after its parts.
    pending: VecDeque<(SchemaId, [SchemaId; 2])>,
}

impl Conjunctions {
    pub(super) fn next(&mut self) -> Option<(SchemaId, [SchemaId; 2])> {
        self.pending.pop_front()
    }
}

impl Optimizer<'_> {
    pub(super) fn merge_members(&mut self) {
        let mut merged: Option<Arc<Members>> = None;
        let mut plan = std::mem::take(&mut self.plan);
        plan.retain(|check| {
            let Check::Members(members) = check else { return true };
            let members = self.simplified(members);
            match &mut merged {
                _ if members.is_open() && members.named.is_empty() => {}
                None => merged = Some(members),
                Some(merged) => return !self.absorb(merged, members),
            }
            false
        });
        plan.splice(..0, merged.map(Check::Members));
        self.plan = plan;
    }

    /// Drops an `additionalProperties` that accepts everything, which makes the check open.
    fn simplified(&mut self, members: &Arc<Members>) -> Arc<Members> {
        if members.additional.is_some_and(|schema| self.is_trivial(schema)) && self.afford(members.named.len()) {
            return Arc::new(Members { additional: None, ..Members::clone(members) });
        }
        Arc::clone(members)
    }

    /// Makes `merged` do the work of `other` too, if it can.
    fn absorb(&mut self, merged: &mut Arc<Members>, mut other: Arc<Members>) -> bool {
        if Arc::ptr_eq(merged, &other) {
            return true;
        }
        // One pass can follow only one set of rules for the members that are not named.
        let copied = if Arc::strong_count(merged) == 1 && other.is_open() { 0 } else { merged.named.len() };
        if !(merged.is_open() || other.is_open()) || !self.afford(copied + 2 * other.named.len()) {
            return false;
        }
        if !other.is_open() {
            std::mem::swap(merged, &mut other);
        }
        let merged = Arc::make_mut(merged);
        for (name, theirs) in other.named.iter() {
            if theirs.required {
                merged.require(name);
            }
            // A name that only `other` declares stays subject to `merged.additional`.
            let ours = merged.named.entry(name, Named::default);
            ours.schema = self.both(ours.schema, theirs.schema);
        }
        true
    }

    fn both(&mut self, left: Option<SchemaId>, right: Option<SchemaId>) -> Option<SchemaId> {
        let matters = |schema: &SchemaId| !self.is_trivial(*schema);
        let parts = match (left.filter(matters), right.filter(matters)) {
            (Some(left), Some(right)) if left != right => [left.min(right), left.max(right)],
            (left, right) => return left.or(right),
        };
        Some(*self.conjunctions.ids.entry(parts).or_insert_with(|| {
            let id = SchemaId::new(self.plans.gates.len());
            self.plans.gates.push(Gate::default());
            self.conjunctions.pending.push_back((id, parts));
            id
        }))
    }
}
