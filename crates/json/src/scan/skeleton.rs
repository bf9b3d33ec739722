//! A text without its whitespace, the insides of its strings and the tails of its numbers and literals.
//!
//! ```text
//! text      {"name": "a\tb", "sizes": [10, null]}
//! skeleton  {"    ": " \  ", "     ": [1 , n   ]}
//! ```
//!
//! It is made from blocks of 64 bytes, with no branch for each token. The grammar then walks it, and never
//! waits for a search to tell where the next token starts. No rule is checked here: whatever is wrong with a
//! text shows in its skeleton, or in a scalar that the grammar reads from the text.

use super::scalar::{is_whitespace, peek};
use super::vector::Vectors;
use super::view::View;

/// The bytes that are classified at once: one for each bit of a `u64`.
pub(super) const BLOCK: usize = 64;

/// How much of a skeleton is held at a time. It is a power of two, and stays in the first-level cache.
const CAPACITY: usize = 1024;

/// More bytes than the grammar reads between two calls of [`View::prepare`].
const LOOKAHEAD: usize = 8;

/// With room to look ahead from any cursor.
const SIZE: usize = CAPACITY + 2 * LOOKAHEAD;

/// The instructions that make a skeleton.
pub(super) trait Blocks: Copy {
    type Block: Copy;

    fn load(self, bytes: &[u8; BLOCK]) -> Self::Block;

    /// A text that is shorter than a block, and spaces after it.
    fn load_short(self, text: &[u8]) -> Self::Block;

    fn classify(self, block: Self::Block) -> Classes;

    /// Sets each bit to the parity of the bits up to and including it.
    fn running_parity(self, bits: u64) -> u64;

    /// Writes the `kept` bytes of the block at `offset`, and their offsets. What follows them means nothing.
    fn compress(self, block: Self::Block, kept: u64, offset: u32, bytes: &mut [u8; BLOCK], offsets: &mut [u32; BLOCK]);
}

/// The bytes of a block that are in each class, the first byte in the lowest bit.
pub(super) struct Classes {
    pub(super) quotes: u64,
    pub(super) backslashes: u64,
    pub(super) controls: u64,
    pub(super) whitespace: u64,
    /// Brackets, commas and colons. It does no harm to count control characters too.
    pub(super) punctuation: u64,
    /// Only whether this is zero counts.
    pub(super) not_ascii: u64,
}

/// Each whitespace byte, at the index of its low four bits.
pub(super) const WHITESPACE: [u8; 16] = *b" \0\0\0\0\0\0\0\0\t\n\0\0\r\0\0";

/// Each punctuation byte with bit 5 set, which makes a bracket a brace, at the index of its low four bits.
pub(super) const PUNCTUATION: [u8; 16] = *b"\0\0\0\0\0\0\0\0\0\0:{,}\0\0";

/// The bits at even places.
pub(super) const EVEN: u64 = 0x5555_5555_5555_5555;

/// What a block needs to know of the byte before it.
#[derive(Clone, Copy, Default)]
struct Carry {
    /// One if it is a backslash that starts an escape.
    escape: u64,
    /// All ones if it is in a string.
    string: u64,
    /// One if it is in a number or literal.
    scalar: u64,
}

impl Carry {
    /// The bytes of the next block that belong to the skeleton. Its first `seen` bytes were in the block before.
    #[inline(always)]
    fn select(&mut self, blocks: impl Blocks, classes: &Classes, seen: usize) -> u64 {
        let fresh = u64::MAX << seen;
        let (mut quotes, mut escapes) = (classes.quotes & fresh, 0);
        if classes.backslashes | self.escape != 0 {
            let escaped = self.escape << seen;
            escapes = every_other_in_runs(classes.backslashes & fresh & !escaped);
            quotes &= !(escapes << 1 | escaped);
            self.escape = escapes >> 63;
        }
        let strings = blocks.running_parity(quotes) ^ self.string;
        self.string = (strings.cast_signed() >> 63).cast_unsigned();

        let scalars = !(classes.whitespace | classes.punctuation | classes.quotes);
        let tails = scalars & (scalars << 1 | self.scalar);
        self.scalar = scalars >> 63;

        let (inside, outside) = (escapes | classes.controls, !(classes.whitespace | tails));
        quotes | fresh & (strings & inside | !strings & outside)
    }
}

/// The first, third, fifth and so on of each run of bits.
#[inline(always)]
fn every_other_in_runs(bits: u64) -> u64 {
    let starts = bits & !(bits << 1);
    // Adding its first bit to a run clears the run.
    let odd_runs = bits & bits.wrapping_add(starts & EVEN);
    bits & (EVEN ^ odd_runs)
}

/// The part of a text's skeleton that the grammar has come to. A cursor is an index into it.
// A vector's store across two pages is slow. Laid out like this, no store is.
#[repr(C, align(4096))]
pub(super) struct Skeleton {
    offsets: [u32; SIZE],
    bytes: [u8; SIZE],
    vectors: Vectors,
    /// The cursor from which only [`LOOKAHEAD`] bytes are left, unless they are the text's last.
    refill_at: usize,
    /// The offset of the next block.
    next_block: usize,
    carry: Carry,
}

impl Skeleton {
    pub(super) fn new(vectors: Vectors) -> Box<Self> {
        let carry = Carry::default();
        Box::new(Self { offsets: [0; SIZE], bytes: [0; SIZE], vectors, refill_at: 0, next_block: 0, carry })
    }

