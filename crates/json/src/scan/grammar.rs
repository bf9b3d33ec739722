//! The grammar of arrays and objects, as a loop with no recursion.

use std::mem;
use std::ops::Range;

use super::key_filter::{KeyFilter, Object};
use super::scalar;
use super::view::View;
use super::{Fault, Problem};
use crate::document::{Store, Tape, Token};
use crate::{Expected, Shape};

/// The buffers that a scan writes to.
#[derive(Default)]
pub(super) struct Workspace {
    pub(super) tape: Tape,
    pub(super) keys: KeyFilter,
    pub(super) halt: Halt,
}

/// The fault that stopped the last failed scan, and the state of its [`Pass`] at that moment.
#[derive(Clone, Copy, Default)]
pub(super) struct Halt {
    fault: Fault,
    pub(super) used: usize,
    pub(super) container: usize,
    pub(super) depth: usize,
}

/// Fills the workspace with the first value in `source`, and returns the offset of what follows it
/// and its whitespace.
///
/// All of this is inlined into one function per kind of [`View`], so that it is compiled with
/// that view's instructions and keeps its state in registers.
#[inline(always)]
pub(super) fn tokenize(
    view: &mut impl View,
    source: &str,
    max_depth: usize,
    workspace: &mut Workspace,
) -> Result<usize, Fault> {
    workspace.tape.decoded.clear();
    workspace.tape.spans.clear();
    workspace.keys.start(source.len());
    let mut pass = Pass { view, source, cursor: 0, used: 0, container: 0, depth: 0, max_depth, workspace };
    if pass.run().is_err() {
        let Pass { used, container, depth, workspace, .. } = pass;
        workspace.halt = Halt { used, container, depth, ..workspace.halt };
        return Err(workspace.halt.fault);
    }
    pass.prepare();
    pass.next_byte();
    Ok(pass.offset())
}

struct Pass<'a, V> {
    view: &'a mut V,
    source: &'a str,
    cursor: usize,
    /// The number of tokens written. The tape is padded with spare ones, so that one comparison checks
    /// both bounds and capacity.
    used: usize,
    /// The innermost open container. While open, a container's `extent` holds its parent's index, so the
    /// tokens are their own stack. Its `len` counts the tokens inside its children, so no child need count itself.
    container: usize,
    depth: usize,
    max_depth: usize,
    workspace: &'a mut Workspace,
}

/// The scan has failed, and [`Workspace::halt`] says why. If this held the fault, the compiler would not
/// see where each step leads, and would test every step's result.
struct Halted;

/// A step's result: the shape of the container in which a member or item must come next, if there is one.
type Step = Result<Option<Shape>, Halted>;

