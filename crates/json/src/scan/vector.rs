//! Searches through many bytes at once: with AVX2 where the processor has it, else in 64-bit words.
#![allow(unsafe_code)]

use super::Fault;
use super::grammar::{Workspace, tokenize};
use super::scalar::{is_whitespace, unescape};
use crate::document::Tape;

/// The searches that scanning spends its time in. Each returns the text's length if it finds
/// nothing.
pub(super) trait Search: Copy {
    /// The first quote, backslash or control character from `start` on.
    fn string_stop(self, text: &[u8], start: usize) -> usize;

    /// The first byte from `start` on that is not whitespace.
    fn whitespace_end(self, text: &[u8], start: usize) -> usize;

    /// The first byte from `start` on that is not a digit, where many may come first.
    fn digits_end(self, text: &[u8], start: usize) -> usize;

    /// [`unescape`], as a call, which leaves the main loop its registers.
    fn unescape(self, source: &str, quote: usize, token: usize, tape: &mut Tape) -> Result<usize, Fault>;
}

/// The instructions that a scanner uses. The default is the best that the processor has.
#[derive(Clone, Copy)]
pub(super) struct Instructions {
    #[cfg(target_arch = "x86_64")]
    avx2: Option<avx2::Avx2>,
}

impl Default for Instructions {
    fn default() -> Self {
        Self {
            #[cfg(target_arch = "x86_64")]
            avx2: avx2::Avx2::detect(),
        }
    }
}

impl Instructions {
    pub(super) const PORTABLE: Self = Self {
        #[cfg(target_arch = "x86_64")]
        avx2: None,
    };

    #[inline]
    pub(super) fn tokenize(self, source: &str, max_depth: usize, workspace: &mut Workspace) -> Result<usize, Fault> {
        #[cfg(target_arch = "x86_64")]
        if let Some(search) = self.avx2 {
            // SAFETY: an `Avx2` exists only where the processor has the function's features.
            return unsafe { avx2::tokenize(search, source, max_depth, workspace) };
        }
        tokenize_portably(source, max_depth, workspace)
    }
}

/// The text, if it is UTF-8. Most is ASCII, which a loop with one branch can tell.
#[inline]
pub(super) fn as_utf8(text: &[u8]) -> Option<&str> {
    const BLOCK: usize = 32;
    /// In a longer text the branches saved are nothing to a second pass over it.
    const LONGEST: usize = 4096;
    if let Some(last) = text.last_chunk::<BLOCK>().filter(|_| text.len() <= LONGEST) {
        let merge = |all: [u8; BLOCK], block: &[u8; BLOCK]| std::array::from_fn(|at| all[at] | block[at]);
        if text.as_chunks().0.iter().fold(*last, merge).iter().fold(0, |all, byte| all | byte).is_ascii() {
            // SAFETY: the blocks and the last one cover the text, so every byte of it is ASCII.
            return Some(unsafe { std::str::from_utf8_unchecked(text) });
        }
    }
    simdutf8::basic::from_utf8(text).ok()
}

fn tokenize_portably(source: &str, max_depth: usize, workspace: &mut Workspace) -> Result<usize, Fault> {
    tokenize(Words, source, max_depth, workspace)
}

#[derive(Clone, Copy)]
pub(super) struct Words;

const EACH: u64 = u64::from_le_bytes([1; 8]);

/// Sets the top bit of the first byte that is less than `bound`. Later bits mean nothing.
#[inline(always)]
fn first_below(word: u64, bound: u8) -> u64 {
    word.wrapping_sub(EACH * u64::from(bound)) & !word & (EACH * 0x80)
}

impl Search for Words {
    #[inline(always)]
    fn string_stop(self, text: &[u8], mut start: usize) -> usize {
        while let Some(chunk) = text[start..].first_chunk() {
            let word = u64::from_le_bytes(*chunk);
            let first_equal = |byte: u8| first_below(word ^ (EACH * u64::from(byte)), 1);
            let stops = first_equal(b'"') | first_equal(b'\\') | first_below(word, b' ');
            if stops != 0 {
                return start + stops.trailing_zeros() as usize / 8;
            }
            start += 8;
        }
        start + text[start..].iter().take_while(|byte| !matches!(byte, b'"' | b'\\' | ..b' ')).count()
    }

    #[inline(always)]
    fn whitespace_end(self, text: &[u8], mut start: usize) -> usize {
        while text[start..].starts_with(b"    ") {
            start += 4;
        }
        start + text[start..].iter().take_while(|&&byte| is_whitespace(byte)).count()
    }

    #[inline(always)]
    fn digits_end(self, text: &[u8], mut start: usize) -> usize {
        while let Some(chunk) = text.get(start..).and_then(|rest| rest.first_chunk()) {
            // A digit becomes 0 to 9. Anything else has, or gains, its top bit. A carry only spoils
            // bytes after the first that is no digit.
            let values = u64::from_le_bytes(*chunk) ^ (EACH * 0x30);
            let others = (values | values.wrapping_add(EACH * 0x76)) & (EACH * 0x80);
            if others != 0 {
                return start + others.trailing_zeros() as usize / 8;
            }
            start += 8;
        }
        start + text[start..].iter().take_while(|byte| byte.is_ascii_digit()).count()
    }

