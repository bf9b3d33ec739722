//! Matching in linear time, by translation for `regex-automata`.
//!
//! An automaton cannot look around, refer back, or count far. In place of each such part it gets
//! one that matches more, so its "no" always stands, and its "yes" when nothing was lost.

use std::panic::{RefUnwindSafe, UnwindSafe};

use regex_automata::Input;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::nfa::thompson::{self, WhichCaptures};
use regex_automata::util::pool::Pool;
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, Look, Repetition};

use super::Meter;
use super::set::CharSet;
use super::tree::{Assertion, Node, Polarity, Quantifier, Repeat, UNBOUNDED};

/// How much weight writing out counted repeats may add. Memory and the worst time per byte grow
/// with it.
const UNROLLING_BUDGET: usize = 10_000;
const MAX_NFA_BYTES: usize = 10 << 20;

type NewCache = Box<dyn Fn() -> Cache + Send + Sync + UnwindSafe + RefUnwindSafe>;

pub(super) struct Automaton {
    /// Builds its states as texts need them, and gives up if they need too many.
    dfa: DFA,
    caches: Pool<Cache, NewCache>,
    /// A match is a match of the pattern in any text of fewer characters than this.
    exact_below: usize,
}

impl Automaton {
    /// Returns `None` if even a loosened automaton would be too large.
    pub(super) fn new(root: &Node, meter: &mut Meter) -> Option<Self> {
        let mut translator = Translator { weight: 0, budget: UNROLLING_BUDGET, exact_below: UNBOUNDED };
        let mut hir = translator.translate(root);
        // `\B` holds between the bytes of one character, where a search must not start.
        if hir.properties().look_set().contains(Look::WordAsciiNegate) {
            hir = Hir::concat(vec![Hir::look(Look::Start), any_text(), hir]);
        }
        // Only whether there is a match is asked, so an empty one needs no care for where it falls.
        let config = thompson::Config::new()
            .which_captures(WhichCaptures::Implicit)
            .nfa_size_limit(Some(MAX_NFA_BYTES))
            .utf8(false);
        let nfa = thompson::Compiler::new().configure(config).build_from_hir(&hir);
        meter.charge(nfa.as_ref().map_or(MAX_NFA_BYTES, |nfa| nfa.memory_usage()));
        let nfa = nfa.ok()?;
        // A state can cost as much as the NFA is large, so it must serve about that many bytes.
        let config = DFA::config()
            .skip_cache_capacity_check(true)
            .minimum_cache_clear_count(Some(3))
            .minimum_bytes_per_state(Some(nfa.states().len().clamp(10, 1000)));
        let dfa = DFA::builder().configure(config).build_from_nfa(nfa).ok()?;
        let for_caches = dfa.clone();
        let caches = Pool::new(Box::new(move || for_caches.create_cache()) as NewCache);
        Some(Self { dfa, caches, exact_below: translator.exact_below })
    }

    /// Whether the pattern matches, if the automaton can tell and the meter allows.
    #[inline]
    pub(super) fn decide(&self, text: &str, meter: &mut Meter) -> Option<bool> {
        let input = Input::new(text).earliest(true);
        let cache = &mut *self.caches.get();
        let (bytes, clears) = (cache.memory_usage(), cache.clear_count());
        let found = self.dfa.try_search_fwd(cache, &input);
        // New states are paid for by the byte, which bounds both their time and their memory.
        let cleared = (cache.clear_count() - clears) * self.dfa.get_config().get_cache_capacity();
        meter.charge((cache.memory_usage() + cleared).saturating_sub(bytes));
        let found = match found {
            Ok(found) => found.is_some(),
            Err(_) => self.simulate(input, meter)?,
        };
        let is_exact = || text.len() < self.exact_below || text.chars().count() < self.exact_below;
        (!found || is_exact()).then_some(found)
    }

    /// Follows all of the NFA's states at once, which may cost each of them for each byte.
    #[cold]
    fn simulate(&self, input: Input<'_>, meter: &mut Meter) -> Option<bool> {
        let nfa = self.dfa.get_nfa();
        meter.charge(nfa.states().len().saturating_mul(input.haystack().len() + 4));
        let simulation = PikeVM::new_from_nfa(nfa.clone()).ok().filter(|_| !meter.is_spent())?;
        Some(simulation.is_match(&mut simulation.create_cache(), input))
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
