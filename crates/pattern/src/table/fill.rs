//! Fills in a table's rows, breadth first, until the states or the steps run out.

use std::ops::Range;

use foldhash::HashMap;

use super::{END, Entry, MATCH, NO_MATCH, Row, UNKNOWN, alphabet};
use crate::Meter;
use crate::derivative::{self, Derivatives, State};

/// Less than one character may take in [`derivative::decide`], which therefore decides all that a table does.
const MAX_STEPS: usize = derivative::MAX_STEPS / 2;
const MAX_ROWS: usize = NO_MATCH as usize;
const CONTINUATION_BYTES: Range<usize> = 0x80..0xC0;

struct Filler<'a> {
    derivatives: Derivatives<'a>,
    /// The state of each row.
    states: Vec<State>,
    entries: HashMap<State, Entry>,
    steps: usize,
    meter: &'a mut Meter,
}

pub(super) fn rows(derivatives: Derivatives<'_>, meter: &mut Meter) -> Box<[Row]> {
    let (classes, start) = (alphabet::classes(derivatives.sets()), derivatives.start);
    let entries = HashMap::from_iter([(start, 0)]);
    let mut filler = Filler { derivatives, states: vec![start], entries, steps: 0, meter };
    let mut rows = Vec::new();
    while let Some(&state) = filler.states.get(rows.len()) {
        let mut row = [UNKNOWN; 256];
        for class in &classes {
            let entry = filler.entry(state, Some(class.example));
            class.first_bytes.iter().for_each(|&byte| row[usize::from(byte)] = entry);
        }
        // The character's first byte has already led here.
        row[CONTINUATION_BYTES].fill(rows.len() as Entry);
        row[END] = filler.entry(state, None);
        rows.push(row);
    }
    meter.charge(size_of_val(&rows[..]));
    rows.into()
}

impl Filler<'_> {
    fn entry(&mut self, state: State, next: Option<char>) -> Entry {
        let Some(state) = self.step(state, next) else { return UNKNOWN };
        match state.verdict() {
            Some(true) => MATCH,
            Some(false) => NO_MATCH,
            None => *self.entries.entry(state).or_insert_with(|| {
                if self.states.len() == MAX_ROWS {
                    return UNKNOWN;
                }
                self.states.push(state);
                (self.states.len() - 1) as Entry
            }),
        }
    }

    fn step(&mut self, state: State, next: Option<char>) -> Option<State> {
        if self.steps > MAX_STEPS {
            return None;
        }
        let (state, steps) = self.derivatives.step(state, next, self.meter).unwrap_or((state, derivative::MAX_STEPS));
        self.steps += steps;
        (self.steps <= MAX_STEPS).then_some(state)
    }
}
