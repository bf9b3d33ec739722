//! JSON equality, and a hash that agrees with it: numbers go by value, and members in any order.

use std::hash::{BuildHasher, Hash, Hasher};

use foldhash::quality::RandomState;
use plumbline_json::Shape;

use crate::budget::Budget;
use crate::instance::{Instance, Key};

#[inline]
pub(crate) fn equal(budget: &mut Budget<'_>, left: impl Instance, right: impl Instance) -> bool {
    match left.shape() {
        Shape::String => left.as_bytes() == right.as_bytes(),
        Shape::Null => right.shape() == Shape::Null,
        Shape::Boolean => left.as_bool() == right.as_bool(),
        Shape::Integer | Shape::Decimal => left.as_number() == right.as_number(),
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
        left.members().all(|(key, left)| right.get(key.name()).is_some_and(|right| equal(budget, left, right)))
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

/// The state is random, so input cannot be built to collide.
pub(crate) fn hash(budget: &mut Budget<'_>, state: &RandomState, value: impl Instance) -> u64 {
    let mut hasher = state.build_hasher();
    budget.spend(1);
    match value.shape() {
        Shape::Array if budget.descend() => {
            value.items().for_each(|(_, item)| hasher.write_u64(hash(budget, state, item)));
        }
        Shape::Object if budget.descend() => {
            let members =
                value.members().map(|(key, value)| state.hash_one((key.name_bytes(), hash(budget, state, value))));
            hasher.write_u64(members.fold(0, u64::wrapping_add));
        }
        _ => hash_scalar(value, &mut hasher),
    }
    hasher.write_u8(crate::JsonType::of(value.shape()) as u8);
    hasher.finish()
}

#[inline]
pub(crate) fn hash_scalar(value: impl Instance, hasher: &mut impl Hasher) {
    if let Some(bytes) = value.as_bytes() {
        bytes.hash(hasher);
    } else if let Some(number) = value.as_number() {
        number.hash(hasher);
    } else {
        value.as_bool().hash(hasher);
    }
}
