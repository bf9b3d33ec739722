//! Matching by trial and error, in the order that ECMA-262 lays down.
//!
//! Repeats are counted rather than written out, so a program is no larger than its pattern. All
//! work is paid for in steps, every character read included, so a limit on steps bounds the time.
//!
//! `fancy-regex` would not do here: its limit counts only backtracks, which leaves the time
//! quadratic in the text, and its back-references follow Perl rather than ECMA-262.

mod compile;
mod machine;

use std::ops::Range;

use super::Exhausted;
use super::set::CharSet;
use super::tree::{Assertion, Case, Direction, Polarity, Quantifier, Tree};

/// An index into [`Program::instructions`].
type Address = usize;
/// An index into the machine's registers, which hold positions and counts.
type Register = usize;

pub(super) struct Program {
    instructions: Box<[Instruction]>,
    /// Group `n` keeps its start in register `2n` and its end in `2n + 1`. Loops have the rest.
    registers: usize,
    is_anchored: bool,
}

enum Instruction {
    Character(CharSet, Direction),
    /// A greedy repeat of one character, which leaves one choice behind however long it runs.
    Run {
        set: CharSet,
        direction: Direction,
        min: usize,
        max: usize,
    },
    Assert(Assertion),
    /// Goes on, and tries `otherwise` if that fails.
    Fork {
        otherwise: Address,
    },
    Jump(Address),
    /// Stores the position.
    Mark(Register),
    Forget(Range<Register>),
    /// Comes before a loop's `Decide`.
    ZeroCount(Register),
    /// Chooses between the iteration that follows and `exit`.
    Decide {
        count: Register,
        quantifier: Quantifier,
        exit: Address,
    },
    /// Ends the iteration that began at the position in `start`.
    Iterate {
        count: Register,
        start: Register,
        min: usize,
        decide: Address,
    },
    /// Runs what follows, up to its `Accept`, as a match of its own.
    Lookaround {
        polarity: Polarity,
        exit: Address,
    },
    BackReference {
        group: usize,
        direction: Direction,
        case: Case,
    },
    Accept,
}

impl Program {
    pub(super) fn new(tree: &Tree) -> Self {
        compile::compile(tree)
    }

    pub(super) fn registers(&self) -> usize {
        self.registers
    }

    /// Searches `text`, and takes the cost out of `steps`.
    pub(super) fn is_match(&self, text: &str, steps: &mut usize) -> Result<bool, Exhausted> {
        machine::search(self, text, steps)
    }
}
