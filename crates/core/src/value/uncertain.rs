//! Documents in which some values cannot be known, such as those under a YAML tool's tags.

use std::ops::Range;

use plumbline_json::{Node, Number, Shape};

use super::{Instance, JsonRef, Shapes};

/// How a check comes out when it depends on an unknown value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Assumption {
    /// A subschema then holds if it may hold. Evaluation starts with this one.
    Passes,
    /// A subschema then holds only if it must. That is what `not` needs to know.
    Fails,
}

/// A value of such a document. It is a type of its own so that other documents pay nothing for it.
#[derive(Clone, Copy)]
pub(crate) struct Uncertain<'a> {
    pub(crate) node: Node<'a>,
    pub(crate) assumption: Assumption,
}

impl<'a> Uncertain<'a> {
    /// `None` if all of the value is known.
    #[inline]
    pub(crate) fn of(node: Node<'a>) -> Option<Self> {
        node.has_unknown().then_some(Self { node, assumption: Assumption::Passes })
    }

    /// The same value under the other assumption.
    pub(crate) fn opposite(self) -> Self {
        let assumption = if self.assumption == Assumption::Passes { Assumption::Fails } else { Assumption::Passes };
        Self { assumption, ..self }
    }

    fn child(self, node: Node<'a>) -> Self {
        Self { node, ..self }
    }
}

impl<'a> Instance for Uncertain<'a> {
    type Key = Node<'a>;
    type Child = Self;

    fn shape(self) -> Shape {
        self.node.shape()
    }

    fn possible_shapes(self) -> Shapes {
        if self.node.is_unknown() { Shapes::ALL } else { self.shape().into() }
    }

    /// Verdicts are remembered by address, so each assumption has its own. Nodes are more than a byte apart.
    fn address(self) -> usize {
        self.node.address() + usize::from(self.assumption == Assumption::Fails)
    }

    fn view<T>(self, read: impl FnOnce(JsonRef<'_>) -> T) -> T {
        read(self.node.into())
    }

    fn as_bool(self) -> Option<bool> {
        self.node.as_bool()
    }

    fn as_number(&self) -> Option<Number<'_>> {
        self.node.as_number()
    }

    fn as_str(&self) -> Option<&str> {
        self.node.as_str()
    }

    fn len(self) -> usize {
        self.node.child_count()
    }

    fn items(self) -> impl Iterator<Item = (usize, Self)> + Clone {
        self.node.items().map(move |item| self.child(item)).enumerate()
    }

    fn members(self) -> impl Iterator<Item = (Node<'a>, Self)> {
        self.node.members().map(move |(key, value)| (key, self.child(value)))
    }

    fn get(self, name: &str) -> Option<Self> {
        self.node.get(name).map(|value| self.child(value))
    }

    fn span(self) -> Option<Range<usize>> {
        self.node.span()
    }

    fn as_uncertain(&self) -> Option<Uncertain<'_>> {
        self.node.has_unknown().then_some(*self)
    }

    fn as_known(&self) -> Option<Node<'_>> {
        (!self.node.has_unknown()).then_some(self.node)
    }
}
