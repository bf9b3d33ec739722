use std::borrow::Cow;
use std::fmt::Write;

use crate::document::{Store, Tape, Token};
use crate::{Document, Position, Shape, SyntaxError, SyntaxErrorKind};

/// Builds a [`Document`] from another language's values, in buffers that can be used again.
///
/// Unlike a [`Builder`](crate::Builder), it keeps no places and trusts its caller: each container must get as many
/// children as it was opened with, and an object's keys must be strings that differ.
#[doc(hidden)]
#[derive(Default)]
pub struct Copier(Tape);

/// An array or object that has yet to be [closed](Copier::close).
#[doc(hidden)]
#[must_use]
pub struct Open(usize);

impl Copier {
    /// Starts again in the buffers of a document.
    pub fn reusing(Document { mut tape, .. }: Document<'_>) -> Self {
        tape.tokens.clear();
        tape.decoded.clear();
        tape.spans.clear();
        Self(tape)
    }

    /// The bytes that the copy takes so far.
    #[inline]
    pub fn size(&self) -> usize {
        self.0.tokens.len() * size_of::<Token>() + self.0.decoded.len()
    }

    /// Adds `null`.
    #[inline]
    pub fn null(&mut self) {
        self.0.push_decoded(Shape::Null, "null");
    }

    /// Adds a boolean.
    #[inline]
    pub fn boolean(&mut self, value: bool) {
        self.0.push_decoded(Shape::Boolean, if value { "true" } else { "false" });
    }

    /// Adds an integer.
    #[inline]
    pub fn integer(&mut self, value: i64) {
        self.0.push_decoded(Shape::Integer, itoa::Buffer::new().format(value));
    }

    /// Adds the shortest decimal that reads as this number, or else infinity or NaN.
    pub fn float(&mut self, value: f64) {
        let start = self.0.decoded.len();
        match serde_json::Number::from_f64(value) {
            // Writing to a `String` cannot fail.
            Some(number) => _ = write!(self.0.decoded, "{number}"),
            None if value.is_nan() => self.0.decoded.push_str("nan"),
            None => self.0.decoded.push_str(if value > 0.0 { "inf" } else { "-inf" }),
        }
        self.push(Shape::Decimal, start, self.0.decoded.len() - start);
    }

    /// Adds a number, spelt as JSON spells it.
    pub fn number(&mut self, json: &str) -> Result<(), SyntaxErrorKind> {
        self.0.push_decoded(crate::number::shape_of(json)?, json);
        Ok(())
    }

    /// Adds a string, or a key.
    #[inline]
    pub fn string(&mut self, value: &str) {
        self.0.push_decoded(Shape::String, value);
    }

    /// Opens an array of so many items, or an object of so many members.
    #[inline]
    pub fn open(&mut self, shape: Shape, children: usize) -> Open {
        self.push(shape, 0, children);
        Open(self.0.tokens.len() - 1)
    }

    /// Ends a container, after its children.
    #[inline]
    pub fn close(&mut self, Open(index): Open) {
        self.0.tokens[index].extent = (self.0.tokens.len() - index) as u32;
    }

    /// The copy.
    #[inline]
    pub fn finish(self) -> Result<Document<'static>, SyntaxError> {
        let checked = if self.0.tokens.is_empty() { Err(SyntaxErrorKind::Empty) } else { self.0.check_size() };
        checked.map_err(|kind| SyntaxError::new(kind, Position::START))?;
        Ok(Document { source: Cow::Borrowed(""), tape: self.0 })
    }

    #[inline]
    fn push(&mut self, shape: Shape, start: usize, len: usize) {
        self.0.tokens.push(Token { shape, store: Store::Decoded, start: start as u32, len: len as u32, extent: 1 });
    }
}
