//! Chooses, text by text, between backtracking and the engines that run in linear time.
//!
//! Building a table or an automaton takes as long as backtracking through a few hundred short
//! strings, and most patterns never see so many. So a pattern backtracks on credit, and gets its
//! table when the credit is spent, be it on many easy texts or on one hard one. The automaton waits
//! for a text that the table cannot decide. No outcome depends on when either is built, since the
//! table decides nothing that the derivatives would not, and no text is given up before they are asked.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::automaton::Automaton;
use super::backtrack::Program;
use super::table::Table;
use super::tree::{Node, Tree, UNBOUNDED};
use super::{Exhausted, Meter, derivative};

/// The steps that take about as long as building a typical table or automaton.
const CREDIT: usize = 8_000;
/// Added to the step limit, so that length alone never makes a text undecidable.
const STEPS_PER_BYTE: usize = 32;

pub(super) struct Tiered {
    program: Program,
    automaton: OnceLock<Option<Automaton>>,
    kind: Kind,
    credit: AtomicUsize,
    min_length: usize,
    step_limit: usize,
}

enum Kind {
    Regular,
    /// There is lookaround or a back-reference, so the automaton can only rule a match out.
    Irregular,
}

impl Tiered {
    pub(super) fn new(tree: &Tree, step_limit: usize) -> Self {
        let is_irregular = |node: &Node| matches!(node, Node::Lookaround { .. } | Node::BackReference { .. });
        Self {
            program: Program::new(tree),
            automaton: OnceLock::new(),
            kind: if tree.root.any(is_irregular) { Kind::Irregular } else { Kind::Regular },
            credit: CREDIT.min(step_limit).into(),
            min_length: tree.root.min_length(),
            step_limit,
        }
    }

    /// For a text that `table` has not decided.
    pub(super) fn is_match(
        &self,
        tree: &Tree,
        table: &Table,
        text: &str,
        meter: &mut Meter,
    ) -> Result<bool, Exhausted> {
        if text.len() < self.min_length {
            return Ok(false);
        }
        if let Some(found) = self.on_credit(text, meter) {
            return Ok(found);
        }
        if !table.is_built()
            && table.build(&tree.root, UNBOUNDED, meter)
            && let Some(found) = table.decide(text)
        {
            return Ok(found);
        }
        let found = match self.kind {
            Kind::Regular => match self.ask_automaton(tree, text, meter) {
                Some(found) => Ok(found),
                None => self.backtrack(text, meter).map_err(|_| Exhausted::Size),
            },
            Kind::Irregular => {
                self.backtrack(text, meter).or_else(|reason| self.ask_automaton(tree, text, meter).ok_or(reason))
            }
        };
        // Derivatives are worked out anew for each text, which makes them the slowest way for an easy one.
        found.or_else(|reason| derivative::decide(&tree.root, text, meter).ok_or(reason))
    }

    fn on_credit(&self, text: &str, meter: &mut Meter) -> Option<bool> {
        let mut steps = self.credit.load(Relaxed);
        if steps == 0 {
            return None;
        }
        let found = self.metered(text, &mut steps, meter).ok();
        // Threads that race spend the same credit twice, which only delays the table.
        self.credit.fetch_min(steps, Relaxed);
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
