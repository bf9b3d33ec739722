//! Working memory, kept per thread so that a warm evaluation allocates nothing.

use std::cell::Cell;

use foldhash::{HashMap, HashSet};

use crate::schema_id::SchemaId;

#[derive(Default)]
pub(super) struct Scratch {
    pub(super) known: Known,
    /// Each item's hash and position, in one word, for `uniqueItems`.
    pub(super) hashes: Vec<u64>,
    /// Stacks for `unevaluated*`. Each use pushes above what it finds, and pops it again.
    pub(super) schemas: Vec<SchemaId>,
    pub(super) rules: Vec<usize>,
}

/// What is known of values, by their addresses.
#[derive(Default)]
pub(super) struct Known {
    /// Costly verdicts, by plan.
    verdicts: HashMap<(u32, usize), bool>,
    /// The names that dependencies look up and that a large object has.
    pub(super) members: HashSet<(u32, usize)>,
    /// The objects that have been searched for those names.
    pub(super) searched: HashSet<usize>,
}

impl Known {
    fn capacity(&self) -> usize {
        self.verdicts.capacity().max(self.members.capacity()).max(self.searched.capacity())
    }

    pub(super) fn clear(&mut self) {
        self.verdicts.clear();
        self.members.clear();
        self.searched.clear();
    }
}

thread_local! {
    static SPARE: Cell<Option<Box<Scratch>>> = const { Cell::new(None) };
}

/// Scratch that is fetched at first use, since most evaluations need none.
#[derive(Default)]
pub(super) struct LazyScratch(Option<Box<Scratch>>);

impl LazyScratch {
    #[inline]
    pub(super) fn get(&mut self) -> &mut Scratch {
        self.0.get_or_insert_with(|| SPARE.try_with(Cell::take).ok().flatten().unwrap_or_default())
    }

    #[inline]
    pub(super) fn verdict(&self, key: (u32, usize)) -> Option<bool> {
        #[inline(never)]
        fn look_up(scratch: &Scratch, key: (u32, usize)) -> Option<bool> {
            scratch.known.verdicts.get(&key).copied()
        }
        look_up(self.0.as_deref()?, key)
    }

    #[inline(never)]
    pub(super) fn remember(&mut self, key: (u32, usize), verdict: bool) {
        self.get().known.verdicts.insert(key, verdict);
    }
}

impl Drop for LazyScratch {
    #[inline]
    fn drop(&mut self) {
        if let Some(scratch) = self.0.take() {
            give_back(scratch);
        }
    }
}

fn give_back(mut scratch: Box<Scratch>) {
    /// One huge document must not pin its memory to the thread.
    const KEPT_ENTRIES: usize = 1 << 16;
    if scratch.known.capacity().max(scratch.hashes.capacity()) <= KEPT_ENTRIES {
        scratch.known.clear();
        scratch.schemas.clear();
        scratch.rules.clear();
        // On a thread that is ending, the scratch is simply dropped.
        let _ = SPARE.try_with(|spare| spare.set(Some(scratch)));
    }
}
