use std::fmt;
use std::ops::Range;

use crate::document::{Store, Token};
use crate::number::NotFinite;
use crate::{Document, Number, Shape};

/// A value in a [`Document`], or the key of a member, which reads as a string.
///
/// It prints as compact JSON. A number that is not [finite](Number::is_finite) has no form there, and
/// prints as in JSON5: `Infinity`, `-Infinity` or `NaN`.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    document: &'a Document<'a>,
    token: &'a Token,
}

/// Names a node within its document. Indexes grow in the order that values are written.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeIndex(u32);

impl NodeIndex {
    /// The index of every document's root.
    pub const ROOT: Self = Self(0);

    /// The index as a number, less than the root's [extent](Node::extent).
    #[inline]
    pub fn get(self) -> usize {
        self.0 as usize
    }
}

impl<'a> Node<'a> {
    #[inline]
    pub(crate) fn new(document: &'a Document<'a>, index: usize) -> Self {
        Self { document, token: &document.tape.tokens[index] }
    }

    #[inline]
    fn position(self) -> usize {
        (self.address() - self.document.tape.tokens.as_ptr().addr()) / size_of::<Token>()
    }

    #[inline]
    fn store(self) -> &'a str {
        match self.token.store {
            Store::Source => &self.document.source,
            Store::Decoded | Store::Unknown | Store::HoldsUnknown => {
                rarely();
                &self.document.tape.decoded
            }
        }
    }

    #[inline]
    fn content_range(self) -> Range<usize> {
        let token = self.token;
        token.start as usize..token.start as usize + token.len as usize
    }

    /// A scalar's content.
    #[inline]
    pub(crate) fn text(self) -> &'a str {
        &self.store()[self.content_range()]
    }

    /// A scalar's content, without the cost of checking its shape and its characters' boundaries.
    #[doc(hidden)]
    #[inline]
    pub fn bytes(self) -> &'a [u8] {
        &self.store().as_bytes()[self.content_range()]
    }

    /// The node `distance` tokens further on.
    #[inline]
    pub(crate) fn advanced(self, distance: usize) -> Self {
        Self::new(self.document, self.position() + distance)
    }

    /// The document that this node is in.
    #[inline]
    pub fn document(self) -> &'a Document<'a> {
        self.document
    }

    /// This node's index in its document.
    #[doc(hidden)]
    #[inline]
    pub fn index(self) -> NodeIndex {
        NodeIndex(self.position() as u32)
    }

    /// A number that no other live node has, in any document.
    #[doc(hidden)]
    #[inline]
    pub fn address(self) -> usize {
        std::ptr::from_ref(self.token).addr()
    }

    /// The number of values and keys in this value, itself included.
    #[doc(hidden)]
    #[inline]
    pub fn extent(self) -> usize {
        self.token.extent as usize
    }

    /// Whether `index` names this node or one inside it.
    #[doc(hidden)]
    #[inline]
    pub fn contains(self, index: NodeIndex) -> bool {
        (self.position()..self.position() + self.extent()).contains(&index.get())
    }

    /// The kind of value.
    #[inline]
    pub fn shape(self) -> Shape {
        self.token.shape
    }

    /// The value, if it is a boolean.
    #[inline]
    pub fn as_bool(self) -> Option<bool> {
        (self.shape() == Shape::Boolean).then(|| self.token.len as usize == "true".len())
    }

    /// The value, if it is a number.
    #[inline]
    pub fn as_number(self) -> Option<Number<'a>> {
        matches!(self.shape(), Shape::Integer | Shape::Decimal).then(|| Number::from_valid_text(self.bytes()))
    }

    pub(crate) fn not_finite(self) -> Option<NotFinite> {
        self.as_number()?.not_finite()
    }

    /// Whether this only stands in for a value that cannot be known, such as YAML's `!Ref name`.
    #[doc(hidden)]
    #[inline]
    pub fn is_unknown(self) -> bool {
        self.token.store == Store::Unknown
    }

    /// Whether this value, or one inside it, is [unknown](Self::is_unknown).
    #[doc(hidden)]
    #[inline]
    pub fn has_unknown(self) -> bool {
        matches!(self.token.store, Store::Unknown | Store::HoldsUnknown)
    }

    /// The value, if it is a string.
    #[inline]
    pub fn as_str(self) -> Option<&'a str> {
        (self.shape() == Shape::String).then(|| self.text())
    }

    /// The value as UTF-8, if it is a string. Slightly cheaper than [`as_str`](Self::as_str).
    #[inline]
    pub fn as_bytes(self) -> Option<&'a [u8]> {
        (self.shape() == Shape::String).then(|| self.bytes())
    }

    /// An array's items. Any other value has none.
    #[inline]
    pub fn items(self) -> Items<'a> {
        Items(self.children_as(Shape::Array))
    }

    /// An object's keys and values, in the order written. Any other value has none.
    #[inline]
    pub fn members(self) -> Members<'a> {
        Members(self.children_as(Shape::Object))
    }

    /// An object's names and values, in the order written. Any other value has none.
    pub fn entries(self) -> impl ExactSizeIterator<Item = (&'a str, Node<'a>)> + Clone {
        self.members().map(|(key, value)| (key.text(), value))
    }

    #[inline]
    fn children_as(self, shape: Shape) -> Children<'a> {
        let Self { document, token } = self;
        if token.shape != shape {
            return Children { document, tokens: &[], count: 0 };
        }
        let first = self.position() + 1;
        let tokens = document.tape.tokens.get(first..first + self.extent() - 1).unwrap_or_default();
        Children { document, tokens, count: token.len as usize }
    }

    /// The number of items or members. A scalar has none.
    #[inline]
    pub fn child_count(self) -> usize {
        if self.shape().is_container() { self.token.len as usize } else { 0 }
    }

    /// The value of the member with this name. The search is linear.
    #[inline]
    pub fn get(self, name: &str) -> Option<Node<'a>> {
        let is_name = |key: Node<'_>| key.token.len as usize == name.len() && key.bytes() == name.as_bytes();
        self.members().find(|&(key, _)| is_name(key)).map(|(_, value)| value)
    }

    /// The bytes of the [source](Document::source) that spell a scalar, or that open a container.
    ///
    /// It is `None` in a document that has no source.
    pub fn span(self) -> Option<Range<usize>> {
        self.document.tape.span(self.position())
    }
}