    #[inline(never)]
    fn unescape(self, source: &str, quote: usize, token: usize, tape: &mut Tape) -> Result<usize, Fault> {
        unescape(self, source, quote, token, tape)
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::{
        __m256i, _mm256_cmpeq_epi8, _mm256_loadu_si256, _mm256_min_epu8, _mm256_movemask_epi8, _mm256_or_si256,
        _mm256_set1_epi8, _mm256_shuffle_epi8, _mm256_xor_si256,
    };

    use super::{Fault, Search, Tape, Words, Workspace};

    const LANES: usize = 32;

    /// Proof that the processor has AVX2, BMI1 and BMI2.
    #[derive(Clone, Copy)]
    pub(super) struct Avx2(());

    #[target_feature(enable = "avx2,bmi1,bmi2")]
    pub(super) fn tokenize(
        search: Avx2,
        source: &str,
        max_depth: usize,
        workspace: &mut Workspace,
    ) -> Result<usize, Fault> {
        super::tokenize(search, source, max_depth, workspace)
    }

    #[target_feature(enable = "avx2,bmi1,bmi2")]
    #[inline(never)]
    fn unescape(search: Avx2, source: &str, quote: usize, token: usize, tape: &mut Tape) -> Result<usize, Fault> {
        super::unescape(search, source, quote, token, tape)
    }

    /// For a text that is shorter than a vector.
    #[inline(never)]
    #[cold]
    fn find_in_short(class: Class, text: &[u8], start: usize) -> usize {
        match class {
            Class::StringStop => Words.string_stop(text, start),
            Class::NotDigit => Words.digits_end(text, start),
            Class::NotWhitespace => Words.whitespace_end(text, start),
        }
    }

    impl Avx2 {
        pub(super) fn detect() -> Option<Self> {
            let has_all = is_x86_feature_detected!("avx2")
                && is_x86_feature_detected!("bmi1")
                && is_x86_feature_detected!("bmi2");
            has_all.then_some(Self(()))
        }

        #[inline(always)]
        fn load(self, chunk: &[u8; LANES]) -> __m256i {
            // SAFETY: `self` proves AVX2, the chunk is one vector long, and the load is unaligned.
            unsafe { _mm256_loadu_si256(chunk.as_ptr().cast()) }
        }

        /// A bit for each byte that is in `class`.
        #[inline(always)]
        fn classify(self, class: Class, chunk: &[u8; LANES]) -> u32 {
            // Each whitespace byte stands at the index of its low four bits, in both halves.
            const WHITESPACE: &[u8; LANES] = b" \0\0\0\0\0\0\0\0\t\n\0\0\r\0\0 \0\0\0\0\0\0\0\0\t\n\0\0\r\0\0";
            let bytes = self.load(chunk);
            // SAFETY: `self` proves AVX2, and these instructions touch only registers.
            unsafe {
                match class {
                    Class::StringStop => {
                        // Flipping one bit puts the quote right after the control characters.
                        let flipped = _mm256_xor_si256(bytes, _mm256_set1_epi8(2));
                        let low = _mm256_cmpeq_epi8(_mm256_min_epu8(flipped, _mm256_set1_epi8(0x20)), flipped);
                        let backslashes = _mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(b'\\' as i8));
                        _mm256_movemask_epi8(_mm256_or_si256(low, backslashes)) as u32
                    }
                    Class::NotDigit => {
                        let values = _mm256_xor_si256(bytes, _mm256_set1_epi8(b'0' as i8));
                        !_mm256_movemask_epi8(_mm256_cmpeq_epi8(_mm256_min_epu8(values, _mm256_set1_epi8(9)), values))
                            as u32
                    }
                    Class::NotWhitespace => {
                        let candidates = _mm256_shuffle_epi8(self.load(WHITESPACE), bytes);
                        !_mm256_movemask_epi8(_mm256_cmpeq_epi8(candidates, bytes)) as u32
                    }
                }
            }
        }

        /// The first byte in `class` from `start` on.
        #[inline(always)]
        fn find(self, class: Class, text: &[u8], mut start: usize) -> usize {
            let Some(last) = text.len().checked_sub(LANES) else { return find_in_short(class, text, start) };
            // One vector mostly settles it. With that one apart, the loop's set-up is seldom paid for.
            if let Some(found) = self.find_in_vector(class, text, last, start) {
                return found;
            }
            loop {
                start += LANES;
                if let Some(found) = self.find_in_vector(class, text, last, start) {
                    return found;
                }
            }
        }

        /// Looks at one vector's worth from `start` on. `last` is where the text's last vector starts.
        #[inline(always)]
        fn find_in_vector(self, class: Class, text: &[u8], last: usize, start: usize) -> Option<usize> {
            if start <= last {
                let found = self.classify(class, text[start..].first_chunk()?);
                return (found != 0).then(|| start + found.trailing_zeros() as usize);
            }
            // The last vector overlaps bytes already passed. A bit just after it marks the end.
            let found = u64::from(self.classify(class, text[last..].first_chunk()?)) | 1 << LANES;
            Some(start + (found >> (start - last)).trailing_zeros() as usize)
        }
    }

    #[derive(Clone, Copy)]
    enum Class {
        StringStop,
        NotDigit,
        NotWhitespace,
    }

    impl Search for Avx2 {
        #[inline(always)]
        fn string_stop(self, text: &[u8], start: usize) -> usize {
            self.find(Class::StringStop, text, start)
        }

        #[inline(always)]
        fn whitespace_end(self, text: &[u8], start: usize) -> usize {
            self.find(Class::NotWhitespace, text, start)
        }

        #[inline(always)]
        fn digits_end(self, text: &[u8], start: usize) -> usize {
            self.find(Class::NotDigit, text, start)
        }

        #[inline(always)]
        fn unescape(self, source: &str, quote: usize, token: usize, tape: &mut Tape) -> Result<usize, Fault> {
            // SAFETY: `self` proves that the processor has the function's features.
            unsafe { unescape(self, source, quote, token, tape) }
        }
    }
}
