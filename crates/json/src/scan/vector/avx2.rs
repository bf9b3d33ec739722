//! A block as two vectors of 32 bytes.

use std::arch::x86_64::*;

use crate::scan::skeleton::{BLOCK, Blocks, Classes, PUNCTUATION, Skeleton, WHITESPACE};
use crate::scan::view::many_digits_end;

/// Proof that the processor has AVX2, and the instructions on bits that came with it.
#[derive(Clone, Copy)]
pub(super) struct Avx2(());

/// For each byte, the indexes of its set bits.
static SET_BITS: [[u8; 8]; 256] = {
    let mut table = [[0; 8]; 256];
    let mut byte = 0;
    while byte < table.len() {
        let (mut bits, mut count) = (byte, 0);
        while bits != 0 {
            table[byte][count] = bits.trailing_zeros() as u8;
            bits &= bits - 1;
            count += 1;
        }
        byte += 1;
    }
    table
};

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        let has_all = is_x86_feature_detected!("avx2")
            && is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("pclmulqdq")
            && is_x86_feature_detected!("popcnt");
        has_all.then_some(Self(()))
    }

    #[target_feature(enable = "avx2,bmi1,bmi2,pclmulqdq,popcnt")]
    #[inline(never)]
    pub(super) fn fill(self, skeleton: &mut Skeleton, text: &[u8], len: usize) -> bool {
        skeleton.fill(self, text, len)
    }

    /// The offset of the first byte from `offset` on that is not a digit.
    #[inline(always)]
    pub(super) fn digits_end(self, text: &[u8], offset: usize) -> usize {
        if let Some(chunk) = text.get(offset..offset + 32) {
            // SAFETY: `self` proves AVX2, the chunk is one vector long, and the load is unaligned.
            let others = unsafe {
                let values = _mm256_xor_si256(_mm256_loadu_si256(chunk.as_ptr().cast()), _mm256_set1_epi8(b'0' as i8));
                _mm256_movemask_epi8(_mm256_adds_epu8(values, _mm256_set1_epi8(0x80_u8.wrapping_sub(10) as i8)))
            };
            if others != 0 {
                return offset + others.trailing_zeros() as usize;
            }
        }
        many_digits_end(text, offset)
    }
}

impl Blocks for Avx2 {
    type Block = [__m256i; 2];

    #[inline(always)]
    fn load(self, bytes: &[u8; BLOCK]) -> Self::Block {
        // SAFETY: `self` proves AVX2, the block is two vectors long, and the loads are unaligned.
        unsafe { [_mm256_loadu_si256(bytes.as_ptr().cast()), _mm256_loadu_si256(bytes[32..].as_ptr().cast())] }
    }

    #[inline(always)]
    fn load_short(self, text: &[u8]) -> Self::Block {
        // A copy into a padded buffer could not be loaded until its stores were done.
        let (words, rest) = text.as_chunks::<4>();
        let last = rest.iter().rev().fold(u32::from_le_bytes(*b"    "), |word, &byte| word << 8 | u32::from(byte));
        // SAFETY: `self` proves AVX2, and each load touches only the lanes of its mask, which are in `words`.
        unsafe {
            let (count, last) = (_mm256_set1_epi32(words.len() as i32), _mm256_set1_epi32(last.cast_signed()));
            let mut block = [_mm256_set1_epi8(b' ' as i8); 2];
            for (first, half) in [0, 8].into_iter().zip(&mut block) {
                let lanes =
                    _mm256_add_epi32(_mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7), _mm256_set1_epi32(first as i32));
                let is_whole = _mm256_cmpgt_epi32(count, lanes);
                let loaded = _mm256_maskload_epi32(words.as_ptr().wrapping_add(first).cast(), is_whole);
                *half = _mm256_blendv_epi8(*half, last, _mm256_cmpeq_epi32(count, lanes));
                *half = _mm256_blendv_epi8(*half, loaded, is_whole);
            }
            block
        }
    }

    #[inline(always)]
    fn classify(self, [low, high]: Self::Block) -> Classes {
        // SAFETY: `self` proves AVX2, and each table is as long as its unaligned load.
        unsafe {
            let whitespace = _mm256_broadcastsi128_si256(_mm_loadu_si128(WHITESPACE.as_ptr().cast()));
            let punctuation = _mm256_broadcastsi128_si256(_mm_loadu_si128(PUNCTUATION.as_ptr().cast()));
            // A closure would not be compiled with the caller's instructions.
            macro_rules! bits {
                ($bytes:ident => $test:expr) => {{
                    let $bytes = low;
                    let first = _mm256_movemask_epi8($test).cast_unsigned();
                    let $bytes = high;
                    u64::from(first) | u64::from(_mm256_movemask_epi8($test).cast_unsigned()) << 32
                }};
            }
            Classes {
                quotes: bits!(bytes => _mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(b'"' as i8))),
                backslashes: bits!(bytes => _mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(b'\\' as i8))),
                controls: bits!(bytes => _mm256_cmpeq_epi8(bytes, _mm256_min_epu8(bytes, _mm256_set1_epi8(0x1F)))),
                whitespace: bits!(bytes => _mm256_cmpeq_epi8(bytes, _mm256_shuffle_epi8(whitespace, bytes))),
                punctuation: bits!(bytes => _mm256_cmpeq_epi8(
                    _mm256_or_si256(bytes, _mm256_set1_epi8(0x20)),
                    _mm256_shuffle_epi8(punctuation, bytes),
                )),
                not_ascii: _mm256_movemask_epi8(_mm256_or_si256(low, high)).cast_unsigned().into(),
            }
        }
    }

    #[inline(always)]
    fn running_parity(self, bits: u64) -> u64 {
        // SAFETY: `self` proves the multiplication without carries, which touches only registers.
        unsafe {
            let product = _mm_clmulepi64_si128::<0>(_mm_cvtsi64_si128(bits.cast_signed()), _mm_set1_epi8(-1));
            _mm_cvtsi128_si64(product).cast_unsigned()
        }
    }

    #[inline(always)]
    fn compress(self, block: Self::Block, kept: u64, offset: u32, bytes: &mut [u8; BLOCK], offsets: &mut [u32; BLOCK]) {
        // SAFETY: `self` proves AVX2, and any bytes are valid as vectors. Each group of eight writes eight places
        // from `len`, which has grown by at most eight for each group before it, so the last write ends by 64.
        unsafe {
            let pairs: [__m128i; 4] = std::mem::transmute(block);
            let first = _mm256_set1_epi32(offset.cast_signed());
            let mut len = 0;
            for (group, kept) in kept.to_le_bytes().into_iter().enumerate() {
                let in_group = _mm_loadl_epi64(SET_BITS[usize::from(kept)].as_ptr().cast());
                let indexes = _mm_add_epi8(in_group, _mm_set1_epi8(8 * group as i8));
                // The shuffle takes each index modulo 16.
                _mm_storel_epi64(bytes.as_mut_ptr().add(len).cast(), _mm_shuffle_epi8(pairs[group / 2], indexes));
                let places = _mm256_add_epi32(first, _mm256_cvtepu8_epi32(indexes));
                _mm256_storeu_si256(offsets.as_mut_ptr().add(len).cast(), places);
                len += kept.count_ones() as usize;
            }
        }
    }
}
