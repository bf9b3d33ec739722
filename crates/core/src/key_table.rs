use std::hash::BuildHasher;

use foldhash::quality::RandomState;

/// A map from names to values, built once and searched very often. It keeps its order.
///
/// A name is known by its length and its first and last sixteen bytes. That is all of most names,
/// so a search hashes two words and calls no `memcmp`.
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

/// Further values for the names of a [`KeyTable`], each in the name's own slot. That takes more room,
/// and spares a search one step.
#[derive(Clone)]
pub(crate) struct Spread<V>(Box<[Entry<V>]>);

const FREE: u32 = u32::MAX;

#[derive(Clone, Debug, Default)]
struct Entry<V> {
    ends: Ends,
    /// The second word from each end, or zeros in a short name.
    inner: Ends,
    start: u32,
    len: u32,
    value: V,
}

/// The first and the last word of a name. They overlap in a short one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct Ends(u64, u64);

/// The longest name that its ends and length determine.
const COVERED: usize = 16;

impl Ends {
    #[inline(always)]
    fn of(name: &[u8]) -> Self {
        if let (Some(first), Some(last)) = (name.first_chunk(), name.last_chunk()) {
            Self(u64::from_le_bytes(*first), u64::from_le_bytes(*last))
        } else if let (Some(first), Some(last)) = (name.first_chunk(), name.last_chunk()) {
            Self(u32::from_le_bytes(*first).into(), u32::from_le_bytes(*last).into())
        } else if let (Some(&first), Some(&last)) = (name.first(), name.last()) {
            Self(u64::from(first) << 8 | u64::from(last), name[name.len() / 2].into())
        } else {
            Self(0, 0)
        }
    }

    #[inline(always)]
    fn inner(name: &[u8]) -> Self {
        match (name.first_chunk::<COVERED>(), name.last_chunk::<COVERED>()) {
            (Some(head), Some(tail)) => Self(Self::of(head).1, Self::of(tail).0),
            _ => Self(0, 0),
        }
    }

    #[inline(always)]
    fn hash(self, factors: [u64; 2]) -> u64 {
        self.0.wrapping_mul(factors[0]).wrapping_add(self.1.wrapping_mul(factors[1]))
    }
}

const FACTORS: [u64; 2] = [0x9E37_79B9_7F4A_7C15, 0xC2B2_AE3D_27D4_EB4F];

/// A hash that reads only the ends of a text. Its top bits are the good ones, and input can be built to collide.
#[inline(always)]
pub(crate) fn quick_hash(text: &[u8]) -> u64 {
    let Ends(first, last) = Ends::of(text);
    Ends(first, last.wrapping_add(text.len() as u64)).hash(FACTORS)
}

impl<V> Default for KeyTable<V> {
    fn default() -> Self {
        Self {
            lengths: 0,
            factors: FACTORS,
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
    const SLOTS_PER_NAME: usize = 4;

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
    fn name<W>(&self, entry: &Entry<W>) -> &str {
        &self.names[entry.start as usize..][..entry.len as usize]
    }

    #[inline(always)]
    pub(crate) fn get(&self, name: &[u8]) -> Option<&V> {
        self.find(name, move |slot| self.entry_in(slot))
    }

    /// A name's value in what this table has [`spread`](Self::spread).
    #[inline(always)]
    pub(crate) fn get_in<'a, W>(&self, spread: &'a Spread<W>, name: &[u8]) -> Option<&'a W> {
        self.find(name, move |slot| spread.0.get(slot))
    }

    pub(crate) fn spread<W: Default>(&self, mut value: impl FnMut(&str, &V) -> W) -> Spread<W> {
        let copy = |slot| match self.entry_in(slot) {
            Some(entry @ &Entry { ends, inner, start, len, .. }) => {
                Entry { ends, inner, start, len, value: value(self.name(entry), &entry.value) }
            }
            None => Entry { len: FREE, ..Entry::default() },
        };
        Spread((0..self.slots.len()).map(copy).collect())
    }

    #[inline(always)]
    fn entry_in(&self, slot: usize) -> Option<&Entry<V>> {
        self.entries.get(*self.slots.get(slot)? as usize)
    }

