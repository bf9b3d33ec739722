//! Clears most objects of having repeated keys, at a few instructions per key.

use std::ops::Range;

/// Remembers, for each slot that a key can hash to, the last key that went there.
///
/// If a slot was last written before an object opened, no earlier key of that object has it. Else
/// the object is a suspect, and gets an exact check after the scan. So a poor hash costs time, but
/// never a missed duplicate.
pub(super) struct KeyFilter {
    /// `base` plus a key's token index.
    stamps: [u32; SLOTS],
    /// Grows with each document, which outdates the stamps without clearing them.
    base: u32,
    next_base: u32,
    suspects: Vec<u32>,
}

const SLOT_BITS: u32 = 11;
const SLOTS: usize = 1 << SLOT_BITS;

impl Default for KeyFilter {
    fn default() -> Self {
        Self { stamps: [0; SLOTS], base: 0, next_base: 0, suspects: Vec::new() }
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

    /// Notes a key of the object at token `object`. Its range has its opening quote, so is never empty.
    #[inline(always)]
    pub(super) fn note(&mut self, text: &[u8], key: Range<usize>, token: usize, object: usize, depth: usize) {
        let len = key.end - key.start;
        // The word that ends with the key, less any bytes before the key.
        let ending = match text[..key.end].last_chunk() {
            Some(word) => u64::from_le_bytes(*word) >> (64 - 8 * len.min(8)),
            None => short_ending(&text[key.clone()]),
        };
        // Depth is mixed in because nested objects often share their keys' names.
        let rest = usize::from(text[key.start + len / 4]) + ((len + (depth << 3)) << 3);
        let hash = ending.wrapping_add((rest as u64) << 12).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let stamp = &mut self.stamps[(hash >> (64 - SLOT_BITS)) as usize];
        if std::mem::replace(stamp, self.base + token as u32) > self.base + object as u32 {
            self.suspect(object);
        }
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

/// For a key that ends within the text's first word.
#[cold]
fn short_ending(key: &[u8]) -> u64 {
    key.iter().rev().fold(0, |word, &byte| word << 8 | u64::from(byte))
}
