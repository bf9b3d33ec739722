//! Matching in one pass, for patterns that are rows of literals and character runs.
//!
//! Most patterns in real schemas have this form, as `^x-` and `^[a-z][a-z0-9_]*$` do. [`plan`]
//! decides which ones, and here they are run.

mod plan;
mod step;

use super::tree::Node;
use step::{Step, strip_prefix, strip_suffix};

/// One bit for each row.
type RowSet = u16;

/// Rows are tried one after another, so an automaton is faster if many can begin alike.
const MAX_CANDIDATES: u32 = 3;

/// A table is quicker to start than a scan, but slower for each byte, so it wins up to about this many.
pub(super) const SHORT_TEXT: usize = 40;

pub(super) struct Scanner {
    /// The pattern matches if any of these does.
    rows: Box<[Row]>,
    /// The rows worth trying, by the first byte of the text.
    candidates: Box<[RowSet; 256]>,
}

enum Row {
    /// The whole text is this literal.
    Exactly(Box<str>),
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

impl Scanner {
    /// Returns `None` unless a scan is sure to be right, and likely to be quick.
    pub(super) fn new(root: &Node) -> Option<Self> {
        let rows = plan::rows(root)?;
        let mut candidates = Box::new([0; 256]);
        for (index, row) in rows.iter().enumerate() {
            for (set, possible) in candidates.iter_mut().zip(row.first_bytes()) {
                *set |= RowSet::from(possible) << index;
            }
        }
        let is_quick = are_words(&rows) || candidates[..0x80].iter().all(|set| set.count_ones() <= MAX_CANDIDATES);
        is_quick.then_some(Self { rows, candidates })
    }

    /// Whether a scan is likely to be quicker even for a short text.
    pub(super) fn beats_a_table(&self) -> bool {
        are_words(&self.rows)
            || self.rows.iter().all(|row| matches!(row, Row::Suffix(_)))
            || self.rows.iter().all(Row::has_long_steps)
    }

    #[inline]
    pub(super) fn is_match(&self, text: &str) -> bool {
        let Some(first) = text.bytes().next() else {
            return self.rows.iter().any(|row| row.is_match(text));
        };
        let mut candidates = self.candidates[usize::from(first)];
        while candidates != 0 {
            if self.rows[candidates.trailing_zeros() as usize].is_match(text) {
                return true;
            }
            candidates &= candidates - 1;
        }
        false
    }
}

/// Whether the pattern only lists texts, as `^(debug|release)$` does. Their lengths rule out most, with no byte read.
fn are_words(rows: &[Row]) -> bool {
    rows.iter().all(|row| matches!(row, Row::Exactly(_)))
}

impl Row {
    /// Whether few steps take many required bytes, as in a UUID. Each of them would change a table's state.
    fn has_long_steps(&self) -> bool {
        // What starting a scan costs, and each step, in bytes that a table reads in that time.
        const START: usize = 12;
        const STEP: usize = 2;

        let (Self::Whole(steps) | Self::Prefix(steps)) = self else { return false };
        steps.iter().map(Step::min_length).fold(0, usize::saturating_add) > START + STEP * steps.len()
    }

    /// The bytes that a matching text might begin with.
    fn first_bytes(&self) -> [bool; 256] {
        match self {
            Self::Exactly(literal) => {
                literal.bytes().next().map(|first| std::array::from_fn(|byte| byte == usize::from(first)))
            }
            Self::Whole(steps) | Self::Prefix(steps) => steps.first().and_then(Step::first_bytes),
            _ => None,
        }
        .unwrap_or([true; 256])
    }

    #[inline]
    fn is_match(&self, text: &str) -> bool {
        match self {
            Self::Exactly(literal) => text == &**literal,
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