    /// Most searches end at their first slot, and pay for no loop.
    #[inline(always)]
    fn find<'a, W>(&self, name: &[u8], entry_in: impl Fn(usize) -> Option<&'a Entry<W>>) -> Option<&'a W> {
        if self.lengths >> (name.len() % 64) & 1 == 0 {
            return None;
        }
        let ends = Ends::of(name);
        let slot = (ends.hash(self.factors) >> self.shift) as usize;
        if let Some(entry) = entry_in(slot).filter(|entry| self.is_for(entry, name, ends)) {
            return Some(&entry.value);
        }
        self.probe(name, ends, entry_in).ok().map(|(_, entry)| &entry.value)
    }

    /// Finds the name's slot and entry, or else the slot where it would go.
    #[inline(always)]
    fn probe<'a, W>(
        &self,
        name: &[u8],
        ends: Ends,
        entry_in: impl Fn(usize) -> Option<&'a Entry<W>>,
    ) -> Result<(usize, &'a Entry<W>), usize> {
        let mut slot = self.home(name, ends);
        while let Some(entry) = entry_in(slot).filter(|entry| entry.len != FREE) {
            if self.is_for(entry, name, ends) {
                return Ok((slot, entry));
            }
            slot += 1;
        }
        Err(slot)
    }

    #[inline(always)]
    fn is_for<W>(&self, entry: &Entry<W>, name: &[u8], ends: Ends) -> bool {
        entry.len as usize == name.len()
            && entry.ends == ends
            && (name.len() <= COVERED
                || entry.inner == Ends::inner(name) && (name.len() <= 2 * COVERED || self.spells(entry, name)))
    }

    #[inline(never)]
    fn spells<W>(&self, entry: &Entry<W>, name: &[u8]) -> bool {
        self.names.as_bytes()[entry.start as usize..].starts_with(name)
    }

    #[inline(always)]
    fn home(&self, name: &[u8], ends: Ends) -> usize {
        let hash = match &self.thorough {
            Some(state) if name.len() > COVERED => hash_whole(state, name),
            _ => ends.hash(self.factors),
        };
        (hash >> self.shift) as usize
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
        let (bytes, ends) = (name.as_bytes(), Ends::of(name.as_bytes()));
        let found = self.probe(bytes, ends, |slot| self.entry_in(slot)).map(|(slot, _)| self.slots[slot] as usize);
        let index = found.unwrap_or_else(|slot| {
            let (index, start, len) = (self.entries.len(), self.names.len() as u32, name.len() as u32);
            self.lengths |= 1 << (name.len() % 64);
            self.entries.push(Entry { ends, inner: Ends::inner(bytes), start, len, value: new() });
            self.names.push_str(name);
            self.occupy(slot, index);
            if slot - self.home(bytes, ends) > Self::LONGEST_PROBE && self.thorough.is_none() {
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
        self.rebuild();
    }

    fn rebuild(&mut self) {
        self.slots.clear();
        self.slots.resize(1 << (u64::BITS - self.shift), FREE);
        for index in 0..self.entries.len() {
            let entry = &self.entries[index];
            let home = self.home(self.name(entry).as_bytes(), entry.ends);
            self.occupy(home + self.slots[home..].iter().take_while(|&&slot| slot != FREE).count(), index);
        }
    }
}

#[cold]
#[inline(never)]
fn hash_whole(state: &RandomState, name: &[u8]) -> u64 {
    state.hash_one(name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_of_a_name_counts() {
        for len in 1..70 {
            let mut table = KeyTable::default();
            table.entry(&"a".repeat(len), || ());
            for place in 0..len {
                let mut other = vec![b'a'; len];
                other[place] = b'b';
                assert_eq!(table.get(&other), None, "byte {place} of {len}");
            }
        }
    }

    #[test]
    fn finds_exactly_its_names_even_when_their_ends_are_alike() {
        let alike = (0..500).map(|number| format!("the same start {number:04} and the same end"));
        let names: Vec<_> = (0..70).map(|len| "a".repeat(len)).chain(alike).collect();
        let mut table = KeyTable::default();
        for (index, name) in names.iter().enumerate().step_by(2) {
            table.entry(name, || index);
        }
        assert!(table.thorough.is_some());
        let spread = table.spread(|_, &index| index);
        for (index, name) in names.iter().enumerate() {
            assert_eq!(table.get_in(&spread, name.as_bytes()), table.get(name.as_bytes()));
            assert_eq!(table.get(name.as_bytes()), (index % 2 == 0).then_some(&index), "{name}");
        }
    }
}
