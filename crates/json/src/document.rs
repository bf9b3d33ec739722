use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use crate::{Node, NodeIndex, Position, Scanner, Shape, SyntaxError, SyntaxErrorKind};

/// One JSON value, with the text that it came from.
///
/// Make one with [`Document::parse`], with a [`Scanner`] to reuse buffers, or from a `Value`.
#[derive(Clone)]
pub struct Document<'a> {
    pub(crate) source: Cow<'a, str>,
    pub(crate) tape: Tape,
}

/// The buffers of a document, which outlive it when a scanner reuses them.
#[derive(Clone, Default)]
pub(crate) struct Tape {
    /// Values in the order written, a member's key before its value. Only the root's extent is in
    /// use; what follows is spare room.
    pub(crate) tokens: Vec<Token>,
    /// The strings and numbers that the source does not spell as they are.
    pub(crate) decoded: String,
    /// Source ranges of the tokens that do not point into the source, sorted by token.
    pub(crate) spans: Vec<(u32, Range<u32>)>,
}

// With `start` beside `len`, the compiler computes the two in a vector, which is slower.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(crate) struct Token {
    /// Where the content starts in its store. A string's quotes are not content.
    pub(crate) start: u32,
    pub(crate) shape: Shape,
    pub(crate) store: Store,
    /// A scalar's length in bytes, or a container's number of children.
    pub(crate) len: u32,
    /// The number of tokens from this one to its next sibling.
    pub(crate) extent: u32,
}

/// The text that a token points into. It also marks unknown values, as a field for that would cost the
/// scanner a write for each token.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Store {
    #[default]
    Source,
    Decoded,
    /// Decoded, and only a stand-in: see [`Node::is_unknown`].
    Unknown,
    /// A container with an unknown value somewhere inside it.
    HoldsUnknown,
}

impl<'a> Document<'a> {
    /// Scans JSON text with the default [`ScanOptions`](crate::ScanOptions).
    ///
    /// # Errors
    ///
    /// The text is not one JSON value, repeats a key, or passes a limit.
    pub fn parse(text: &'a [u8]) -> Result<Self, SyntaxError> {
        Scanner::new().scan(text, Default::default())
    }

    /// The value that the document holds.
    #[inline]
    pub fn root(&self) -> Node<'_> {
        Node::new(self, 0)
    }

    /// The node with this index, if the document has one.
    #[doc(hidden)]
    #[inline]
    pub fn node(&self, index: NodeIndex) -> Option<Node<'_>> {
        (index.get() < self.root().extent()).then(|| Node::new(self, index.get()))
    }

    /// The text that [spans](Node::span) refer to. It is empty for a copy of a `Value`.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// Takes a copy of the source, if it is borrowed, and gives up spare room.
    pub fn into_owned(mut self) -> Document<'static> {
        self.tape.tokens.truncate(self.root().extent());
        self.tape.tokens.shrink_to_fit();
        Document { source: Cow::Owned(self.source.into_owned()), tape: self.tape }
    }

    /// This document, which a [`Builder`](crate::Builder) made, as the part of a longer text that starts at `offset`.
    #[doc(hidden)]
    pub fn within(mut self, source: &str, offset: usize) -> Result<Document<'_>, SyntaxError> {
        let (Ok(_), Ok(offset)) = (u32::try_from(source.len()), u32::try_from(offset)) else {
            return Err(SyntaxError::new(SyntaxErrorKind::TooLarge, Position::START));
        };
        for (_, span) in &mut self.tape.spans {
            *span = span.start + offset..span.end + offset;
        }
        Ok(Document { source: Cow::Borrowed(source), tape: self.tape })
    }

    /// Checks that every number is finite, as those of a schema must be.
    #[doc(hidden)]
    pub fn check_finite(&self) -> Result<(), SyntaxError> {
        let root = self.root();
        let tokens = &self.tape.tokens[..root.extent()];
        // The scanner reads only JSON's numbers.
        if tokens[0].store == Store::Source {
            return Ok(());
        }
        let decimals = tokens.iter().enumerate().filter(|(_, token)| token.shape == Shape::Decimal);
        let Some(node) = decimals.map(|(index, _)| root.advanced(index)).find(|node| node.not_finite().is_some())
        else {
            return Ok(());
        };
        let message = format!(
            "`{}` is not a finite number, and a schema has no other kind; for no limit, leave the keyword out",
            node.text()
        );
        let position = Position::of(self.source.as_bytes(), node.span().unwrap_or_default().start);
        Err(SyntaxError::new(SyntaxErrorKind::Other(message), position))
    }

    /// A copy in which the given containers have no children. The other values keep their spans.
    #[doc(hidden)]
    pub fn with_emptied(&self, containers: &[NodeIndex]) -> Document<'_> {
        let mut tape = self.tape.clone();
        let mut contents = Vec::new();
        for node in containers.iter().filter_map(|&index| self.node(index)) {
            if node.shape().is_container() {
                let index = node.index().get();
                tape.tokens[index].len = 0;
                contents.push(index + 1..index + node.extent());
            }
        }
        tape.remove(&mut contents);
        Document { source: Cow::Borrowed(&self.source), tape }
    }
}

impl fmt::Debug for Document<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().fmt(formatter)
    }
}

impl Tape {
    /// See [`Node::span`].
    #[inline]
    pub(crate) fn span(&self, index: usize) -> Option<Range<usize>> {
        let Token { shape, store, start, len, .. } = self.tokens[index];
        let (start, len) = (start as usize, len as usize);
        Some(match shape {
            _ if store != Store::Source => {
                let found = self.spans.binary_search_by_key(&index, |&(token, _)| token as usize).ok()?;
                let span = &self.spans[found].1;
                span.start as usize..span.end as usize
            }
            Shape::Array | Shape::Object => start..start + 1,
            Shape::String => start - 1..start + len + 1,
            _ => start..start + len,
        })
    }

    /// Removes whole values, given as token ranges. The caller corrects their parents' `len`.
    pub(crate) fn remove(&mut self, ranges: &mut [Range<usize>]) {
        let used = self.tokens[0].extent as usize;
        let mut kept = vec![true; used];
        ranges.sort_unstable_by_key(|range| range.start);
        let mut cleared = 0;
        for range in ranges.iter() {
            if range.end > cleared {
                kept[range.start.max(cleared)..range.end].fill(false);
                cleared = range.end;
            }
        }

        let mut kept_before = vec![0; used + 1];
        for index in 0..used {
            kept_before[index + 1] = kept_before[index] + u32::from(kept[index]);
        }
        for index in (0..used).filter(|&index| kept[index]) {
            let token = self.tokens[index];
            let extent = kept_before[index + token.extent as usize] - kept_before[index];
            self.tokens[kept_before[index] as usize] = Token { extent, ..token };
        }
        self.spans.retain_mut(|(token, _)| {
            let index = *token as usize;
            *token = kept_before[index];
            kept[index]
        });
    }
}
