//! Matching with one look-up for each byte, in a table of a pattern's derivatives.
//!
//! A table has only the states nearest to the start, and knows a character only by its first byte.
//! A text that needs more is left to the other engines. Once built it never changes, so threads
//! share it for free.

mod alphabet;
mod fill;

use std::sync::OnceLock;

use super::Meter;
use super::derivative::{self, Counts, Derivatives};
use super::tree::Node;

/// The index of a row, or one of the three outcomes below, which have none.
type Entry = u8;
const UNKNOWN: Entry = 255;
const MATCH: Entry = 254;
const NO_MATCH: Entry = 253;

/// Where each byte leads from one state.
type Row = [Entry; 256];
/// The column for the end of the text. UTF-8 never has this byte.
const END: usize = 0xFF;

/// It decides nothing until it is built.
#[derive(Default)]
pub(super) struct Table(OnceLock<Built>);

#[derive(Default)]
struct Built {
    /// A search starts in the first row.
    rows: Box<[Row]>,
    /// In bytes.
    longest_text: usize,
}

impl Table {
    #[inline]
    pub(super) fn decide(&self, text: &str) -> Option<bool> {
        let Built { rows, .. } = self.0.get().filter(|built| text.len() <= built.longest_text)?;
        let (mut state, mut rest) = (0, text.as_bytes());
        while let Some(row) = rows.get(usize::from(state)) {
            state = next_state(row, state, &mut rest);
        }
        matches!(state, MATCH | NO_MATCH).then_some(state == MATCH)
    }

    pub(super) fn is_built(&self) -> bool {
        self.0.get().is_some()
    }

    /// Returns `false` if it must wait: a table only saves time, so it never takes the meter's last steps.
    #[cold]
    pub(super) fn build(&self, root: &Node, longest_text: usize, meter: &mut Meter) -> bool {
        if meter.0 < 4 * derivative::MAX_STEPS as i64 {
            return false;
        }
        self.0.get_or_init(|| {
            let Some(derivatives) = Derivatives::new(root, Counts::Loose, meter) else { return Built::default() };
            Built { longest_text: longest_text.min(derivatives.longest_text), rows: fill::rows(derivatives, meter) }
        });
        true
    }
}

/// Reads from `rest` until the state changes. Till then the row is the same, so no look-up waits for the one before.
#[inline(always)]
fn next_state(row: &Row, state: Entry, rest: &mut &[u8]) -> Entry {
    while let Some(&byte) = rest.split_off_first() {
        let next = row[usize::from(byte)];
        if next != state {
            return next;
        }
        // A loop over single bytes is so short that its speed depends on where the linker puts it.
        while let Some((block, after)) = rest.split_first_chunk::<4>()
            && block.iter().all(|&byte| row[usize::from(byte)] == state)
        {
            *rest = after;
        }
    }
    row[END]
}
