//! Checks on an array's items.

use foldhash::quality::RandomState;
use plumbline_json::Shape;

use super::{Evaluator, Keyless, Sink, Via, require};
use crate::ErrorKind;
use crate::equality::{equal, hash};
use crate::instance::Instance;
use crate::program::{Contains, Items};

impl Evaluator<'_> {
    #[inline(never)]
    pub(super) fn items<S: Sink>(&mut self, items: &Items, array: impl Instance, sink: &mut S) -> bool {
        let len = array.len() as u64;
        if len < items.count.0 || len > items.count.1 || !self.budget.descend() {
            return false;
        }
        if !items.prefix.is_empty() {
            return self.items_by_position(items, array, sink);
        }
        let Some(schema) = items.rest else { return true };
        self.budget.spend(array.listed());
        let mut valid = true;
        for (index, item) in array.items() {
            require!(valid, sink, sink.apply(self, Via::RestItem, Keyless::Item(index), schema, item));
        }
        valid
    }

    #[inline(never)]
    fn items_by_position(&mut self, items: &Items, array: impl Instance, sink: &mut impl Sink) -> bool {
        let mut valid = true;
        let prefix = items.prefix.len();
        self.budget.spend(if items.rest.is_some() { array.listed() } else { prefix });
        for (index, item) in array.items() {
            let Some(schema) = items.schema_for(index) else { break };
            let via = if index < prefix { Via::PrefixItem } else { Via::RestItem };
            require!(valid, sink, sink.apply(self, via, Keyless::Item(index), schema, item));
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
            Some(summary) => summary.repeat,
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
        const FREE: usize = usize::MAX;
        if !self.budget.descend_into(array.len()) {
            return None;
        }
        let state = RandomState::default();
        let mask = (array.len() * 2).next_power_of_two() - 1;
        let slots = &mut self.scratch.get().hashes;
        slots.clear();
        slots.resize(mask + 1, (0, FREE));
        array.items().find_map(|(second, item)| {
            let wanted = hash(&mut self.budget, &state, item);
            let mut slot = wanted as usize & mask;
            loop {
                let (found, first) = slots[slot];
                if first == FREE {
                    slots[slot] = (wanted, second);
                    return None;
                }
                // Equal hashes all but prove equal items, so the walk to the earlier one is rare.
                let is_equal = |(_, other)| self.budget.is_stopped() || equal(&mut self.budget, other, item);
                if found == wanted && array.items().nth(first).is_some_and(is_equal) {
                    return Some((first, second));
                }
                slot = (slot + 1) & mask;
            }
        })
    }
}
