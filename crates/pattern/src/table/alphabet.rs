//! Sorts the first bytes of characters into classes that a pattern cannot tell apart.

use std::iter;
use std::ops::RangeInclusive;

use foldhash::HashSet;

use crate::set::{CharSet, Range};

/// The bytes that start a character of two bytes or more.
const LEADING_BYTES: RangeInclusive<u8> = 0xC2..=0xF4;

/// One bit for each byte in the lower or the upper half of all bytes.
type Bits = u128;

pub(super) struct Class {
    pub(super) first_bytes: Vec<u8>,
    /// Any of the characters that start so.
    pub(super) example: char,
}

/// A byte is in no class if a set has only some of the characters that start with it.
pub(super) fn classes<'a>(sets: impl Iterator<Item = &'a CharSet>) -> Vec<Class> {
    let mut ascii = vec![Bits::MAX];
    let mut beyond = vec![leading_bytes(|_| true)];
    let mut seen = HashSet::default();
    for set in sets.filter(|&set| seen.insert(set)) {
        split(&mut ascii, set.ascii(), !set.ascii());
        if !set.is_ascii() {
            let inside = leading_bytes(|range| set.covers_beyond_ascii(range));
            split(&mut beyond, inside, leading_bytes(|range| !set.overlaps_beyond_ascii(range)));
        }
    }
    let ascii = ascii.into_iter().filter_map(|bits| class(bits, 0));
    ascii.chain(beyond.into_iter().filter_map(|bits| class(bits, 0x80))).collect()
}

fn split(classes: &mut Vec<Bits>, inside: Bits, outside: Bits) {
    *classes = classes.iter().flat_map(|class| [class & inside, class & outside]).filter(|&class| class != 0).collect();
}

fn leading_bytes(passes: impl Fn(Range) -> bool) -> Bits {
    LEADING_BYTES.filter(|&byte| passes(starting_with(byte))).fold(0, |bits, byte| bits | 1 << (byte - 0x80))
}

fn class(mut bits: Bits, lowest_byte: u8) -> Option<Class> {
    let first_bytes = Vec::from_iter(iter::from_fn(|| {
        let bit = bits.trailing_zeros() as u8;
        bits &= bits.checked_sub(1)?;
        Some(lowest_byte + bit)
    }));
    let example = char::from_u32(starting_with(*first_bytes.first()?).0)?;
    Some(Class { first_bytes, example })
}

/// The code points whose UTF-8 starts with `byte`.
fn starting_with(byte: u8) -> Range {
    let (payload, later_bits, least) = match byte {
        ..0xC0 => (byte, 0, 0),
        0xC0..0xE0 => (byte & 0x1F, 6, 0x80),
        0xE0..0xF0 => (byte & 0x0F, 12, 0x800),
        0xF0.. => (byte & 0x07, 18, 0x1_0000),
    };
    let first = u32::from(payload) << later_bits;
    (first.max(least), (first + (1 << later_bits) - 1).min(char::MAX.into()))
}
