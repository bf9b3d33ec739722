//! Checks on an array's items.

use foldhash::quality::RandomState;
use plumbline_json::Shape;

use super::{Evaluator, Pass, Sink, Via, require};
use crate::error_kind::ErrorKind;
use crate::program::{Contains, Items};
use crate::schema_id::SchemaId;
use crate::value::equality::{equal, hash};
use crate::value::{Instance, Keyless, Shapes};

impl Evaluator<'_> {
    #[inline(never)]
    pub(super) fn items<S: Sink>(&mut self, items: &Items, array: impl Instance, sink: &mut S) -> bool {
        if !items.admits(array.len()) || !self.budget.descend() {
            return false;
        }
        if !items.prefix.is_empty() {
            return self.items_by_position(items, array, sink);
        }
        let Some(schema) = items.rest else { return true };
        self.budget.spend(array.listed());
        if let Some(row) = &self.gates[schema.index()].only_items
            && sink.skips_what_holds()
            && array.as_summary().is_none()
        {
            return self.rows(schema, row, array, sink);
        }
        self.each_item(schema, array, sink, |_, _| false)
    }

    #[inline(always)]
    fn each_item<I: Instance>(
        &mut self,
        schema: SchemaId,
        array: I,
        sink: &mut impl Sink,
        plainly_holds: impl Fn(&mut Self, I::Child) -> bool,
    ) -> bool {
        let (mut valid, mut resumption) = (true, self.resumption(Pass::EachItem(schema), array, sink));
        for (index, item) in array.items() {
            if resumption.is_some_and(|child| child != item.address()) {
                continue;
            }
            resumption = None;
            let passes =
                plainly_holds(self, item) || sink.apply(self, Via::RestItem, Keyless::Item(index), schema, item);
            require!(valid, passes, else stop if self.stops_at(Pass::EachItem(schema), array, item, sink));
        }
        valid
    }

    /// Applies a subschema whose plan for an array is `row`. A row that holds by its length and its
    /// items' types, as a coordinate does, costs less than the call that this spares.
    #[inline(never)]
    fn rows(&mut self, schema: SchemaId, row: &Items, array: impl Instance, sink: &mut impl Sink) -> bool {
        let cell = row.rest.filter(|_| row.prefix.is_empty());
        let accepted = cell.map_or(Shapes::NONE, |cell| self.gates[cell.index()].accepts);
        self.each_item(schema, array, sink, |evaluator, item| {
            let holds = item.possible_shapes() == Shape::Array.into()
                && row.admits(item.len())
                && item.items().all(|(_, cell)| accepted.includes(cell.possible_shapes()));
            evaluator.budget.spend(if holds { item.len() } else { 0 });
            holds
        })
    }

    #[inline(never)]
    fn items_by_position(&mut self, items: &Items, array: impl Instance, sink: &mut impl Sink) -> bool {
        let mut valid = true;
        let prefix = items.prefix.len();
        self.budget.spend(if items.rest.is_some() { array.listed() } else { prefix });
        for (index, item) in array.items() {
            let Some(schema) = items.schema_for(index) else { break };
            let via = if index < prefix { Via::PrefixItem } else { Via::RestItem };
            let passes = sink.apply(self, via, Keyless::Item(index), schema, item);
            require!(valid, passes, else stop if self.stops_at(Pass::ItemsByPosition, array, item, sink));
        }
        valid
    }

    #[inline(never)]
    pub(super) fn contains<S: Sink>(&mut self, contains: &Contains, array: impl Instance, sink: &mut S) -> bool {
        if array.shape() != Shape::Array {
            return true;
        }
        if !self.budget.descend_into(array.listed()) {
            return false;
        }
        let min = contains.min.map_or(1, |(min, _)| min);
        let mut actual = array.as_summary().map_or(0, |summary| summary.unlisted_matches(contains.schema));
        for (index, item) in array.items() {
            if actual >= min && contains.max.is_none() && !sink.wants_everything() {
                break;
            }
            actual += u64::from(sink.apply(self, Via::Trial, Keyless::Item(index), contains.schema, item));
        }
        if actual < min {
            if let Some((_, key)) = contains.min {
                sink.turn_to(Some(key));
            }
            return sink.fail(array, || ErrorKind::MinContains { limit: min, actual });
        }
        contains.max.is_none_or(|(limit, key)| {
            sink.turn_to(Some(key));
            actual <= limit || sink.fail(array, || ErrorKind::MaxContains { limit, actual })
        })
    }

    #[inline(never)]
    pub(super) fn unique(&mut self, array: impl Instance, sink: &mut impl Sink) -> bool {
        /// Up to this many items, comparing each pair is quicker than hashing.
        const FEW: usize = 8;
        if array.shape() != Shape::Array {
            return true;
        }
        let repeat = match array.as_summary() {
            Some(summary) => summary.repeat(),
            None if array.len() <= FEW => self.repeat_by_pairs(array),
            None => self.repeat_by_hashes(array),
        };
        repeat.is_none_or(|(first, second)| sink.fail(array, || ErrorKind::UniqueItems { first, second }))
    }

    /// The positions of the first item that repeats an earlier one, and of that earlier one.
    fn repeat_by_pairs(&mut self, array: impl Instance) -> Option<(usize, usize)> {
        array.items().skip(1).find_map(|(second, item)| {
            let mut earlier = array.items().take(second);
            earlier.find(|&(_, other)| equal(&mut self.budget, other, item)).map(|(first, _)| (first, second))
        })
    }

    fn repeat_by_hashes(&mut self, array: impl Instance) -> Option<(usize, usize)> {
        const FREE: u64 = u64::MAX;
        if !self.budget.descend_into(array.len()) {
            return None;
        }
        let state = RandomState::default();
        // The low bits of a hash choose the slot, so there they can make way for the item's position.
        let mask = (array.len() as u64 * 2).next_power_of_two() - 1;
        let slots = &mut self.scratch.get().hashes;
        slots.clear();
        slots.resize(mask as usize + 1, FREE);
        array.items().find_map(|(second, item)| {
            let wanted = hash(&mut self.budget, &state, item);
            let mut slot = wanted & mask;
            loop {
                let entry = &mut slots[slot as usize];
                if *entry == FREE {
                    *entry = (wanted & !mask) | second as u64;
                    return None;
                }
                // Equal hashes all but prove equal items, so the walk to the earlier one is rare.
                let is_equal = |(_, other)| self.budget.is_stopped() || equal(&mut self.budget, other, item);
                let first = (*entry & mask) as usize;
                if (*entry & !mask) == (wanted & !mask) && array.items().nth(first).is_some_and(is_equal) {
                    return Some((first, second));
                }
                slot = (slot + 1) & mask;
            }
        })
    }
}
