//! Shows that most objects have no repeated key, at a few instructions per key.

use std::ops::Range;

use crate::document::{Tape, Token};

/// Hash tables of keys: one for each of the first few depths, and one for all that are deeper.
///
/// A slot that was last written before an object opened is free for that object, so no table is
/// ever cleared. If the table cannot show that an object's keys all differ, the object is a
/// *suspect*, and gets an exact check after the scan. So a poor hash costs time, but misses no duplicate.
pub(super) struct KeyFilter {
    /// For each slot, `base` plus the token index of the key that was last put there.
    stamps: [[u32; SLOTS]; TABLES],
    /// Grows with each document, which outdates the stamps without clearing them.
    base: u32,
    next_base: u32,
    suspects: Vec<u32>,
}

const SLOT_BITS: u32 = 9;
const SLOTS: usize = 1 << SLOT_BITS;
const TABLES: usize = 8;
const LONGEST_PROBE: usize = 8;

impl Default for KeyFilter {
    fn default() -> Self {
        Self { stamps: [[0; SLOTS]; TABLES], base: 0, next_base: 0, suspects: Vec::new() }
    }
}

impl KeyFilter {
    /// Starts on a text of this length, which bounds its number of tokens.
    #[inline]
    pub(super) fn start(&mut self, text_len: usize) {
        let tokens = text_len as u32;
        if self.next_base.checked_add(tokens).is_none() {
            self.stamps.as_flattened_mut().fill(0);
            self.next_base = 0;
        }
        self.base = self.next_base;
        self.next_base += tokens;
        self.suspects.clear();
    }

    /// Notes the key at token `key` of the object at token `object`, which is `depth` levels down.
    /// `range` is the key's place in `text`. It includes the opening quote, so it is never empty.
    #[inline(always)]
    pub(super) fn note(&mut self, text: &[u8], tape: &Tape, range: Range<usize>, [key, object, depth]: [usize; 3]) {
        let len = range.end - range.start;
        // The key's last eight bytes, or all of it if it is shorter.
        let ending = match text[..range.end].last_chunk() {
            Some(word) => u64::from_le_bytes(*word) >> (8 * 8_usize.saturating_sub(len)),
            None => short_ending(&text[range]),
        };
        // Depth is mixed in for the last table, as nested objects often share their keys' names.
        let hash = ending.wrapping_add((len * 8 + depth) as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let (table, home) = (depth.wrapping_sub(1).min(TABLES - 1), (hash >> (64 - SLOT_BITS)) as usize);
        let stamp = &mut self.stamps[table][home];
        if *stamp <= self.base + object as u32 {
            *stamp = self.base + key as u32;
        } else {
            self.probe(text, &tape.tokens, table, home, key, object);
        }
    }

    /// Finds `key` a free slot when its `home` slot is taken. If it meets an equal key or finds no
    /// slot, the object becomes a suspect.
    #[cold]
    #[inline(never)]
    fn probe(&mut self, text: &[u8], tokens: &[Token], table: usize, home: usize, key: usize, object: usize) {
        // In the last table, a nested object's key may have replaced one of this object's.
        if table < TABLES - 1 && self.suspects.last() != Some(&(object as u32)) {
            let name = |key: usize| &text[tokens[key].start as usize..][..tokens[key].len as usize];
            for slot in home..home + LONGEST_PROBE {
                let stamp = &mut self.stamps[table][slot % SLOTS];
                if *stamp <= self.base + object as u32 {
                    *stamp = self.base + key as u32;
                    return;
                }
                if name((*stamp - self.base) as usize) == name(key) {
                    break;
                }
            }
        }
        self.suspect(object);
    }

    #[cold]
    pub(super) fn suspect(&mut self, object: usize) {
        if self.suspects.last() != Some(&(object as u32)) {
            self.suspects.push(object as u32);
        }
    }

    pub(super) fn retain_suspects(&mut self, mut is_kept: impl FnMut(usize) -> bool) {
        self.suspects.retain(|&object| is_kept(object as usize));
    }

    /// The objects that may have a repeated key, each once, in order.
    #[inline]
    pub(super) fn suspects(&mut self) -> &[u32] {
        if self.suspects.len() > 1 {
            self.suspects.sort_unstable();
            self.suspects.dedup();
        }
        &self.suspects
    }
}

/// The bytes of a key that ends too near the start of the text for eight to be loaded at once.
#[cold]
fn short_ending(key: &[u8]) -> u64 {
    key.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
}
