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
    stamps: [u32; SLOTS * TABLES],
    /// Grows with each document, which outdates the stamps without clearing them.
    base: u32,
    next_base: u32,
    suspects: Vec<u32>,
}

/// The object whose keys are being noted.
#[derive(Clone, Copy)]
pub(super) struct Object {
    /// Its keys' stamps are greater than this, and older stamps are not.
    stamp: u32,
    /// The slot in its table for a hash of zero.
    origin: usize,
}

const SLOT_BITS: u32 = 9;
const SLOTS: usize = 1 << SLOT_BITS;
const TABLES: usize = 8;
const LONGEST_PROBE: usize = 8;

impl Default for KeyFilter {
    fn default() -> Self {
        Self { stamps: [0; SLOTS * TABLES], base: 0, next_base: 0, suspects: Vec::new() }
    }
}

impl KeyFilter {
    /// Starts on a text of this length, which bounds its number of tokens.
    #[inline]
    pub(super) fn start(&mut self, text_len: usize) {
        let tokens = text_len as u32;
        if self.next_base.checked_add(tokens).is_none() {
            self.stamps.fill(0);
            self.next_base = 0;
        }
        self.base = self.next_base;
        self.next_base += tokens;
        self.suspects.clear();
    }

    /// Prepares to note keys of the object at this token, which is `depth` levels down.
    #[inline(always)]
    pub(super) fn object(&self, token: usize, depth: usize) -> Object {
        // Depth is mixed in for the last table, as nested objects often share their keys' names.
        let origin = depth.wrapping_sub(1).min(TABLES - 1) * SLOTS + depth % SLOTS;
        Object { stamp: self.base + token as u32, origin }
    }

    /// Notes the key at token `key`. `quotes` is its place in `text`, with the opening quote only.
    #[inline(always)]
    pub(super) fn note(&mut self, text: &[u8], tape: &Tape, object: Object, key: usize, quotes: Range<usize>) {
        let home = object.origin ^ hash(text, quotes);
        if self.stamps[home] <= object.stamp {
            self.stamps[home] = self.base + key as u32;
        } else {
            self.probe(text, tape, home, key as u32, object.stamp);
        }
    }

    /// Finds `key` a free slot when its `home` slot is taken. If it meets an equal key or finds no
    /// slot, the object becomes a suspect.
    #[cold]
    #[inline(never)]
    fn probe(&mut self, text: &[u8], tape: &Tape, home: usize, key: u32, object_stamp: u32) {
        let object = object_stamp - self.base;
        // In the last table, a nested object's key may have replaced one of this object's.
        if home / SLOTS < TABLES - 1 && self.suspects.last() != Some(&object) {
            let name = |key: u32| {
                let Token { start, len, .. } = tape.tokens[key as usize];
                &text[start as usize..][..len as usize]
            };
            for step in 0..LONGEST_PROBE {
                let stamp = &mut self.stamps[home ^ step];
                if *stamp <= object_stamp {
                    *stamp = self.base + key;
                    return;
                }
                if name(*stamp - self.base) == name(key) {
                    break;
                }
            }
        }
        self.suspect(object as usize);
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

/// A slot for the key at this place, from its length and its last eight bytes.
#[inline(always)]
fn hash(text: &[u8], key: Range<usize>) -> usize {
    /// One for each length. That of a short key ends in zeros, which shift out the bytes after the key.
    static FACTORS: [u64; 256] = {
        let (mut factors, mut factor) = ([0; 256], 1_u64);
        let mut len = 1;
        while len < factors.len() {
            factor = factor.wrapping_mul(0x9E37_79B9_7F4A_7C15);
            factors[len] = factor << (8 * 8_usize.saturating_sub(len));
            len += 1;
        }
        factors
    };
    let end = key.end.max(key.start + 8);
    let word = match text.get(..end).and_then(<[u8]>::last_chunk) {
        Some(word) => u64::from_le_bytes(*word),
        None => short_word(&text[key.clone()]),
    };
    (word.wrapping_mul(FACTORS[(key.end - key.start) % FACTORS.len()]) >> (64 - SLOT_BITS)) as usize
}

/// The bytes of a key that starts too near the end of the text for eight to be loaded at once.
#[cold]
fn short_word(key: &[u8]) -> u64 {
    key.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
}