/// Marks a path as rare, so that the compiler branches around it and does not prepare for both.
#[cold]
#[inline(always)]
fn rarely() {}

/// The children of a container that are still to come.
#[derive(Clone)]
struct Children<'a> {
    document: &'a Document<'a>,
    tokens: &'a [Token],
    /// Only for sizes, so that a plain loop does not keep it.
    count: usize,
}

/// The items of an array. See [`Node::items`].
#[derive(Clone)]
pub struct Items<'a>(Children<'a>);

impl<'a> Iterator for Items<'a> {
    type Item = Node<'a>;

    #[inline]
    fn next(&mut self) -> Option<Node<'a>> {
        let Children { document, tokens, count } = self.0;
        let token = tokens.first()?;
        self.0 = Children { document, tokens: tokens.get(token.extent as usize..)?, count: count.saturating_sub(1) };
        Some(Node { document, token })
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.0.count, Some(self.0.count))
    }
}

impl ExactSizeIterator for Items<'_> {}

/// The keys and values of an object. See [`Node::members`].
#[derive(Clone)]
pub struct Members<'a>(Children<'a>);

impl<'a> Iterator for Members<'a> {
    type Item = (Node<'a>, Node<'a>);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let Children { document, tokens, count } = self.0;
        let [key, value] = tokens.first_chunk()?;
        self.0 =
            Children { document, tokens: tokens.get(1 + value.extent as usize..)?, count: count.saturating_sub(1) };
        Some((Node { document, token: key }, Node { document, token: value }))
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.0.count, Some(self.0.count))
    }
}

impl ExactSizeIterator for Members<'_> {}

impl fmt::Debug for Items<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entries(self.clone()).finish()
    }
}

impl fmt::Debug for Members<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_map().entries(self.clone()).finish()
    }
}
