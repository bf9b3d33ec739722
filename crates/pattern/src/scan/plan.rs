//! Decides whether one pass can match a pattern, and lays out that pass.

use super::{Row, RowSet, Step};
use crate::set::CharSet;
use crate::tree::{Assertion, Node, Quantifier, UNBOUNDED};

const MAX_ROWS: usize = RowSet::BITS as usize;
const MAX_ROW_LENGTH: usize = 96;
/// The most characters that a row without anchors may look at from each position.
const MAX_UNANCHORED_SPAN: usize = 8;

#[derive(Clone, Copy)]
enum Piece<'a> {
    Start,
    End,
    Span(Span<'a>),
}

#[derive(Clone, Copy)]
struct Span<'a> {
    set: &'a CharSet,
    min: usize,
    max: usize,
}

/// Whether a row must touch the edge of the text on one side.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Edge {
    Anchored,
    Free,
}

pub(super) fn rows(root: &Node) -> Option<Box<[Row]>> {
    multiply(vec![Vec::new()], root)?.iter().map(|pieces| row(pieces)).collect()
}

/// Appends `node` to each of `rows`, multiplying them by its alternatives.
fn multiply<'a>(mut rows: Vec<Vec<Piece<'a>>>, node: &'a Node) -> Option<Vec<Vec<Piece<'a>>>> {
    let piece = match node {
        Node::Set(set) => Piece::Span(Span { set, min: 1, max: 1 }),
        Node::Assertion(Assertion::Start) => Piece::Start,
        Node::Assertion(Assertion::End) => Piece::End,
        Node::Capture { body, .. } => return multiply(rows, body),
        Node::Sequence(nodes) => return nodes.iter().try_fold(rows, multiply),
        Node::Alternation(nodes) => return branch(Vec::new(), &rows, nodes),
        Node::Repeat(repeat) => match (repeat.body.as_set(), repeat.quantifier) {
            (Some(set), Quantifier { min, max, .. }) => Piece::Span(Span { set, min, max }),
            (None, Quantifier { min: 0, max: 1, .. }) => {
                return branch(rows.clone(), &rows, std::slice::from_ref(&repeat.body));
            }
            (None, _) => return None,
        },
        Node::Assertion(_) | Node::Lookaround { .. } | Node::BackReference { .. } => return None,
    };
    rows.iter_mut().for_each(|row| row.push(piece));
    rows.iter().all(|row| row.len() <= MAX_ROW_LENGTH).then_some(rows)
}

/// Adds to `product` each of `rows` followed by each of `alternatives`.
fn branch<'a>(
    mut product: Vec<Vec<Piece<'a>>>,
    rows: &[Vec<Piece<'a>>],
    alternatives: &'a [Node],
) -> Option<Vec<Vec<Piece<'a>>>> {
    for alternative in alternatives {
        product.extend(multiply(rows.to_vec(), alternative)?);
        if product.len() > MAX_ROWS {
            return None;
        }
    }
    Some(product)
}

fn row(pieces: &[Piece<'_>]) -> Option<Row> {
    let (start, pieces) = match pieces {
        [Piece::Start, rest @ ..] => (Edge::Anchored, rest),
        _ => (Edge::Free, pieces),
    };
    let (end, pieces) = match pieces {
        [rest @ .., Piece::End] => (Edge::Anchored, rest),
        _ => (Edge::Free, pieces),
    };
    let mut spans = pieces.iter().map(Piece::as_span).collect::<Option<Vec<_>>>()?;

    let end = trim_last(&mut spans, end);
    spans.reverse();
    let start = trim_last(&mut spans, start);
    let backward = spans;
    let forward = Vec::from_iter(backward.iter().rev().copied());

    match (start, end) {
        (Edge::Anchored, Edge::Anchored) => match forward.iter().map(Span::as_char).collect() {
            Some(literal) => Some(Row::Exactly(literal)),
            None => steps(&forward).map(Row::Whole).or_else(|| reversed_steps(&backward).map(Row::WholeFromEnd)),
        },
        (Edge::Anchored, Edge::Free) => steps(&forward).map(Row::Prefix),
        (Edge::Free, Edge::Anchored) => reversed_steps(&backward).map(Row::Suffix),
        (Edge::Free, Edge::Free) => unanchored(&forward),
    }
}

/// Drops what cannot affect the verdict: with nothing after it, `a+b*` matches wherever `a` does.
fn trim_last(spans: &mut Vec<Span<'_>>, edge: Edge) -> Edge {
    let reaches_any_edge = |span: &Span<'_>| span.max == UNBOUNDED && span.set.is_everything();
    if edge == Edge::Anchored && !spans.last().is_some_and(reaches_any_edge) {
        return Edge::Anchored;
    }
    while spans.pop_if(|span| span.min == 0).is_some() {}
    if let Some(last) = spans.last_mut() {
        last.max = last.min;
    }
    Edge::Free
}

fn unanchored(spans: &[Span<'_>]) -> Option<Row> {
    if let Some(literal) = spans.iter().map(Span::as_char).collect() {
        return Some(Row::Substring(literal));
    }
    let longest = spans.iter().map(|span| span.max).fold(0, usize::saturating_add);
    if longest <= MAX_UNANCHORED_SPAN { steps(spans).map(Row::Anywhere) } else { None }
}

/// Returns `None` if a run might have to give characters back.
fn steps(spans: &[Span<'_>]) -> Option<Box<[Step]>> {
    let mut steps = Vec::new();
    for (index, span) in spans.iter().enumerate() {
        if span.competes_with(&spans[index + 1..]) {
            return None;
        }
        match (span.as_char(), steps.last_mut()) {
            (Some(character), Some(Step::Literal(literal))) => literal.push(character),
            (Some(character), _) => steps.push(Step::Literal(character.into())),
            (None, _) => steps.push(Step::repeating(span.set, span.min, span.max)),
        }
    }
    Some(steps.into())
}

/// Like [`steps`] for spans in reverse, whose literals must still read forward.
fn reversed_steps(spans: &[Span<'_>]) -> Option<Box<[Step]>> {
    let mut steps = steps(spans)?;
    for step in &mut steps {
        if let Step::Literal(literal) = step {
            *literal = literal.chars().rev().collect();
        }
    }
    Some(steps)
}

impl<'a> Piece<'a> {
    fn as_span(&self) -> Option<Span<'a>> {
        match self {
            Self::Span(span) => Some(*span),
            Self::Start | Self::End => None,
        }
    }
}

impl Span<'_> {
    fn as_char(&self) -> Option<char> {
        self.set.as_char().filter(|_| (self.min, self.max) == (1, 1))
    }

    /// Whether a character that this span is free to take could instead begin what follows it.
    fn competes_with(&self, following: &[Self]) -> bool {
        let mut up_to_required = following.split_inclusive(|next| next.min > 0).take(1).flatten();
        self.min < self.max && up_to_required.any(|next| !self.set.is_disjoint(next.set))
    }
}
