use std::hash::BuildHasher;

use foldhash::fast::RandomState;

/// A map from names to values, built once and searched very often. It keeps its order.
///
/// A name is known by its length and its first and last eight bytes. Up to sixteen bytes that is
/// all of it, so most searches hash two words and call no `memcmp`.
#[derive(Clone, Debug)]
pub(crate) struct KeyTable<V> {
    /// A bit for each name's length. It turns most strangers away before their bytes are read.
    lengths: u64,
    /// Open addressing: an index into `entries` plus one, or zero for a free slot.
    slots: Vec<u32>,
    entries: Vec<Entry<V>>,
    names: String,
    /// Set once names crowd together under the quick hash. Then all their bytes are hashed.
    thorough: Option<RandomState>,
}

#[derive(Clone, Debug)]
struct Entry<V> {
    ends: Ends,
    start: u32,
    len: u32,
    value: V,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Ends(u64, u64);

impl Ends {
    /// The longest name that its ends and length determine.
    const COVER: usize = 16;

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
}

impl<V> Default for KeyTable<V> {
    fn default() -> Self {
        Self { lengths: 0, slots: Vec::new(), entries: Vec::new(), names: String::new(), thorough: None }
    }
}

impl<V> KeyTable<V> {
    const LONGEST_PROBE: usize = 16;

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
        self.probe(name, Ends::of(name)).ok().map(|index| &self.entries[index].value)
    }

    /// Finds the name's entry, or else the free slot where it would go.
    #[inline(always)]
    fn probe(&self, name: &[u8], ends: Ends) -> Result<usize, usize> {
        let mut slot = self.home(name, ends);
        loop {
            let index = (self.slots[slot] as usize).checked_sub(1).ok_or(slot)?;
            let entry = &self.entries[index];
            if entry.ends == ends
                && entry.len as usize == name.len()
                && (name.len() <= Ends::COVER || self.name(entry).as_bytes() == name)
            {
                return Ok(index);
            }
            slot = (slot + 1) & (self.slots.len() - 1);
        }
    }

    #[inline(always)]
    fn home(&self, name: &[u8], ends: Ends) -> usize {
        let hash = match &self.thorough {
            None => {
                let product = u128::from(ends.0 ^ 0x9E37_79B9_7F4A_7C15) * u128::from(ends.1 ^ 0xC2B2_AE3D_27D4_EB4F);
                ((product >> 64) as u64 ^ product as u64).wrapping_add(name.len() as u64)
            }
            Some(state) => hash_thoroughly(state, name),
        };
        hash as usize & (self.slots.len() - 1)
    }

    /// Makes room for this many more names.
    pub(crate) fn reserve(&mut self, more: usize) {
        let wanted = (self.entries.len() + more) * 3;
        if wanted > self.slots.len() {
            self.entries.reserve(more);
            self.names.reserve(more * 12);
            self.rebuild(wanted.next_power_of_two());
        }
    }

    /// The name's value, which `new` makes if the name is new.
    pub(crate) fn entry(&mut self, name: &str, new: impl FnOnce() -> V) -> &mut V {
        self.reserve(1);
        let ends = Ends::of(name.as_bytes());
        let index = self.probe(name.as_bytes(), ends).unwrap_or_else(|slot| {
            self.lengths |= 1 << (name.len() % 64);
            self.entries.push(Entry { ends, start: self.names.len() as u32, len: name.len() as u32, value: new() });
            self.names.push_str(name);
            self.slots[slot] = self.entries.len() as u32;
            let distance = slot.wrapping_sub(self.home(name.as_bytes(), ends)) & (self.slots.len() - 1);
            if distance > Self::LONGEST_PROBE && self.thorough.is_none() {
                self.thorough = Some(RandomState::default());
                self.rebuild(self.slots.len());
            }
            self.entries.len() - 1
        });
        &mut self.entries[index].value
    }

    fn rebuild(&mut self, slots: usize) {
        self.slots.clear();
        self.slots.resize(slots, 0);
        for (index, entry) in self.entries.iter().enumerate() {
            if let Err(slot) = self.probe(self.name(entry).as_bytes(), entry.ends) {
                self.slots[slot] = index as u32 + 1;
            }
        }
    }
}

#[inline(never)]
fn hash_thoroughly(state: &RandomState, name: &[u8]) -> u64 {
    state.hash_one(name)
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
