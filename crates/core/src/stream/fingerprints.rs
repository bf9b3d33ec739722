//! Tells whether values that are gone were equal, from hashes that are keyed anew for each stream.
//!
//! Equal values always have equal digests. Among a billion different ones, the chance that any two
//! are taken for equal is about one in 600 million.

use std::hash::BuildHasher;

use foldhash::quality::RandomState;
use plumbline_json::Shape;

use crate::budget::Budget;
use crate::value::Instance;
use crate::value::equality::{ContentHash, hash};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Digest(pub(super) [u64; 2]);

#[derive(Clone, Default)]
pub(super) struct Digester([RandomState; 2]);

impl Digester {
    #[inline]
    pub(super) fn of(&self, budget: &mut Budget<'_>, value: impl Instance) -> Digest {
        match value.as_summary().and_then(|summary| summary.digest()) {
            Some(hashes) => Digest(hashes),
            None => Digest([hash(budget, &self.0[0], value), hash(budget, &self.0[1], value)]),
        }
    }

    #[inline]
    pub(super) fn of_name(&self, name: &[u8]) -> Digest {
        Digest([self.0[0].hash_one(name), self.0[1].hash_one(name)])
    }
}

/// The digest of a container, taken one child at a time.
#[derive(Default)]
pub(super) struct PartialDigest([ContentHash; 2]);

impl PartialDigest {
    pub(super) fn add(&mut self, digester: &Digester, name: Option<&[u8]>, child: Digest) {
        (0..2).for_each(|half| self.0[half].add(&digester.0[half], name, child.0[half]));
    }

    pub(super) fn finish(self, digester: &Digester, shape: Shape) -> Digest {
        Digest([0, 1].map(|half| self.0[half].finish(&digester.0[half], shape)))
    }
}

/// Where a value was: two numbers below 2⁴⁸, which grow from each value to the next.
pub(super) type Tag = (u64, u64);

/// The digests of a container's keys or items, at 22 bytes each.
///
/// A hash table would have free slots, and miss the cache on every value. So digests are only
/// appended, each to the shard that its first byte names, and shards are searched one at a time.
#[derive(Default)]
pub(super) struct Fingerprints {
    /// Each is a list of chunks, since one vector would double its memory as it grew.
    shards: Vec<Vec<Vec<Entry>>>,
    len: usize,
}

#[derive(Clone, Copy)]
struct Entry {
    hash: [u8; 10],
    tag: [[u8; 6]; 2],
}

#[derive(Default)]
pub(super) struct Repeats {
    /// The first value that equals an earlier one, after that earlier one.
    pub(super) first: Option<[Tag; 2]>,
    pub(super) count: usize,
}

const SHARDS: usize = 256;
const CHUNK: usize = 256;

impl Fingerprints {
    /// Adds a value. Now and then it looks for [`Repeats::first`], so that a short cycle of values,
    /// which compresses to nothing, cannot fill the memory.
    #[inline]
    pub(super) fn add(&mut self, digest: Digest, tag: Tag) -> Option<[Tag; 2]> {
        let [shard, hash @ .., _, _, _, _, _] = (u128::from(digest.0[0]) << 64 | u128::from(digest.0[1])).to_le_bytes();
        let narrow = |[low @ .., _, _]: [u8; 8]| low;
        let entry = Entry { hash, tag: [narrow(tag.0.to_le_bytes()), narrow(tag.1.to_le_bytes())] };
        if self.shards.is_empty() {
            self.shards.resize_with(SHARDS, Vec::new);
        }
        let chunks = &mut self.shards[usize::from(shard)];
        match chunks.last_mut() {
            Some(chunk) if chunk.len() < CHUNK => chunk.push(entry),
            last => {
                let mut chunk = Vec::with_capacity(if last.is_some() { CHUNK } else { 0 });
                chunk.push(entry);
                chunks.push(chunk);
            }
        }
        self.len += 1;
        matches!(self.len, 0x1_0000 | 0x10_0000 | 0x100_0000).then(|| self.repeats().first).flatten()
    }

    pub(super) fn repeats(&self) -> Repeats {
        let mut repeats = Repeats::default();
        let mut slots: Vec<Option<&Entry>> = Vec::new();
        for chunks in self.shards.iter().filter(|chunks| !chunks.is_empty()) {
            let mask = (chunks.iter().map(Vec::len).sum::<usize>() * 2).next_power_of_two() - 1;
            slots.clear();
            slots.resize(mask + 1, None);
            for entry in chunks.iter().flatten() {
                let [home @ .., _, _] = entry.hash;
                let mut slot = u64::from_le_bytes(home) as usize & mask;
                while slots[slot].is_some_and(|earlier| earlier.hash != entry.hash) {
                    slot = (slot + 1) & mask;
                }
                match slots[slot] {
                    Some(earlier) => repeats.note(earlier.tag(), entry.tag()),
                    None => slots[slot] = Some(entry),
                }
            }
        }
        repeats
    }
}

impl Entry {
    fn tag(&self) -> Tag {
        let widen = |[a, b, c, d, e, f]: [u8; 6]| u64::from_le_bytes([a, b, c, d, e, f, 0, 0]);
        (widen(self.tag[0]), widen(self.tag[1]))
    }
}

impl Repeats {
    fn note(&mut self, earlier: Tag, later: Tag) {
        self.count += 1;
        if self.first.is_none_or(|[_, second]| later < second) {
            self.first = Some([earlier, later]);
        }
    }
}
