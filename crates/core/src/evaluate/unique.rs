//! `uniqueItems`.

use foldhash::quality::RandomState;
use plumbline_json::Shape;

use super::{Evaluator, Sink};
use crate::error_kind::ErrorKind;
use crate::value::Instance;
use crate::value::equality::{equal, hash, sketch};

impl Evaluator<'_> {
    #[inline(never)]
    pub(super) fn unique(&mut self, array: impl Instance, sink: &mut impl Sink) -> bool {
        /// Up to this many items, comparing each pair is quicker than hashing.
        const FEW: usize = 8;
        if array.shape() != Shape::Array || array.len() < 2 {
            return true;
        }
        self.budget.spend(array.listed());
        let repeat = match array.as_summary() {
            Some(summary) => summary.repeat(),
            None if self.are_plainly_distinct(array) => None,
            None if array.len() <= FEW => self.repeat_by_pairs(array),
            None => self.repeat_by_hashes(array),
        };
        repeat.is_none_or(|(first, second)| sink.fail(array, || ErrorKind::UniqueItems { first, second }))
    }

    /// Shows that most short lists have no repeat, at a few instructions an item. `false` says nothing.
    #[inline(always)]
    fn are_plainly_distinct(&mut self, array: impl Instance) -> bool {
        match array.len() {
            ..=8 => self.have_distinct_sketches::<16>(array),
            9..=64 => self.have_distinct_sketches::<128>(array),
            65..=512 => self.have_distinct_sketches::<1024>(array),
            _ => false,
        }
    }

    /// It gives up at a crowded slot, since input can be built to make sketches collide.
    #[inline(never)]
    fn have_distinct_sketches<const SLOTS: usize>(&mut self, array: impl Instance) -> bool {
        const FREE: u32 = 0;
        const LONGEST_PROBE: usize = 24;
        let mut slots = [FREE; SLOTS];
        array.items().all(|(_, item)| {
            let Some(sketch) = sketch(&mut self.budget, item) else { return false };
            let mark = (sketch >> 32) as u32 | 1;
            let home = (mark >> (u32::BITS - SLOTS.ilog2())) as usize;
            let mut probed = (home..home + LONGEST_PROBE).map(|slot| slot % SLOTS);
            let slot = probed.find(|&slot| slots[slot] == FREE || slots[slot] == mark);
            slot.is_some_and(|slot| std::mem::replace(&mut slots[slot], mark) == FREE)
        })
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
