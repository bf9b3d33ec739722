//! The vector instructions of x86-64 that make a [`Skeleton`].
#![allow(unsafe_code)]

mod avx2;
#[cfg(has_avx512)]
#[clippy::msrv = "1.89"]
mod avx512;

use self::avx2::Avx2;
use super::Fault;
use super::grammar::{self, Workspace};
use super::instructions::Tokenized;
use super::skeleton::Skeleton;

/// Instructions that this processor has.
#[derive(Clone, Copy)]
pub(super) struct Vectors {
    avx2: Avx2,
    #[cfg(has_avx512)]
    avx512: Option<avx512::Avx512>,
}

impl Vectors {
    /// Each choice that this processor has, the fastest last.
    pub(super) fn available() -> impl Iterator<Item = Self> {
        let narrow = Avx2::detect().map(|avx2| Self {
            avx2,
            #[cfg(has_avx512)]
            avx512: None,
        });
        let choices = narrow.into_iter();
        #[cfg(has_avx512)]
        let choices = choices
            .chain(narrow.zip(avx512::Avx512::detect()).map(|(narrow, wide)| Self { avx512: Some(wide), ..narrow }));
        choices
    }

    /// [`Skeleton::fill`], with these instructions.
    #[inline(always)]
    pub(super) fn fill(self, skeleton: &mut Skeleton, text: &[u8], len: usize) -> bool {
        #[cfg(has_avx512)]
        if let Some(avx512) = self.avx512 {
            // SAFETY: an `Avx512` exists only where the processor has the function's features.
            return unsafe { avx512.fill(skeleton, text, len) };
        }
        // SAFETY: an `Avx2` exists only where the processor has the function's features.
        unsafe { self.avx2.fill(skeleton, text, len) }
    }

    #[inline(always)]
    pub(super) fn digits_end(self, text: &[u8], offset: usize) -> usize {
        self.avx2.digits_end(text, offset)
    }
}

/// [`grammar::tokenize`] by way of a skeleton, whose making also spares most texts a check of their UTF-8.
#[inline(always)]
pub(super) fn tokenize<'a>(
    skeleton: &mut Skeleton,
    text: &'a [u8],
    max_depth: usize,
    workspace: &mut Workspace,
) -> Option<Tokenized<'a>> {
    let unchecked = &text[skeleton.start(text)..];
    if !unchecked.is_empty() && simdutf8::basic::from_utf8(unchecked).is_err() {
        return None;
    }
    // SAFETY: `start` found the text to be ASCII up to `unchecked`, which is UTF-8.
    let source = unsafe { str::from_utf8_unchecked(text) };
    // SAFETY: a skeleton holds an `Avx2`, which exists only where the processor has the function's features.
    Some((source, unsafe { walk(skeleton, source, max_depth, workspace) }))
}

/// The grammar, compiled with the instructions that AVX2 brings.
#[target_feature(enable = "avx2,bmi1,bmi2")]
fn walk(skeleton: &mut Skeleton, source: &str, max_depth: usize, workspace: &mut Workspace) -> Result<usize, Fault> {
    grammar::tokenize(skeleton, source, max_depth, workspace)
}
