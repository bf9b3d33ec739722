//! Merges a plan's checks on members or on items, so that one pass over the container serves them all.

use std::collections::VecDeque;
use std::sync::Arc;

use foldhash::HashMap;

use super::Optimizer;
use crate::program::{Check, Gate, Members, Named, Size};
use crate::schema_id::SchemaId;

/// The most checks that a merged one remembers.
const STOOD_FOR: usize = 16;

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
    /// Lets the check on items test their number too.
    pub(super) fn merge_item_counts(&mut self) {
        let Some(first) = self.plan.iter().position(|check| matches!(check, Check::Items(_))) else { return };
        let Check::Items(mut items) = self.plan.remove(first) else { return };
        if self.afford(items.prefix.len()) {
            for check in self.plan.extract_if(.., |check| matches!(check, Check::Size(..))) {
                let (least, most) = &mut Arc::make_mut(&mut items).count;
                match check {
                    Check::Size(Size::MinItems, limit) => *least = limit.max(*least),
                    Check::Size(_, limit) => *most = limit.min(*most),
                    _ => {}
                }
            }
        }
        self.plan.push(Check::Items(items));
    }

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

    /// Drops an `additionalProperties` that accepts everything, and then such patterns too.
    fn simplified(&mut self, members: &Arc<Members>) -> Arc<Members> {
        let additional = members.additional.filter(|&schema| !self.is_trivial(schema));
        let matters = |(_, schema): &&(_, SchemaId)| additional.is_some() || !self.is_trivial(*schema);
        if additional == members.additional && members.patterns.iter().all(|pattern| matters(&pattern)) {
            return Arc::clone(members);
        }
        let patterns = members.patterns.iter().filter(matters).cloned().collect();
        match self.afford(members.named.len()) {
            true => Arc::new(Members { additional, patterns, ..copy_of(members) }),
            false => Arc::clone(members),
        }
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
        if Arc::strong_count(merged) > 1 {
            *merged = Arc::new(copy_of(merged));
        }
        let merged = Arc::make_mut(merged);
        merged
            .stands_for
            .extend(as_written(&other).iter().take(STOOD_FOR.saturating_sub(merged.stands_for.len())).cloned());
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

fn copy_of(members: &Arc<Members>) -> Members {
    Members { stands_for: as_written(members).to_vec(), ..Members::clone(members) }
}

fn as_written(members: &Arc<Members>) -> &[Arc<Members>] {
    if members.stands_for.is_empty() { std::slice::from_ref(members) } else { &members.stands_for }
}
