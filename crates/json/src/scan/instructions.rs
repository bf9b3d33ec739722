//! The choice of a way through a text: a skeleton where the processor has vector instructions, else words.

use super::Fault;
use super::grammar::{self, Workspace};
use super::view::Words;
#[cfg(target_arch = "x86_64")]
use super::{skeleton::Skeleton, vector};

/// A text that is UTF-8, and what [`grammar::tokenize`] made of it.
pub(super) type Tokenized<'a> = (&'a str, Result<usize, Fault>);

/// The instructions that a scanner uses. The default is the best that the processor has.
pub(super) struct Instructions {
    #[cfg(target_arch = "x86_64")]
    skeleton: Option<Box<Skeleton>>,
}

impl Default for Instructions {
    fn default() -> Self {
        Self {
            #[cfg(target_arch = "x86_64")]
            skeleton: vector::Vectors::available().last().map(Skeleton::new),
        }
    }
}

impl Instructions {
    pub(super) const PORTABLE: Self = Self {
        #[cfg(target_arch = "x86_64")]
        skeleton: None,
    };

    /// Each choice that this processor has, the portable one first.
    pub(super) fn available() -> impl Iterator<Item = Self> {
        let choices = std::iter::once(Self::PORTABLE);
        #[cfg(target_arch = "x86_64")]
        let choices = choices.chain(vector::Vectors::available().map(|it| Self { skeleton: Some(Skeleton::new(it)) }));
        choices
    }

    /// Gives `None` if the text is not UTF-8.
    #[inline(always)]
    pub(super) fn tokenize<'a>(
        &mut self,
        text: &'a [u8],
        max_depth: usize,
        workspace: &mut Workspace,
    ) -> Option<Tokenized<'a>> {
        #[cfg(target_arch = "x86_64")]
        if let Some(skeleton) = &mut self.skeleton {
            return vector::tokenize(skeleton, text, max_depth, workspace);
        }
        tokenize_portably(text, max_depth, workspace)
    }
}

fn tokenize_portably<'a>(text: &'a [u8], max_depth: usize, workspace: &mut Workspace) -> Option<Tokenized<'a>> {
    let source = simdutf8::basic::from_utf8(text).ok()?;
    Some((source, grammar::tokenize(&mut Words, source, max_depth, workspace)))
}
