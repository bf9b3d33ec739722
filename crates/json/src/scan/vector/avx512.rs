//! A block as one vector of 64 bytes.

use std::arch::x86_64::*;

use super::avx2::Avx2;
use crate::scan::skeleton::{BLOCK, Blocks, Classes, EVEN, PUNCTUATION, Skeleton, WHITESPACE};

/// Proof that the processor has AVX-512 with VBMI2, and all that an [`Avx2`] proves. The early processors that
/// slow down for wide vectors have no VBMI2.
#[derive(Clone, Copy)]
pub(super) struct Avx512(());

static INDEXES: [u8; BLOCK] = {
    let mut indexes = [0; BLOCK];
    let mut index = 0;
    while index < BLOCK {
        indexes[index] = index as u8;
        index += 1;
    }
    indexes
};

impl Avx512 {
    pub(super) fn detect() -> Option<Self> {
        let has_all = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vbmi2");
        Avx2::detect().filter(|_| has_all).map(|_| Self(()))
    }

    #[target_feature(enable = "avx512f,avx512bw,avx512vbmi2,bmi1,bmi2,popcnt")]
    #[inline(never)]
    pub(super) fn fill(self, skeleton: &mut Skeleton, text: &[u8], len: usize) -> bool {
        skeleton.fill(self, text, len)
    }
}

impl Blocks for Avx512 {
    type Block = __m512i;

    #[inline(always)]
    fn load(self, bytes: &[u8; BLOCK]) -> __m512i {
        // SAFETY: `self` proves AVX-512, the block is one vector long, and the load is unaligned.
        unsafe { _mm512_loadu_si512(bytes.as_ptr().cast()) }
    }

    #[inline(always)]
    fn load_short(self, text: &[u8]) -> __m512i {
        let present = !(u64::MAX << text.len().min(BLOCK - 1));
        // SAFETY: `self` proves AVX-512, and the load touches only the bytes of its mask, which are in the text.
        unsafe { _mm512_mask_loadu_epi8(_mm512_set1_epi8(b' ' as i8), present, text.as_ptr().cast()) }
    }

    #[inline(always)]
    fn classify(self, block: __m512i) -> Classes {
        // SAFETY: `self` proves AVX-512, and each table is as long as its unaligned load.
        unsafe {
            let whitespace = _mm512_broadcast_i32x4(_mm_loadu_si128(WHITESPACE.as_ptr().cast()));
            let punctuation = _mm512_broadcast_i32x4(_mm_loadu_si128(PUNCTUATION.as_ptr().cast()));
            let with_bit_5 = _mm512_or_si512(block, _mm512_set1_epi8(0x20));
            Classes {
                quotes: _mm512_cmpeq_epi8_mask(block, _mm512_set1_epi8(b'"' as i8)),
                backslashes: _mm512_cmpeq_epi8_mask(block, _mm512_set1_epi8(b'\\' as i8)),
                controls: _mm512_cmplt_epu8_mask(block, _mm512_set1_epi8(b' ' as i8)),
                whitespace: _mm512_cmpeq_epi8_mask(block, _mm512_shuffle_epi8(whitespace, block)),
                punctuation: _mm512_cmpeq_epi8_mask(with_bit_5, _mm512_shuffle_epi8(punctuation, block)),
                not_ascii: _mm512_movepi8_mask(block),
            }
        }
    }

    #[inline(always)]
    fn running_parity(self, bits: u64) -> u64 {
        // A closing quote's bit less its opening quote's is the run between them. This is sooner done than a
        // multiplication, but some processors that have only AVX2 are slow at it.
        // SAFETY: `self` proves BMI2.
        unsafe { _pdep_u64(!EVEN, bits).wrapping_sub(_pdep_u64(EVEN, bits)) }
    }

    #[inline(always)]
    fn compress(self, block: __m512i, kept: u64, offset: u32, bytes: &mut [u8; BLOCK], offsets: &mut [u32; BLOCK]) {
        // SAFETY: `self` proves AVX-512, any bytes are valid as vectors, and each unaligned load or store is of
        // an array that is one vector long.
        unsafe {
            _mm512_storeu_si512(bytes.as_mut_ptr().cast(), _mm512_maskz_compress_epi8(kept, block));
            let indexes = _mm512_maskz_compress_epi8(kept, _mm512_loadu_si512(INDEXES.as_ptr().cast()));
            let quarters: [__m128i; 4] = std::mem::transmute(indexes);
            let first = _mm512_set1_epi32(offset.cast_signed());
            for (quarter, offsets) in offsets.as_chunks_mut::<16>().0.iter_mut().enumerate() {
                // Few blocks keep more than half of their bytes.
                if quarter == 2 && kept.count_ones() <= 32 {
                    break;
                }
                let places = _mm512_add_epi32(first, _mm512_cvtepu8_epi32(quarters[quarter]));
                _mm512_storeu_si512(offsets.as_mut_ptr().cast(), places);
            }
        }
    }
}
