//! Matching in one pass, for patterns that are rows of literals and character runs.
//!
//! Most patterns in real schemas have this form, as `^x-` and `^[a-z][a-z0-9_]*$` do. [`plan`]
//! decides which ones, and here they are run.

mod plan;

use super::set::CharSet;
use super::tree::Node;

pub(super) struct Scanner {
    /// The pattern matches if any of these does.
    rows: Box<[Row]>,
}

enum Row {
    Whole(Box<[Step]>),
    Prefix(Box<[Step]>),
    /// The steps are in reverse, and are taken from the end of the text.
    WholeFromEnd(Box<[Step]>),
    /// The steps are in reverse here too.
    Suffix(Box<[Step]>),
    Substring(Box<str>),
    /// The steps span so few characters that it is cheap to try them everywhere.
    Anywhere(Box<[Step]>),
}

enum Step {
    Literal(String),
    Run(Box<Run>),
}

/// Takes as many characters of a set as it may, and never gives one back.
struct Run {
    /// The ASCII members by byte, which is quicker to ask than `set`.
    ascii: [bool; 256],
    set: CharSet,
    min: usize,
    max: usize,
}

impl Scanner {
    /// Returns `None` unless a single pass is sure to give the right answer.
    pub(super) fn new(root: &Node) -> Option<Self> {
        plan::rows(root).map(|rows| Self { rows })
    }

    #[inline]
    pub(super) fn is_match(&self, text: &str) -> bool {
        self.rows.iter().any(|row| row.is_match(text))
    }
}

impl Row {
    fn is_match(&self, text: &str) -> bool {
        match self {
            Self::Whole(steps) => strip_prefix(steps, text).is_some_and(str::is_empty),
            Self::Prefix(steps) => strip_prefix(steps, text).is_some(),
            Self::WholeFromEnd(steps) => strip_suffix(steps, text).is_some_and(str::is_empty),
            Self::Suffix(steps) => strip_suffix(steps, text).is_some(),
            Self::Substring(literal) => text.contains(&**literal),
            Self::Anywhere(steps) => {
                text.char_indices().any(|(start, _)| strip_prefix(steps, &text[start..]).is_some())
            }
        }
    }
}

#[inline(always)]
fn strip_prefix<'a>(steps: &[Step], text: &'a str) -> Option<&'a str> {
    steps.iter().try_fold(text, |rest, step| match step {
        Step::Literal(literal) => {
            // Literals are short, and mostly differ at once: a loop beats the call to `memcmp`.
            let (head, tail) = rest.split_at_checked(literal.len())?;
            head.bytes().zip(literal.bytes()).all(|(one, other)| one == other).then_some(tail)
        }
        Step::Run(run) => run.strip_prefix(rest),
    })
}

fn strip_suffix<'a>(steps: &[Step], text: &'a str) -> Option<&'a str> {
    steps.iter().try_fold(text, |rest, step| match step {
        Step::Literal(literal) => rest.strip_suffix(literal.as_str()),
        Step::Run(run) => run.strip_suffix(rest),
    })
}

impl Run {
    fn new(set: &CharSet, min: usize, max: usize) -> Self {
        let mut ascii = [false; 256];
        for (first, last) in set.ranges().take_while(|&(first, _)| first < 0x80) {
            ascii[first as usize..=last as usize].fill(true);
        }
        Self { ascii, set: set.clone(), min, max }
    }

    #[inline(always)]
    fn strip_prefix<'a>(&self, mut text: &'a str) -> Option<&'a str> {
        let mut count = 0;
        loop {
            let span = self.ascii_span(&text.as_bytes()[..text.len().min(self.max - count)]);
            count += span;
            text = &text[span..];
            let mut characters = text.chars();
            let is_member = |next: char| !next.is_ascii() && self.set.contains(next);
            if count == self.max || !characters.next().is_some_and(is_member) {
                return (count >= self.min).then_some(text);
            }
            count += 1;
            text = characters.as_str();
        }
    }

    fn strip_suffix<'a>(&self, text: &'a str) -> Option<&'a str> {
        let backward = text.char_indices().rev().take(self.max);
        let members = backward.take_while(|&(_, character)| {
            if character.is_ascii() {
                self.ascii[character as usize]
            } else {
                self.set.contains(character)
            }
        });
        let (count, end) =
            members.fold((0, text.len()), |(count, _), (start, _)| (count + 1, start));
        (count >= self.min).then(|| &text[..end])
    }

    /// How many of the leading bytes are ASCII members.
    #[inline(always)]
    fn ascii_span(&self, bytes: &[u8]) -> usize {
        const BLOCK: usize = 8;

        let is_member = |byte: &u8| self.ascii[usize::from(*byte)];
        // `&` in place of `&&` leaves one branch to a block.
        let is_full =
            |block: &&[u8; BLOCK]| block.iter().fold(true, |all, byte| all & is_member(byte));
        let span = BLOCK * bytes.as_chunks().0.iter().take_while(is_full).count();
        span + bytes[span..].iter().take_while(|byte| is_member(byte)).count()
    }
}
