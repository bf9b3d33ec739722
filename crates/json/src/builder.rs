use std::borrow::Cow;
use std::ops::Range;

use crate::document::{Store, Tape};
use crate::duplicates::DuplicateFinder;
use crate::number::NotFinite;
use crate::{Document, Node, Position, ScanOptions, Shape, SyntaxError, SyntaxErrorKind};

/// Builds a [`Document`] from a syntax other than JSON, keeping each value's place in the source.
///
/// Give it values in the order written. In an object, each value follows a
/// [`string`](Self::string) that is its key. A span is a byte range of the source.
///
/// ```
/// use plumbline_json::Builder;
///
/// let mut builder = Builder::new("port = 80", Default::default());
/// builder.open_object(0..4)?;
/// builder.string("port", 0..4)?;
/// builder.number("80", 7..9)?;
/// builder.close()?;
/// assert_eq!(builder.finish()?.root().to_string(), r#"{"port":80}"#);
/// # Ok::<(), plumbline_json::SyntaxError>(())
/// ```
///
/// # Errors
///
/// Every method fails when its call does not fit the structure so far, or passes a limit.
#[doc(hidden)]
pub struct Builder<'a> {
    source: Cow<'a, str>,
    options: ScanOptions,
    tape: Tape,
    /// The open containers. While open, an object's `len` counts keys and values both.
    open: Vec<usize>,
    objects: Vec<u32>,
}

impl<'a> Builder<'a> {
    /// Starts a document whose spans refer to `source`.
    pub fn new(source: impl Into<Cow<'a, str>>, options: ScanOptions) -> Self {
        Self { source: source.into(), options, tape: Tape::default(), open: Vec::new(), objects: Vec::new() }
    }

    /// Adds `null`.
    pub fn null(&mut self, span: Range<usize>) -> Result<(), SyntaxError> {
        self.push(Shape::Null, "null", span)
    }

    /// Adds a boolean.
    pub fn boolean(&mut self, value: bool, span: Range<usize>) -> Result<(), SyntaxError> {
        self.push(Shape::Boolean, if value { "true" } else { "false" }, span)
    }

    /// Adds a number, spelt as JSON spells it.
    pub fn number(&mut self, json: &str, span: Range<usize>) -> Result<(), SyntaxError> {
        let shape = crate::number::shape_of(json).map_err(|kind| self.error(kind, span.start))?;
        self.push(shape, json, span)
    }

    /// Adds infinity or NaN, spelt as YAML, TOML or JSON5 spells it.
    pub fn not_finite(&mut self, spelling: &str, span: Range<usize>) -> Result<(), SyntaxError> {
        match NotFinite::of(spelling.as_bytes()) {
            Some(_) => self.push(Shape::Decimal, spelling, span),
            None => Err(self.error(SyntaxErrorKind::InvalidNumber, span.start)),
        }
    }

    /// Adds a string, or a key.
    pub fn string(&mut self, value: &str, span: Range<usize>) -> Result<(), SyntaxError> {
        self.push(Shape::String, value, span)
    }

    /// Opens an array.
    pub fn open_array(&mut self, span: Range<usize>) -> Result<(), SyntaxError> {
        self.open(Shape::Array, span)
    }

    /// Opens an object.
    pub fn open_object(&mut self, span: Range<usize>) -> Result<(), SyntaxError> {
        self.objects.push(self.tape.tokens.len() as u32);
        self.open(Shape::Object, span)
    }

    /// Adds a scalar of another document, or opens a container like one of its own.
    pub fn copy(&mut self, node: Node<'_>, span: Range<usize>) -> Result<(), SyntaxError> {
        match node.shape() {
            Shape::Array => self.open_array(span)?,
            Shape::Object => self.open_object(span)?,
            shape => self.push(shape, node.text(), span)?,
        }
        if node.is_unknown() {
            self.mark_unknown();
        }
        Ok(())
    }

    /// Marks the value that was last added or opened as [unknown](Node::is_unknown).
    pub fn mark_unknown(&mut self) {
        let Some(last) = self.tape.tokens.len().checked_sub(1) else { return };
        self.tape.tokens[last].store = Store::Unknown;
        for &container in self.open.iter().rev().filter(|&&container| container != last) {
            let store = &mut self.tape.tokens[container].store;
            if *store != Store::Decoded {
                break;
            }
            *store = Store::HoldsUnknown;
        }
    }

    /// Closes the innermost open container.
    pub fn close(&mut self) -> Result<(), SyntaxError> {
        let Some(index) = self.open.pop() else { return Err(self.unfinished()) };
        let extent = (self.tape.tokens.len() - index) as u32;
        let token = &mut self.tape.tokens[index];
        token.extent = extent;
        if token.shape == Shape::Object {
            if !token.len.is_multiple_of(2) {
                return Err(self.unfinished());
            }
            token.len /= 2;
        }
        Ok(())
    }

    /// Ends the document, and deals with repeated keys as the options say.
    pub fn finish(self) -> Result<Document<'a>, SyntaxError> {
        if self.tape.tokens.is_empty() {
            return Err(self.error(SyntaxErrorKind::Empty, 0));
        }
        if !self.open.is_empty() {
            return Err(self.unfinished());
        }
        let mut document = Document { source: self.source, tape: self.tape };
        DuplicateFinder::default().settle(&mut document, &self.objects, self.options.duplicate_keys)?;
        Ok(document)
    }

    fn open(&mut self, shape: Shape, span: Range<usize>) -> Result<(), SyntaxError> {
        if self.open.len() >= self.options.max_depth {
            return Err(self.error(SyntaxErrorKind::TooDeep { limit: self.options.max_depth }, span.start));
        }
        self.push(shape, "", span)?;
        self.open.push(self.tape.tokens.len() - 1);
        Ok(())
    }

    fn push(&mut self, shape: Shape, text: &str, span: Range<usize>) -> Result<(), SyntaxError> {
        let (Ok(start), Ok(end)) = (u32::try_from(span.start), u32::try_from(span.end)) else {
            return Err(self.error(SyntaxErrorKind::TooLarge, 0));
        };
        let is_first = self.tape.tokens.is_empty();
        match self.open.last().map(|&index| &mut self.tape.tokens[index]) {
            Some(parent) if parent.shape == Shape::Object && parent.len % 2 == 0 && shape != Shape::String => {
                return Err(self.error(SyntaxErrorKind::Other("a key must be a string".into()), span.start));
            }
            Some(parent) => parent.len += 1,
            None if is_first => {}
            None => return Err(self.error(SyntaxErrorKind::TrailingContent, span.start)),
        }
        self.tape.spans.push((self.tape.tokens.len() as u32, start..end.max(start)));
        self.tape.push_decoded(shape, text);
        self.tape.check_size().map_err(|kind| self.error(kind, span.start))
    }

    fn unfinished(&self) -> SyntaxError {
        self.error(SyntaxErrorKind::UnexpectedEnd, self.source.len())
    }

    fn error(&self, kind: SyntaxErrorKind, offset: usize) -> SyntaxError {
        SyntaxError::new(kind, Position::of(self.source.as_bytes(), offset))
    }
}