impl<V: View> Pass<'_, V> {
    /// Scans one value.
    ///
    /// Members and items each have their own copy of `value`, whose branches are then easier to predict.
    #[inline(always)]
    fn run(&mut self) -> Result<(), Halted> {
        self.prepare();
        let mut inside = self.value()?;
        while inside.is_some() {
            while inside == Some(Shape::Object) {
                inside = self.members()?;
            }
            while inside == Some(Shape::Array) {
                inside = self.items()?;
            }
        }
        Ok(())
    }

    /// Reads members until a container opens or closes.
    #[inline(always)]
    fn members(&mut self) -> Step {
        let object = self.workspace.keys.object(self.container, self.depth);
        loop {
            self.prepare();
            self.key(object)?;
            if let Some(opened) = self.value()? {
                return Ok(Some(opened));
            }
            if !self.skip(b',') {
                return self.close_until_comma(Shape::Object);
            }
        }
    }

    /// Reads items until a container opens or closes.
    #[inline(always)]
    fn items(&mut self) -> Step {
        loop {
            self.prepare();
            if let Some(opened) = self.value()? {
                return Ok(Some(opened));
            }
            if !self.skip(b',') {
                return self.close_until_comma(Shape::Array);
            }
        }
    }

    /// Reads a key and its colon.
    #[inline(always)]
    fn key(&mut self, object: Object) -> Result<(), Halted> {
        if self.next_byte() != b'"' {
            return Err(self.refuse(Problem::Expected(Expected::Key)));
        }
        let token = self.used;
        if let Some(quotes) = self.plain_string() {
            let Workspace { keys, tape, .. } = &mut *self.workspace;
            keys.note(self.source.as_bytes(), tape, object, token, quotes);
        } else {
            self.escaped_string()?;
            self.workspace.keys.suspect(self.container);
        }
        if self.skip(b':') { Ok(()) } else { Err(self.refuse(Problem::Expected(Expected::Colon))) }
    }

    /// Reads a scalar or an empty container, or opens any other container.
    #[inline(always)]
    fn value(&mut self) -> Step {
        let text = self.source.as_bytes();
        let first = self.next_byte();
        // A chain of tests, the commonest first, is better predicted than one jump.
        if first == b'"' {
            if self.plain_string().is_none() {
                self.escaped_string()?;
            }
            Ok(None)
        } else if first | 0x20 == b'{' {
            if first == b'{' { self.open(Shape::Object) } else { self.open(Shape::Array) }
        } else if first > b'9' {
            self.scalar(scalar::literal(text, self.offset(), first))
        } else if first >= b'0' || first == b'-' {
            self.scalar(scalar::number(self.view, text, self.offset(), first))
        } else {
            Err(self.refuse(Problem::Expected(Expected::Value)))
        }
    }

    /// Reads the string at the cursor if it has no escape, and returns the offsets of its quotes.
    #[inline(always)]
    fn plain_string(&mut self) -> Option<Range<usize>> {
        let closing = self.view.closing_quote(self.source.as_bytes(), self.cursor)?;
        let quotes = self.offset()..self.view.offset(closing);
        self.push(Shape::String, Store::Source, quotes.start + 1, quotes.end - quotes.start - 1, 1);
        self.cursor = closing + 1;
        Some(quotes)
    }

    #[inline(always)]
    fn escaped_string(&mut self) -> Result<(), Halted> {
        let start = self.workspace.tape.decoded.len();
        let past = scalar::unescape(self.view, self.source, self.cursor, self.used, &mut self.workspace.tape);
        self.cursor = past.map_err(|fault| self.halt(fault))?;
        self.prepare();
        self.push(Shape::String, Store::Decoded, start, self.workspace.tape.decoded.len() - start, 1);
        Ok(())
    }

    #[inline(always)]
    fn scalar(&mut self, read: Result<(Shape, usize), Fault>) -> Step {
        let (start, (shape, end)) = (self.offset(), read.map_err(|fault| self.halt(fault))?);
        self.push(shape, Store::Source, start, end - start, 1);
        self.cursor = self.view.past_scalar(self.source.as_bytes(), self.cursor, end);
        Ok(None)
    }

    #[inline(always)]
    fn open(&mut self, shape: Shape) -> Step {
        if self.depth >= self.max_depth {
            return Err(self.refuse(Problem::TooDeep));
        }
        let (start, index) = (self.offset(), self.used);
        self.cursor += 1;
        if self.skip(closing_bracket(shape)) {
            self.push(shape, Store::Source, start, 0, 1);
            return Ok(None);
        }
        self.push(shape, Store::Source, start, 0, self.container);
        self.container = index;
        self.depth += 1;
        Ok(Some(shape))
    }

    /// Closes the innermost container, which has this shape, and those around it until a comma follows.
    #[inline(always)]
    fn close_until_comma(&mut self, shape: Shape) -> Step {
        let mut inside = self.close(shape)?;
        while let Some(shape) = inside {
            self.prepare();
            if self.skip(b',') {
                break;
            }
            inside = self.close(shape)?;
        }
        Ok(inside)
    }

    /// Closes the innermost container, and returns its parent's shape.
    #[inline(always)]
    fn close(&mut self, shape: Shape) -> Result<Option<Shape>, Halted> {
        if !self.skip(closing_bracket(shape)) {
            let expected = if shape == Shape::Object { Expected::CommaOrBrace } else { Expected::CommaOrBracket };
            return Err(self.refuse(Problem::Expected(expected)));
        }
        let tokens = &mut self.workspace.tape.tokens[..];
        let (token, inside) = (&mut tokens[self.container], (self.used - self.container - 1) as u32);
        // A member is two tokens, besides those inside its value.
        token.len = (inside - token.len) >> u32::from(shape == Shape::Object);
        self.container = mem::replace(&mut token.extent, inside + 1) as usize;
        self.depth -= 1;
        if self.depth == 0 {
            return Ok(None);
        }
        let parent = &mut tokens[self.container];
        parent.len += inside;
        Ok(Some(parent.shape))
    }

    /// Steps over this punctuation, and tells whether it was there.
    #[inline(always)]
    fn skip(&mut self, punctuation: u8) -> bool {
        // Keep this a plain `if`. With `cursor += usize::from(is_there)` and then a branch on `is_there`,
        // an optimised build by Rust 1.95 drops the comparison and refuses valid text: rust-lang/rust#158206.
        if self.next_byte() != punctuation {
            return false;
        }
        self.cursor += 1;
        true
    }

    /// Skips whitespace, and returns the byte then at the cursor.
    #[inline(always)]
    fn next_byte(&mut self) -> u8 {
        let byte;
        (self.cursor, byte) = self.view.next_byte(self.source.as_bytes(), self.cursor);
        byte
    }

    #[inline(always)]
    fn prepare(&mut self) {
        self.cursor = self.view.prepare(self.source.as_bytes(), self.cursor);
    }

    #[inline(always)]
    fn offset(&self) -> usize {
        self.view.offset(self.cursor)
    }

    #[inline(always)]
    fn push(&mut self, shape: Shape, store: Store, start: usize, len: usize, extent: usize) {
        let tokens = &mut self.workspace.tape.tokens;
        let slot = if self.used < tokens.len() { &mut tokens[self.used] } else { grow(tokens) };
        *slot = Token { shape, store, start: start as u32, len: len as u32, extent: extent as u32 };
        self.used += 1;
    }

    #[inline(always)]
    fn refuse(&mut self, problem: Problem) -> Halted {
        self.halt(Fault::new(problem, self.offset()))
    }

    #[inline(always)]
    fn halt(&mut self, fault: Fault) -> Halted {
        self.workspace.halt.fault = fault;
        Halted
    }
}

#[inline(always)]
fn closing_bracket(shape: Shape) -> u8 {
    if shape == Shape::Object { b'}' } else { b']' }
}

/// Pads the tape with spare tokens, and returns the first of them.
#[cold]
#[inline(never)]
fn grow(tokens: &mut Vec<Token>) -> &mut Token {
    let used = tokens.len();
    tokens.resize(used + used.clamp(64, 1 << 14), Token::default());
    &mut tokens[used]
}
