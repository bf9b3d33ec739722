//! The grammar of arrays and objects, as a loop with no recursion.

use std::mem;

use super::key_filter::KeyFilter;
use super::scalar::{self, is_whitespace, peek};
use super::vector::Search;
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

/// Where the last scan that failed was. The fields are those of [`Pass`].
#[derive(Clone, Copy, Default)]
pub(super) struct Halt {
    pub(super) used: usize,
    pub(super) container: usize,
    pub(super) depth: usize,
}

/// Fills the workspace with the first value in `source`, and returns where that value ends.
///
/// All of this is inlined into one function per kind of [`Search`], so that it is compiled with
/// that search's instructions and keeps its state in registers.
#[inline(always)]
pub(super) fn tokenize(
    search: impl Search,
    source: &str,
    max_depth: usize,
    workspace: &mut Workspace,
) -> Result<usize, Fault> {
    workspace.tape.decoded.clear();
    workspace.tape.spans.clear();
    workspace.keys.start(source.len());
    let tokens = mem::take(&mut workspace.tape.tokens);
    let mut pass = Pass { search, source, offset: 0, tokens, used: 0, container: 0, children: 0, depth: 0, workspace };
    let result = pass.run(max_depth);
    pass.workspace.tape.tokens = pass.tokens;
    if result.is_err() {
        pass.workspace.halt = Halt { used: pass.used, container: pass.container, depth: pass.depth };
    }
    result.map(|()| pass.offset)
}

struct Pass<'a, S> {
    search: S,
    source: &'a str,
    offset: usize,
    /// Longer than what is `used`, so that one comparison checks both bounds and capacity.
    tokens: Vec<Token>,
    used: usize,
    /// The innermost open container. While open, a container's `extent` holds its parent's index
    /// and its `len` the parent's count of children, so the tokens are their own stack.
    container: usize,
    children: u32,
    depth: usize,
    workspace: &'a mut Workspace,
}

impl<S: Search> Pass<'_, S> {
    #[inline(always)]
    fn run(&mut self, max_depth: usize) -> Result<(), Fault> {
        let text = self.source.as_bytes();
        let mut in_object = false;
        loop {
            if in_object {
                self.key()?;
            }
            let first = self.next_byte();
            let start = self.offset;
            self.children += 1;
            match first {
                b'"' => drop(self.string()?),
                b'{' | b'[' => {
                    if self.depth >= max_depth {
                        return Err(self.fault(Problem::TooDeep));
                    }
                    in_object = first == b'{';
                    self.open(if in_object { Shape::Object } else { Shape::Array });
                    if self.next_byte() != closing_bracket(in_object) {
                        continue;
                    }
                }
                b't' => self.scalar(Shape::Boolean, scalar::literal(text, start, b"true")?),
                b'f' => self.scalar(Shape::Boolean, scalar::literal(text, start, b"false")?),
                b'n' => self.scalar(Shape::Null, scalar::literal(text, start, b"null")?),
                b'-' | b'0'..=b'9' => {
                    let (shape, end) = scalar::number(text, start)?;
                    self.scalar(shape, end);
                }
                _ => return Err(self.fault(Problem::Expected(Expected::Value))),
            }

            loop {
                if self.depth == 0 {
                    return Ok(());
                }
                let next = self.next_byte();
                if next == b',' {
                    self.offset += 1;
                    break;
                }
                if next != closing_bracket(in_object) {
                    let expected = if in_object { Expected::CommaOrBrace } else { Expected::CommaOrBracket };
                    return Err(self.fault(Problem::Expected(expected)));
                }
                self.close();
                in_object = self.tokens[self.container].shape == Shape::Object;
            }
        }
    }

    /// Skips whitespace, and returns the byte then at `offset`.
    #[inline(always)]
    fn next_byte(&mut self) -> u8 {
        let text = self.source.as_bytes();
        let mut byte = peek(text, self.offset);
        if byte > b' ' {
            return byte;
        }
        if byte == b' ' {
            self.offset += 1;
            byte = peek(text, self.offset);
            if byte > b' ' {
                return byte;
            }
        }
        if is_whitespace(byte) {
            self.offset = self.search.whitespace_end(text, self.offset + 1);
            byte = peek(text, self.offset);
        }
        byte
    }

    /// Reads a key and its colon.
    #[inline(always)]
    fn key(&mut self) -> Result<(), Fault> {
        if self.next_byte() != b'"' {
            return Err(self.fault(Problem::Expected(Expected::Key)));
        }
        let (start, token) = (self.offset, self.used);
        match self.string()? {
            Store::Source => {
                let quoted = &self.source.as_bytes()[start..self.offset];
                self.workspace.keys.note(quoted, token, self.container, self.depth);
            }
            Store::Decoded => self.workspace.keys.suspect(self.container),
        }
        if self.next_byte() != b':' {
            return Err(self.fault(Problem::Expected(Expected::Colon)));
        }
        self.offset += 1;
        Ok(())
    }

    #[inline(always)]
    fn string(&mut self) -> Result<Store, Fault> {
        let text = self.source.as_bytes();
        let start = self.offset + 1;
        let stop = self.search.string_stop(text, start);
        if peek(text, stop) == b'"' {
            self.push(Shape::String, Store::Source, start, stop - start, 1);
            self.offset = stop + 1;
            return Ok(Store::Source);
        }

        let tape = &mut self.workspace.tape;
        let decoded_start = tape.decoded.len();
        let end = scalar::unescape(self.search, self.source, start, &mut tape.decoded)? + 1;
        let len = tape.decoded.len() - decoded_start;
        tape.spans.push((self.used as u32, self.offset as u32..end as u32));
        self.push(Shape::String, Store::Decoded, decoded_start, len, 1);
        self.offset = end;
        Ok(Store::Decoded)
    }

    #[inline(always)]
    fn scalar(&mut self, shape: Shape, end: usize) {
        self.push(shape, Store::Source, self.offset, end - self.offset, 1);
        self.offset = end;
    }

    #[inline(always)]
    fn open(&mut self, shape: Shape) {
        let index = self.used;
        self.push(shape, Store::Source, self.offset, self.children as usize, self.container);
        (self.container, self.children) = (index, 0);
        self.depth += 1;
        self.offset += 1;
    }

    #[inline(always)]
    fn close(&mut self) {
        let token = &mut self.tokens[self.container];
        self.children = mem::replace(&mut token.len, self.children);
        self.container = mem::replace(&mut token.extent, (self.used - self.container) as u32) as usize;
        self.depth -= 1;
        self.offset += 1;
    }

    #[inline(always)]
    fn push(&mut self, shape: Shape, store: Store, start: usize, len: usize, extent: usize) {
        let token = Token { shape, store, start: start as u32, len: len as u32, extent: extent as u32 };
        match self.tokens.get_mut(self.used) {
            Some(slot) => *slot = token,
            None => self.tokens = grown(mem::take(&mut self.tokens), token),
        }
        self.used += 1;
    }

    #[inline(always)]
    fn fault(&self, problem: Problem) -> Fault {
        Fault::new(problem, self.offset)
    }
}

#[inline(always)]
fn closing_bracket(in_object: bool) -> u8 {
    if in_object { b'}' } else { b']' }
}

/// Appends `token` and spare room. Taking the vector by value lets the caller keep it in registers.
#[cold]
#[inline(never)]
fn grown(mut tokens: Vec<Token>, token: Token) -> Vec<Token> {
    tokens.resize(tokens.len() + tokens.len().clamp(64, 1 << 14), token);
    tokens
}
