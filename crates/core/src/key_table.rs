use std::hash::BuildHasher;

use foldhash::quality::RandomState;

/// A map from names to values, built once and searched very often. It keeps its order.
///
/// A name is known by its length and its first and last eight bytes. Up to sixteen bytes that is
/// all of it, so most searches hash two words and call no `memcmp`.
#[derive(Clone, Debug)]
pub(crate) struct KeyTable<V> {
    /// A bit for each name's length. It turns most strangers away before their bytes are read.
    lengths: u64,
    /// A name's first slot is the top bits of the sum of its ends times these.
    factors: [u64; 2],
    shift: u32,
    /// Indexes into `entries`. A search goes up from its first slot to a free one, or to the end.
    slots: Vec<u32>,
    entries: Vec<Entry<V>>,
    names: String,
    /// Set once names crowd together. Then the factors are random, and long names are hashed whole.
    thorough: Option<RandomState>,
}

const FREE: u32 = u32::MAX;

#[derive(Clone, Debug)]
struct Entry<V> {
    ends: Ends,
    start: u32,
    len: u32,
    value: V,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Ends(u64, u64);

/// The longest name that its ends and length determine.
const COVERED: usize = 16;

impl<V> Default for KeyTable<V> {
    fn default() -> Self {
        Self {
            lengths: 0,
            factors: [0x9E37_79B9_7F4A_7C15, 0xC2B2_AE3D_27D4_EB4F],
            shift: 0,
            slots: Vec::new(),
            entries: Vec::new(),
            names: String::new(),
            thorough: None,
        }
    }
}

impl<V> KeyTable<V> {
    const LONGEST_PROBE: usize = 16;
    /// Each further slot that a search visits is a branch mispredicted, so most are left free.
    const SLOTS_PER_NAME: usize = 6;

    pub(crate) fn len(&self) -> usize {
        self.entries.len()
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = (&str, &V)> {
        self.entries.iter().map(|entry| (self.name(entry), &entry.value))
    }

    #[inline]
    fn name(&self, entry: &Entry<V>) -> &str {
        &self.names[entry.start as usize..][..entry.len as usize]
    }

    #[inline(always)]
    pub(crate) fn get(&self, name: &[u8]) -> Option<&V> {
        if self.lengths >> (name.len() % 64) & 1 == 0 {
            return None;
        }
        self.probe(name, self.ends(name)).ok().map(|(_, entry)| &entry.value)
    }

    #[inline(always)]
    fn ends(&self, name: &[u8]) -> Ends {
        if let (Some(first), Some(last)) = (name.first_chunk(), name.last_chunk()) {
            if name.len() > COVERED
                && let Some(state) = &self.thorough
            {
                return Ends(hash_whole(state, name), 0);
            }
            Ends(u64::from_le_bytes(*first), u64::from_le_bytes(*last))
        } else if let (Some(first), Some(last)) = (name.first_chunk(), name.last_chunk()) {
            Ends(u32::from_le_bytes(*first).into(), u32::from_le_bytes(*last).into())
        } else if let (Some(&first), Some(&last)) = (name.first(), name.last()) {
            Ends(u64::from(first) << 8 | u64::from(last), name[name.len() / 2].into())
        } else {
            Ends(0, 0)
        }
    }

    /// Finds the name's entry and its index, or else the slot where it would go.
    #[inline(always)]
    fn probe(&self, name: &[u8], ends: Ends) -> Result<(usize, &Entry<V>), usize> {
        let mut slot = self.home(ends);
        loop {
            let index = *self.slots.get(slot).ok_or(slot)? as usize;
            let entry = self.entries.get(index).ok_or(slot)?;
            if entry.ends == ends
                && entry.len as usize == name.len()
                && (name.len() <= COVERED || starts_with(&self.names.as_bytes()[entry.start as usize..], name))
            {
                return Ok((index, entry));
            }
            slot += 1;
        }
    }

    #[inline(always)]
    fn home(&self, ends: Ends) -> usize {
        (ends.0.wrapping_mul(self.factors[0]).wrapping_add(ends.1.wrapping_mul(self.factors[1])) >> self.shift) as usize
    }

    /// Makes room for this many more names.
    pub(crate) fn reserve(&mut self, more: usize) {
        let wanted = (self.entries.len() + more) * Self::SLOTS_PER_NAME;
        if wanted > self.slots.len() {
            self.entries.reserve(more);
            self.names.reserve(more * 12);
            self.shift = u64::BITS - wanted.next_power_of_two().ilog2();
            self.rebuild();
        }
    }

    /// The name's value, which `new` makes if the name is new.
    pub(crate) fn entry(&mut self, name: &str, new: impl FnOnce() -> V) -> &mut V {
        self.reserve(1);
        let ends = self.ends(name.as_bytes());
        let index = self.probe(name.as_bytes(), ends).map(|(index, _)| index).unwrap_or_else(|slot| {
            let index = self.entries.len();
            self.lengths |= 1 << (name.len() % 64);
            self.entries.push(Entry { ends, start: self.names.len() as u32, len: name.len() as u32, value: new() });
            self.names.push_str(name);
            self.occupy(slot, index);
            if slot - self.home(ends) > Self::LONGEST_PROBE && self.thorough.is_none() {
                self.become_thorough();
            }
            index
        });
        &mut self.entries[index].value
    }

    fn occupy(&mut self, slot: usize, index: usize) {
        match self.slots.get_mut(slot) {
            Some(slot) => *slot = index as u32,
            None => self.slots.push(index as u32),
        }
    }

    #[cold]
    fn become_thorough(&mut self) {
        let state = RandomState::default();
        (self.factors, self.thorough) = ([0, 1].map(|half| state.hash_one(half) | 1), Some(state));
        for index in 0..self.entries.len() {
            self.entries[index].ends = self.ends(self.name(&self.entries[index]).as_bytes());
        }
        self.rebuild();
    }

    fn rebuild(&mut self) {
        self.slots.clear();
        self.slots.resize(1 << (u64::BITS - self.shift), FREE);
        for index in 0..self.entries.len() {
            let home = self.home(self.entries[index].ends);
            self.occupy(home + self.slots[home..].iter().take_while(|&&slot| slot != FREE).count(), index);
        }
    }
}

#[cold]
#[inline(never)]
fn hash_whole(state: &RandomState, name: &[u8]) -> u64 {
    state.hash_one(name)
}

/// Up to 32 bytes, two overlapping comparisons are quicker than the call to `memcmp`.
#[inline(always)]
fn starts_with(names: &[u8], name: &[u8]) -> bool {
    let Some(own) = names.get(..name.len()) else { return false };
    if name.len() > 2 * COVERED {
        return own == name;
    }
    own.first_chunk::<COVERED>() == name.first_chunk() && own.last_chunk::<COVERED>() == name.last_chunk()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_exactly_its_names_even_when_their_ends_are_alike() {
        let alike = (0..500).map(|number| format!("the same start {number:04} and the same end"));
        let names: Vec<_> = (0..20).map(|len| "a".repeat(len)).chain(alike).collect();
        let mut table = KeyTable::default();
        for (index, name) in names.iter().enumerate().step_by(2) {
            table.entry(name, || index);
        }
        assert!(table.thorough.is_some());
        for (index, name) in names.iter().enumerate() {
            assert_eq!(table.get(name.as_bytes()), (index % 2 == 0).then_some(&index), "{name}");
        }
    }
}