    /// Starts on a text, and returns the length of a prefix of it that is ASCII. Unsafe code relies on that.
    #[inline(always)]
    pub(super) fn start(&mut self, text: &[u8]) -> usize {
        (self.next_block, self.carry) = (0, Carry::default());
        if self.vectors.fill(self, text, 0) { self.next_block } else { 0 }
    }

    /// Keeps the first `len` bytes, and adds blocks while there is room. Tells whether those were all ASCII.
    #[inline(always)]
    pub(super) fn fill(&mut self, blocks: impl Blocks, text: &[u8], len: usize) -> bool {
        let mut filling = Filling { len, carry: self.carry, not_ascii: 0 };
        let mut rest = text.get(self.next_block..).unwrap_or_default();
        while filling.has_room() {
            let offset = text.len() - rest.len();
            let Some((block, after)) = rest.split_first_chunk() else {
                if !rest.is_empty() {
                    // The last block overlaps the one before it, so that nothing is read past the text.
                    let start = text.len().saturating_sub(BLOCK);
                    let block = match text.last_chunk() {
                        Some(last) => blocks.load(last),
                        None => blocks.load_short(text),
                    };
                    self.append(&mut filling, blocks, block, start, offset - start);
                    rest = &[];
                }
                break;
            };
            self.append(&mut filling, blocks, blocks.load(block), offset, 0);
            rest = after;
        }
        let Filling { len, carry, not_ascii } = filling;
        (self.next_block, self.carry) = (text.len() - rest.len(), carry);
        (self.bytes[len], self.offsets[len]) = (0, text.len() as u32);
        self.refill_at = if rest.is_empty() { usize::MAX } else { len - LOOKAHEAD };
        not_ascii == 0
    }

    #[inline(always)]
    fn append<B: Blocks>(&mut self, filling: &mut Filling, blocks: B, block: B::Block, offset: usize, seen: usize) {
        let classes = blocks.classify(block);
        let kept = filling.carry.select(blocks, &classes, seen);
        filling.not_ascii |= classes.not_ascii;
        // The blocks of a long string keep nothing.
        if kept == 0 {
            return;
        }
        let (bytes, offsets) = (room(&mut self.bytes, filling.len), room(&mut self.offsets, filling.len));
        blocks.compress(block, kept, offset as u32, bytes, offsets);
        filling.len += kept.count_ones() as usize;
    }

    /// Moves what is left from `cursor` on to the front, and fills up behind it.
    #[cold]
    #[inline(never)]
    fn refill(&mut self, text: &[u8], cursor: usize) {
        self.bytes.copy_within(cursor..cursor + LOOKAHEAD, 0);
        self.offsets.copy_within(cursor..cursor + LOOKAHEAD, 0);
        self.vectors.fill(self, text, self.refill_at + LOOKAHEAD - cursor);
    }

    #[cold]
    fn put_back(&mut self, cursor: usize, byte: u8, offset: usize) {
        (self.bytes[cursor], self.offsets[cursor]) = (byte, offset as u32);
    }
}

/// What [`Skeleton::fill`] keeps in registers.
struct Filling {
    len: usize,
    carry: Carry,
    not_ascii: u64,
}

impl Filling {
    #[inline(always)]
    fn has_room(&self) -> bool {
        self.len < CAPACITY - BLOCK
    }
}

#[inline(always)]
fn room<T>(buffer: &mut [T], start: usize) -> &mut [T; BLOCK] {
    buffer[start..].first_chunk_mut().expect("filling stops a block short of the capacity")
}

impl View for Skeleton {
    #[inline(always)]
    fn prepare(&mut self, text: &[u8], cursor: usize) -> usize {
        if cursor >= self.refill_at {
            self.refill(text, cursor);
            return 0;
        }
        // This changes nothing, but shows the compiler that the reads up to the next call are in bounds.
        cursor % CAPACITY
    }

    #[inline(always)]
    fn next_byte(&self, _: &[u8], cursor: usize) -> (usize, u8) {
        (cursor, self.bytes[cursor])
    }

    #[inline(always)]
    fn offset(&self, cursor: usize) -> usize {
        self.offsets[cursor] as usize
    }

    #[inline(always)]
    fn closing_quote(&self, _: &[u8], cursor: usize) -> Option<usize> {
        (self.bytes[cursor + 1] == b'"').then_some(cursor + 1)
    }

    #[inline(always)]
    fn string_stop(&mut self, text: &[u8], mut cursor: usize, offset: usize) -> usize {
        loop {
            cursor = self.prepare(text, cursor + 1);
            if self.offset(cursor) >= offset {
                return cursor;
            }
        }
    }

    #[inline(always)]
    fn past_scalar(&mut self, text: &[u8], cursor: usize, end: usize) -> usize {
        // The `x` of `1x` was dropped with the number's tail. It is put back, for the grammar to stop at.
        if self.offset(cursor + 1) != end && !is_whitespace(peek(text, end)) {
            self.put_back(cursor + 1, peek(text, end), end);
        }
        cursor + 1
    }

    #[inline(always)]
    fn digits_end(&self, text: &[u8], offset: usize) -> usize {
        self.vectors.digits_end(text, offset)
    }
}
