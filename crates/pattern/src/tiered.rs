//! Chooses, text by text, between backtracking and the automaton.
//!
//! Building an automaton takes as long as backtracking through a few hundred short strings, and
//! most patterns never see so many. So a pattern backtracks on credit, and gets its automaton when
//! the credit is spent, be it on many easy texts or on one hard one. No outcome depends on when
//! that happens.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::automaton::Automaton;
use super::backtrack::Program;
use super::tree::{Node, Tree};
use super::{Exhausted, Meter};

/// The steps that take about as long as building a typical automaton.
const CREDIT: usize = 8_000;
/// Added to the step limit, so that length alone never makes a text undecidable.
const STEPS_PER_BYTE: usize = 32;

pub(super) struct Tiered {
    program: Program,
    automaton: OnceLock<Option<Automaton>>,
    kind: Kind,
    min_length: usize,
    step_limit: usize,
}

enum Kind {
    Regular {
        credit: AtomicUsize,
    },
    /// There is lookaround or a back-reference, so the automaton can only rule a match out.
    Irregular,
}

impl Tiered {
    pub(super) fn new(tree: &Tree, step_limit: usize) -> Self {
        let is_irregular = |node: &Node| matches!(node, Node::Lookaround { .. } | Node::BackReference { .. });
        let kind = if tree.root.any(is_irregular) {
            Kind::Irregular
        } else {
            Kind::Regular { credit: CREDIT.min(step_limit).into() }
        };
        Self {
            program: Program::new(tree),
            automaton: OnceLock::new(),
            kind,
            min_length: tree.root.min_length(),
            step_limit,
        }
    }

    pub(super) fn is_match(&self, tree: &Tree, text: &str, meter: &mut Meter) -> Result<bool, Exhausted> {
        if text.len() < self.min_length {
            return Ok(false);
        }
        match &self.kind {
            Kind::Regular { credit } => {
                match self.on_credit(credit, text, meter).or_else(|| self.ask_automaton(tree, text, meter)) {
                    Some(found) => Ok(found),
                    None => self.backtrack(text, meter).map_err(|_| Exhausted::Size),
                }
            }
            Kind::Irregular => {
                self.backtrack(text, meter).or_else(|reason| self.ask_automaton(tree, text, meter).ok_or(reason))
            }
        }
    }

    fn on_credit(&self, credit: &AtomicUsize, text: &str, meter: &mut Meter) -> Option<bool> {
        let mut steps = credit.load(Relaxed);
        if steps == 0 {
            return None;
        }
        let found = self.metered(text, &mut steps, meter).ok();
        // Threads that race spend the same credit twice, which only delays the automaton.
        credit.fetch_min(steps, Relaxed);
        found
    }

    fn ask_automaton(&self, tree: &Tree, text: &str, meter: &mut Meter) -> Option<bool> {
        self.automaton.get_or_init(|| Automaton::new(&tree.root, meter)).as_ref()?.decide(text, meter)
    }

    fn backtrack(&self, text: &str, meter: &mut Meter) -> Result<bool, Exhausted> {
        let steps = self.step_limit.saturating_add(text.len().saturating_mul(STEPS_PER_BYTE));
        self.metered(text, &mut if meter.is_spent() { 0 } else { steps }, meter)
    }

    fn metered(&self, text: &str, steps: &mut usize, meter: &mut Meter) -> Result<bool, Exhausted> {
        let allowed = *steps;
        let found = self.program.is_match(text, steps);
        meter.charge(allowed - *steps + self.program.registers() / 8);
        found
    }
}
