//! Matching in linear time, by translation for `regex-automata`.
//!
//! An automaton cannot look around, refer back, or count far. In place of each such part it gets
//! one that matches more, so its "no" always stands, and its "yes" when nothing was lost.

use regex_automata::meta::Regex;
use regex_automata::nfa::thompson::WhichCaptures;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, Look, Repetition};

use super::set::CharSet;
use super::tree::{Assertion, Node, Polarity, Quantifier, Repeat, UNBOUNDED};

/// How much weight writing out counted repeats may add. Memory and the worst time per byte grow
/// with it.
const UNROLLING_BUDGET: usize = 10_000;
const MAX_NFA_BYTES: usize = 10 << 20;

pub(super) struct Automaton {
    regex: Regex,
    /// A match is a match of the pattern in any text of fewer characters than this.
    exact_below: usize,
}

impl Automaton {
    /// Returns `None` if even a loosened automaton would be too large.
    pub(super) fn new(root: &Node) -> Option<Self> {
        let mut translator = Translator { weight: 0, budget: UNROLLING_BUDGET, exact_below: UNBOUNDED };
        let mut hir = translator.translate(root);
        // `\B` holds between the bytes of one character, where a search must not start.
        if hir.properties().look_set().contains(Look::WordAsciiNegate) {
            hir = Hir::concat(vec![Hir::look(Look::Start), any_text(), hir]);
        }
        let config = Regex::config()
            .which_captures(WhichCaptures::Implicit)
            .nfa_size_limit(Some(MAX_NFA_BYTES))
            // Another crate may turn these engines on. They would only lengthen the build.
            .dfa(false)
            .onepass(false);
        let regex = Regex::builder().configure(config).build_from_hir(&hir).ok()?;
        Some(Self { regex, exact_below: translator.exact_below })
    }

    /// Whether the pattern matches, if the automaton can tell.
    #[inline]
    pub(super) fn decide(&self, text: &str) -> Option<bool> {
        let found = self.regex.is_match(text);
        let is_exact = || text.len() < self.exact_below || text.chars().count() < self.exact_below;
        (!found || is_exact()).then_some(found)
    }
}

struct Translator {
    /// The size of what has been translated so far, with repeats written out.
    weight: usize,
    budget: usize,
    exact_below: usize,
}

impl Translator {
    fn translate(&mut self, node: &Node) -> Hir {
        self.weight += 1;
        match node {
            Node::Set(set) => {
                self.weight += set.weight();
                class(set)
            }
            Node::Assertion(assertion) => Hir::look(match assertion {
                Assertion::Start => Look::Start,
                Assertion::End => Look::End,
                Assertion::WordBoundary(Polarity::Positive) => Look::WordAscii,
                Assertion::WordBoundary(Polarity::Negative) => Look::WordAsciiNegate,
            }),
            Node::Sequence(nodes) => Hir::concat(self.translate_each(nodes)),
            Node::Alternation(nodes) => Hir::alternation(self.translate_each(nodes)),
            Node::Repeat(repeat) => self.repeat(repeat),
            Node::Capture { body, .. } => self.translate(body),
            Node::Lookaround { .. } => {
                self.exact_below = 0;
                Hir::empty()
            }
            Node::BackReference { .. } => {
                self.exact_below = 0;
                any_text()
            }
        }
    }

    fn translate_each(&mut self, nodes: &[Node]) -> Vec<Hir> {
        nodes.iter().map(|node| self.translate(node)).collect()
    }

    fn repeat(&mut self, repeat: &Repeat) -> Hir {
        let weight_before = self.weight;
        let body = self.translate(&repeat.body);
        let weight = self.weight - weight_before;

        let Quantifier { mut min, mut max, .. } = repeat.quantifier;
        if repeat.body.matches_empty(&[]) {
            min = 0;
        }
        let affordable = 1 + self.budget / weight;
        if max > affordable {
            // To exceed the maximum, other than with empty iterations, takes more characters.
            self.exact_below = self.exact_below.min(max.saturating_add(1));
            max = UNBOUNDED;
        }
        if min > affordable {
            self.exact_below = 0;
            min = 1;
        }
        let copies = if max == UNBOUNDED { min } else { max };
        let added = copies.saturating_sub(1) * weight;
        self.budget -= added;
        self.weight += added;

        // Both counts are within the budget by now.
        repetition(body, min as u32, (max != UNBOUNDED).then_some(max as u32))
    }
}

fn repetition(body: Hir, min: u32, max: Option<u32>) -> Hir {
    Hir::repetition(Repetition { min, max, greedy: true, sub: Box::new(body) })
}

fn any_text() -> Hir {
    repetition(class(&CharSet::everything()), 0, None)
}

fn class(set: &CharSet) -> Hir {
    let ranges = set.ranges().filter_map(|(first, last)| {
        // An end that is a surrogate moves inward to the nearest character.
        let first = char::from_u32(first).unwrap_or('\u{e000}');
        let last = char::from_u32(last).unwrap_or('\u{d7ff}');
        (first <= last).then(|| ClassUnicodeRange::new(first, last))
    });
    Hir::class(Class::Unicode(ClassUnicode::new(ranges)))
}
