//! The JSON scanner: from text to tokens.

mod cut;
mod fault;
mod grammar;
mod instructions;
mod key_filter;
mod scalar;
#[cfg(target_arch = "x86_64")]
mod skeleton;
#[cfg(target_arch = "x86_64")]
mod vector;
mod view;

use std::borrow::Cow;
use std::fmt;
use std::mem;

pub(crate) use self::cut::{Front, Scanned};
pub(crate) use self::fault::{Fault, Problem};
use self::grammar::Workspace;
use self::instructions::{Instructions, Tokenized};
pub(crate) use self::scalar::is_whitespace;
use self::view::Words;
use crate::document::Tape;
use crate::duplicates::DuplicateFinder;
use crate::{Document, Position, Shape, SyntaxError, SyntaxErrorKind};

/// What to do about an object that has one key twice.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum DuplicateKeys {
    /// The text is malformed: programs disagree on what it means.
    #[default]
    Refuse,
    /// The last member with the key counts, and the others are dropped.
    LastWins,
}

/// How text is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ScanOptions {
    /// What to do about repeated keys. The default refuses them.
    pub duplicate_keys: DuplicateKeys,
    /// The deepest nesting of arrays and objects. The default is 1,024.
    pub max_depth: usize,
}

impl Default for ScanOptions {
    fn default() -> Self {
        Self { duplicate_keys: DuplicateKeys::Refuse, max_depth: 1024 }
    }
}

/// Scans JSON text into [`Document`]s, allocating nothing once its buffers have grown.
///
/// ```
/// use plumbline_json::Scanner;
///
/// let mut scanner = Scanner::new();
/// for line in ["[1, 2]", "[3, 4]"] {
///     let items = scanner.read(line.as_bytes(), Default::default(), |document| document.root().items().len())?;
///     assert_eq!(items, 2);
/// }
/// # Ok::<(), plumbline_json::SyntaxError>(())
/// ```
#[derive(Default)]
pub struct Scanner {
    workspace: Workspace,
    duplicates: DuplicateFinder,
    instructions: Instructions,
}

/// A scanner keeps no more than this between documents, so one huge document pins no memory.
const KEPT_BYTES: usize = 16 << 20;

impl Scanner {
    /// A scanner that uses the best vector instructions of this processor.
    pub fn new() -> Self {
        Self::default()
    }

    /// A scanner that uses no vector instructions to find tokens. Its results are the same.
    #[doc(hidden)]
    pub fn portable() -> Self {
        Self::using(Instructions::PORTABLE)
    }

    /// The portable scanner, then one for each set of vector instructions that this processor has.
    #[doc(hidden)]
    pub fn each_kind() -> impl Iterator<Item = Self> {
        Instructions::available().map(Self::using)
    }

    fn using(instructions: Instructions) -> Self {
        Self { workspace: Workspace::default(), duplicates: DuplicateFinder::default(), instructions }
    }

    /// Scans a text that holds one JSON value.
    ///
    /// # Errors
    ///
    /// The text is not one JSON value, repeats a key that the options refuse, or passes a limit.
    #[inline(always)]
    pub fn scan<'a>(&mut self, text: &'a [u8], options: ScanOptions) -> Result<Document<'a>, SyntaxError> {
        let source = self.tokenize_whole(text, options)?;
        self.take_document(source, options)
    }

    /// Like [`scan`](Self::scan), but only lends the document, and keeps its buffers for the next.
    ///
    /// # Errors
    ///
    /// As [`scan`](Self::scan).
    #[inline(always)]
    pub fn read<T>(
        &mut self,
        text: &[u8],
        options: ScanOptions,
        read: impl FnOnce(&Document<'_>) -> T,
    ) -> Result<T, SyntaxError> {
        let source = self.tokenize_whole(text, options)?;
        // A document is large enough for each move of it to show in the time of a small one.
        let mut document = Document { source: Cow::Borrowed(source), tape: Tape::default() };
        mem::swap(&mut document.tape, &mut self.workspace.tape);
        self.settle_duplicates(&mut document, options)?;
        let result = read(&document);
        mem::swap(&mut document.tape, &mut self.workspace.tape);
        self.limit_buffers();
        Ok(result)
    }

    #[inline(always)]
    fn tokenize_whole<'a>(&mut self, text: &'a [u8], options: ScanOptions) -> Result<&'a str, SyntaxError> {
        match self.tokenize(text, options.max_depth)? {
            (source, Ok(rest)) if rest == text.len() => Ok(source),
            (source, Ok(rest)) => Err(Fault::new(Problem::TrailingContent, rest).explain(source, options)),
            (source, Err(fault)) => Err(fault.explain(source, options)),
        }
    }

    /// Fails only for a text that is too long or not UTF-8.
    #[inline(always)]
    fn tokenize<'a>(&mut self, text: &'a [u8], max_depth: usize) -> Result<Tokenized<'a>, SyntaxError> {
        if u32::try_from(text.len()).is_err() {
            return Err(SyntaxError::new(SyntaxErrorKind::TooLarge, Position::START));
        }
        self.instructions.tokenize(text, max_depth, &mut self.workspace).ok_or_else(|| not_utf8(text))
    }

    #[inline(always)]
    fn take_document<'a>(&mut self, source: &'a str, options: ScanOptions) -> Result<Document<'a>, SyntaxError> {
        let mut document = Document { source: Cow::Borrowed(source), tape: mem::take(&mut self.workspace.tape) };
        self.settle_duplicates(&mut document, options)?;
        Ok(document)
    }

    #[inline(always)]
    fn settle_duplicates(&mut self, document: &mut Document<'_>, options: ScanOptions) -> Result<(), SyntaxError> {
        match self.workspace.keys.suspects() {
            [] => Ok(()),
            suspects => self.duplicates.settle(document, suspects, options.duplicate_keys),
        }
    }

    /// Takes back a document's buffers, for the next scan to use.
    #[doc(hidden)]
    #[inline(always)]
    pub fn recycle(&mut self, document: Document<'_>) {
        self.workspace.tape = document.tape;
        self.limit_buffers();
    }

    #[inline(always)]
    fn limit_buffers(&mut self) {
        let tape = &self.workspace.tape;
        if size_of_val(&tape.tokens[..]).max(tape.decoded.len()) > KEPT_BYTES {
            self.start_afresh();
        }
    }

    #[cold]
    #[inline(never)]
    fn start_afresh(&mut self) {
        (self.workspace, self.duplicates) = Default::default();
    }
}

#[cold]
fn not_utf8(text: &[u8]) -> SyntaxError {
    let offset = text.utf8_chunks().next().map_or(0, |chunk| chunk.valid().len());
    SyntaxError::new(SyntaxErrorKind::InvalidUtf8, Position::of(text, offset))
}

/// Reads the number that a text starts with, and returns its shape and where it ends.
pub(crate) fn number(text: &[u8]) -> Result<(Shape, usize), Fault> {
    scalar::number(&Words, text, 0, scalar::peek(text, 0))
}

impl fmt::Debug for Scanner {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Scanner").finish_non_exhaustive()
    }
}
