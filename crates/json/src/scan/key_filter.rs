//! Clears most objects of having repeated keys, at a few instructions per key.

/// Remembers, for each slot that a key can hash to, the last key that went there.
///
/// If a slot was last written before an object opened, no earlier key of that object has it. Else
/// the object is a suspect, and gets an exact check after the scan. So a poor hash costs time, but
/// never a missed duplicate.
pub(super) struct KeyFilter {
    /// `base` plus a key's token index.
    stamps: Box<[u32; SLOTS]>,
    /// Grows with each document, which outdates the stamps without clearing them.
    base: u32,
    next_base: u32,
    suspects: Vec<u32>,
}

const SLOT_BITS: u32 = 11;
const SLOTS: usize = 1 << SLOT_BITS;

impl Default for KeyFilter {
    fn default() -> Self {
        Self { stamps: Box::new([0; SLOTS]), base: 0, next_base: 0, suspects: Vec::new() }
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

    /// Notes a key, given with its quotes, of the object at token `object`.
    #[inline(always)]
    pub(super) fn note(&mut self, quoted: &[u8], token: usize, object: usize, depth: usize) {
        let len = quoted.len();
        let sample = u32::from_le_bytes([len as u8, quoted[1], quoted[len / 2], quoted[len - 2]]);
        // Depth is mixed in because nested objects often share their keys' names.
        let hash = sample.wrapping_add((depth as u32) << 5).wrapping_mul(0x9E37_79B1);
        let stamp = &mut self.stamps[(hash >> (32 - SLOT_BITS)) as usize];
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
