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

/// The fault that stopped the last failed scan, and the state of its [`Pass`] at that moment.
#[derive(Clone, Copy, Default)]
pub(super) struct Halt {
    fault: Fault,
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
    let mut pass =
        Pass { search, source, offset: 0, used: 0, container: 0, children: 0, depth: 0, max_depth, workspace };
    if pass.run() { Ok(pass.offset) } else { Err(pass.workspace.halt.fault) }
}

struct Pass<'a, S> {
    search: S,
    source: &'a str,
    offset: usize,
    /// The number of tokens written. The tape is padded with spare ones, so that one comparison checks
    /// both bounds and capacity.
    used: usize,
    /// The innermost open container. While open, a container's `extent` holds its parent's index
    /// and its `len` the parent's count of children, so the tokens are their own stack.
    container: usize,
    children: u32,
    depth: usize,
    max_depth: usize,
    workspace: &'a mut Workspace,
}

/// What comes next in the innermost open container.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Next {
    Member,
    Item,
    /// A comma or the closing bracket.
    Punctuation,
    /// The scan has failed, and [`Workspace::halt`] says why. A `Result` here would hide from the
    /// compiler where each state leads, and cost a dispatch for every token.
    Halt,
}

impl<S: Search> Pass<'_, S> {
    /// Scans one value, and tells whether it is well formed.
    ///
    /// Members and items each have their own copy of `value`, whose branches are then easier to predict.
    #[inline(always)]
    fn run(&mut self) -> bool {
        let mut next = Next::Item;
        loop {
            next = match next {
                Next::Member => loop {
                    let next = if self.key() { self.value() } else { Next::Halt };
                    if next != Next::Punctuation || !self.comma() {
                        break next;
                    }
                },
                Next::Item => loop {
                    let next = self.value();
                    if next != Next::Punctuation || self.depth == 0 || !self.comma() {
                        break next;
                    }
                },
                Next::Punctuation if self.depth == 0 => return true,
                Next::Punctuation => self.punctuation(),
                Next::Halt => return false,
            };
        }
    }

    /// Reads a scalar, or opens a container.
    #[inline(always)]
    fn value(&mut self) -> Next {
        let text = self.source.as_bytes();
        let first = self.next_byte();
        self.children += 1;
        // A chain of tests, the commonest first, is better predicted than one jump.
        if first == b'"' {
            if self.string().is_some() { Next::Punctuation } else { Next::Halt }
        } else if first | 0x20 == b'{' {
            self.open(first)
        } else if first > b'9' {
            self.scalar(scalar::literal(text, self.offset))
        } else if first >= b'0' || first == b'-' {
            self.scalar(scalar::number(self.search, text, self.offset))
        } else {
            self.refuse(Problem::Expected(Expected::Value))
        }
    }

    /// Steps over a comma, and tells whether there was one.
    #[inline(always)]
    fn comma(&mut self) -> bool {
        // Keep this a plain `if`. With `offset += usize::from(is_comma)` and then a branch on `is_comma`,
        // an optimised build by Rust 1.95 drops the comparison and refuses valid text: rust-lang/rust#158206.
        if self.next_byte() != b',' {
            return false;
        }
        self.offset += 1;
        true
    }

    #[inline(always)]
    fn punctuation(&mut self) -> Next {
        let byte = self.next_byte();
        let token = &mut self.workspace.tape.tokens[self.container];
        let (next, closing, expected) = match token.shape {
            Shape::Object => (Next::Member, b'}', Expected::CommaOrBrace),
            _ => (Next::Item, b']', Expected::CommaOrBracket),
        };
        if byte == b',' {
            self.offset += 1;
            return next;
        }
        if byte != closing {
            return self.refuse(Problem::Expected(expected));
        }
        self.children = mem::replace(&mut token.len, self.children);
        self.container = mem::replace(&mut token.extent, (self.used - self.container) as u32) as usize;
        self.depth -= 1;
        self.offset += 1;
        Next::Punctuation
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

    /// Reads a key and its colon, and tells whether they are there.
    #[inline(always)]
    fn key(&mut self) -> bool {
        if self.next_byte() != b'"' {
            self.refuse(Problem::Expected(Expected::Key));
            return false;
        }
        let (quote, token) = (self.offset, self.used);
        match self.string() {
            Some(Store::Source) => {
                let key = quote..self.offset - 1;
                let Workspace { keys, tape, .. } = &mut *self.workspace;
                keys.note(self.source.as_bytes(), tape, key, [token, self.container, self.depth]);
            }
            Some(_) => self.workspace.keys.suspect(self.container),
            None => return false,
        }
        if self.next_byte() != b':' {
            self.refuse(Problem::Expected(Expected::Colon));
            return false;
        }
        self.offset += 1;
        true
    }

    #[inline(always)]
    fn string(&mut self) -> Option<Store> {
        let text = self.source.as_bytes();
        let start = self.offset + 1;
        let stop = self.search.string_stop(text, start);
        if peek(text, stop) == b'"' {
            self.push(Shape::String, Store::Source, start, stop - start, 1);
            self.offset = stop + 1;
            return Some(Store::Source);
        }

        let decoded_start = self.workspace.tape.decoded.len();
        let end = self.search.unescape(self.source, self.offset, self.used, &mut self.workspace.tape);
        self.offset = end.map_err(|fault| self.halt(fault)).ok()?;
        let len = self.workspace.tape.decoded.len() - decoded_start;
        self.push(Shape::String, Store::Decoded, decoded_start, len, 1);
        Some(Store::Decoded)
    }

    #[inline(always)]
    fn scalar(&mut self, read: Result<(Shape, usize), Fault>) -> Next {
        match read {
            Ok((shape, end)) => {
                self.push(shape, Store::Source, self.offset, end - self.offset, 1);
                self.offset = end;
                Next::Punctuation
            }
            Err(fault) => self.halt(fault),
        }
    }

    #[inline(always)]
    fn open(&mut self, bracket: u8) -> Next {
        if self.depth >= self.max_depth {
            return self.refuse(Problem::TooDeep);
        }
        let (shape, next) = if bracket == b'{' { (Shape::Object, Next::Member) } else { (Shape::Array, Next::Item) };
        let index = self.used;
        self.push(shape, Store::Source, self.offset, self.children as usize, self.container);
        (self.container, self.children) = (index, 0);
        self.depth += 1;
        self.offset += 1;
        // In ASCII, each closing bracket comes two after its opening one.
        if self.next_byte() == bracket + 2 { Next::Punctuation } else { next }
    }

    #[inline(always)]
    fn push(&mut self, shape: Shape, store: Store, start: usize, len: usize, extent: usize) {
        let tokens = &mut self.workspace.tape.tokens;
        let slot = if self.used < tokens.len() { &mut tokens[self.used] } else { grow(tokens) };
        *slot = Token { shape, store, start: start as u32, len: len as u32, extent: extent as u32 };
        self.used += 1;
    }

    #[inline(always)]
    fn refuse(&mut self, problem: Problem) -> Next {
        self.halt(Fault::new(problem, self.offset))
    }

    #[inline(always)]
    fn halt(&mut self, fault: Fault) -> Next {
        self.workspace.halt = Halt { fault, used: self.used, container: self.container, depth: self.depth };
        Next::Halt
    }
}

/// Pads the tape with spare tokens, and returns the first of them.
#[cold]
#[inline(never)]
fn grow(tokens: &mut Vec<Token>) -> &mut Token {
    let used = tokens.len();
    tokens.resize(used + used.clamp(64, 1 << 14), Token::default());
    &mut tokens[used]
}
