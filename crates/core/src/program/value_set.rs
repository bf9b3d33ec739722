use std::fmt;
use std::sync::Arc;

use foldhash::quality::RandomState;
use plumbline_json::{Document, Node, NodeIndex, Number};

use crate::budget::Budget;
use crate::key_table::KeyTable;
use crate::value::equality::{equal, hash};
use crate::value::{Instance, JsonRef, JsonType, Shapes};

/// A value that a schema spells out, as in `const` or `enum`. It prints as compact JSON.
#[derive(Clone)]
pub struct Constant {
    document: Arc<Document<'static>>,
    index: NodeIndex,
}

impl Constant {
    pub(crate) fn new(document: &Arc<Document<'static>>, index: NodeIndex) -> Self {
        Self { document: Arc::clone(document), index }
    }

    /// The value.
    pub fn get(&self) -> JsonRef<'_> {
        self.node().into()
    }

    #[inline]
    pub(crate) fn node(&self) -> Node<'_> {
        self.document.node(self.index).unwrap_or_else(|| self.document.root())
    }
}

impl fmt::Display for Constant {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.node().fmt(out)
    }
}

impl fmt::Debug for Constant {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

/// Constants, arranged to find the one that a value equals.
pub(crate) struct ValueSet {
    pub(crate) values: Arc<[Constant]>,
    /// The shapes that can equal a member.
    pub(crate) shapes: Shapes,
    strings: KeyTable<usize>,
    /// The positions of `false` and `true`.
    booleans: [Option<usize>; 2],
    /// The numbers that equal a machine integer, with their positions, sorted.
    integers: Vec<(i64, usize)>,
    /// The other members, as hash and position, sorted. The hashes are zero if there is no `state`.
    others: Vec<(u64, usize)>,
    state: Option<RandomState>,
}

impl ValueSet {
    /// Up to this many members, comparing with each is quicker than hashing.
    const FEW: usize = 8;

    pub(crate) fn new(budget: &mut Budget<'_>, values: Arc<[Constant]>) -> Self {
        let string_count = values.iter().filter(|value| value.node().as_bytes().is_some()).count();
        let state = (values.len() - string_count > Self::FEW).then(RandomState::default);
        let (mut strings, mut others, mut shapes) = (KeyTable::default(), Vec::new(), Shapes::NONE);
        let (mut booleans, mut integers) = ([None; 2], Vec::new());
        strings.reserve(string_count);
        for (position, node) in values.iter().map(Constant::node).enumerate() {
            shapes = shapes | JsonType::of(node.shape()).shapes();
            if let Some(text) = node.as_str() {
                strings.entry(text, || position);
            } else if let Some(boolean) = node.as_bool() {
                booleans[usize::from(boolean)].get_or_insert(position);
            } else if let Some(integer) = node.as_number().and_then(Number::as_i64) {
                integers.push((integer, position));
            } else {
                others.push((state.as_ref().map_or(0, |state| hash(budget, state, node)), position));
            }
        }
        integers.sort_unstable();
        others.sort_unstable();
        Self { values, shapes, strings, booleans, integers, others, state }
    }

    pub(crate) fn has_both_booleans(&self) -> bool {
        self.booleans.iter().all(Option::is_some)
    }

    #[inline(never)]
    pub(crate) fn has_string(&self, text: &[u8]) -> bool {
        self.strings.get(text).is_some()
    }

    /// The position of the first member that equals `value`.
    #[inline(always)]
    pub(crate) fn position(&self, budget: &mut Budget<'_>, value: impl Instance) -> Option<usize> {
        match value.as_bytes() {
            Some(text) => self.strings.get(text).copied(),
            None => self.position_of_other(budget, value),
        }
    }

    #[inline(never)]
    fn position_of_other(&self, budget: &mut Budget<'_>, value: impl Instance) -> Option<usize> {
        if !self.shapes.contains(value.shape()) {
            return None;
        }
        if let Some(summary) = value.as_summary() {
            return self.values.iter().position(|constant| summary.equals(budget, constant.node()));
        }
        if let Some(boolean) = value.as_bool() {
            return self.booleans[usize::from(boolean)];
        }
        if let Some(integer) =
            value.as_number().filter(|number| budget.read(number.text_len())).and_then(Number::as_i64)
        {
            let candidate = self.integers.get(self.integers.partition_point(|&(own, _)| own < integer));
            return candidate.filter(|&&(own, _)| own == integer).map(|&(_, position)| position);
        }
        let wanted = self.state.as_ref().map_or(0, |state| hash(budget, state, value));
        let candidates = &self.others[self.others.partition_point(|&(hash, _)| hash < wanted)..];
        let mut candidates = candidates.iter().take_while(|&&(hash, _)| hash == wanted).map(|&(_, position)| position);
        candidates.find(|&position| equal(budget, self.values[position].node(), value))
    }
}
