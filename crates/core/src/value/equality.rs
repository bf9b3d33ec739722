//! JSON equality, and a hash that agrees with it: numbers go by value, and members in any order.
//!
//! NaN equals NaN. A value with anything unknown in it equals no other.

use std::hash::BuildHasher;

use foldhash::quality::RandomState;
use plumbline_json::Shape;

use super::{Instance, Key};
use crate::budget::Budget;
use crate::key_table::quick_hash;

#[inline]
pub(crate) fn equal(budget: &mut Budget<'_>, left: impl Instance, right: impl Instance) -> bool {
    match left.shape() {
        _ if left.as_uncertain().is_some() || right.as_uncertain().is_some() => false,
        Shape::String => left.as_bytes() == right.as_bytes(),
        Shape::Null => right.shape() == Shape::Null,
        Shape::Boolean => left.as_bool() == right.as_bool(),
        Shape::Integer | Shape::Decimal => left
            .as_number()
            .zip(right.as_number())
            .is_some_and(|(left, right)| budget.read(left.text_len() + right.text_len()) && left == right),
        shape => shape == right.shape() && left.len() == right.len() && equal_contents(budget, left, right),
    }
}

fn equal_contents(budget: &mut Budget<'_>, left: impl Instance, right: impl Instance) -> bool {
    /// Up to this many members, looking each one up is quicker than sorting them.
    const FEW: usize = 24;
    if !budget.descend() {
        return false;
    }
    budget.spend(left.len());
    if left.shape() == Shape::Array {
        left.items().zip(right.items()).all(|((_, left), (_, right))| equal(budget, left, right))
    } else if left.len() <= FEW {
        // Keys mostly come in the same order.
        left.members().zip(right.members()).all(|((key, left), (other_key, other))| {
            let other = if key.name_bytes() == other_key.name_bytes() { Some(other) } else { right.get(key.name()) };
            other.is_some_and(|other| equal(budget, left, other))
        })
    } else {
        let mut pairs = sorted_members(left).into_iter().zip(sorted_members(right));
        pairs.all(|(left, right)| left.0.name() == right.0.name() && equal(budget, left.1, right.1))
    }
}

fn sorted_members<I: Instance>(object: I) -> Vec<(I::Key, I::Child)> {
    let mut members: Vec<_> = object.members().collect();
    members.sort_unstable_by(|(left, _), (right, _)| left.name_bytes().cmp(right.name_bytes()));
    members
}

/// A far cheaper and weaker [`hash`], of the ends of a string, a machine integer, or the strings directly in a
/// container. Its top bits are the good ones. `None` for a number too long to read cheaply.
#[inline(always)]
pub(crate) fn sketch(budget: &mut Budget<'_>, value: impl Instance) -> Option<u64> {
    value.as_bytes().map(quick_hash).or_else(|| sketch_other(budget, value))
}

fn sketch_other(budget: &mut Budget<'_>, value: impl Instance) -> Option<u64> {
    const LONGEST_NUMBER: usize = 24;
    let word = match value.as_number() {
        Some(number) if number.text_len() > LONGEST_NUMBER => return None,
        Some(number) => number.as_i64().unwrap_or(i64::MIN) as u64,
        None => {
            budget.descend_into(value.listed()).then_some(())?;
            let children = value.items().map(|(_, item)| item).chain(value.members().map(|(_, member)| member));
            let own = u64::from(value.shape() as u8) << 56 | u64::from(value.as_bool() == Some(true)) << 48;
            children.fold(own, |sum, child| sum.wrapping_add(child.as_bytes().map_or(1, quick_hash)))
        }
    };
    Some(quick_hash(&word.to_le_bytes()))
}

/// The state is random, so input cannot be built to collide.
#[inline]
pub(crate) fn hash(budget: &mut Budget<'_>, state: &RandomState, value: impl Instance) -> u64 {
    budget.spend(1);
    if value.as_uncertain().is_some() {
        return state.hash_one(value.address());
    }
    if value.shape().is_container() {
        return hash_container(budget, state, value);
    }
    match (value.as_bytes(), value.as_number()) {
        (Some(bytes), _) if budget.read(bytes.len()) => state.hash_one((Shape::String, bytes)),
        (_, Some(number)) if budget.read(number.text_len()) => state.hash_one((Shape::Decimal, number)),
        _ => state.hash_one((Shape::Boolean, value.as_bool())),
    }
}

fn hash_container(budget: &mut Budget<'_>, state: &RandomState, container: impl Instance) -> u64 {
    let mut contents = ContentHash::default();
    if budget.descend() {
        container.items().for_each(|(_, item)| contents.add(state, None, hash(budget, state, item)));
        for (key, value) in container.members() {
            contents.add(state, Some(key.name_bytes()), hash(budget, state, value));
        }
    }
    contents.finish(state, container.shape())
}

/// The [`hash`] of a container, taken one child at a time.
#[derive(Clone, Copy, Default)]
pub(crate) struct ContentHash(u64);

impl ContentHash {
    /// Adds an item, or a member with this name, by its hash.
    #[inline]
    pub(crate) fn add(&mut self, state: &RandomState, name: Option<&[u8]>, child: u64) {
        self.0 = match name {
            Some(name) => self.0.wrapping_add(state.hash_one((name, child))),
            None => state.hash_one((self.0, child)),
        };
    }

    pub(crate) fn finish(self, state: &RandomState, shape: Shape) -> u64 {
        state.hash_one((shape, self.0))
    }
}
