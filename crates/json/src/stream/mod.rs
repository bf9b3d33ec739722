//! Reads one JSON value of any size, a window at a time.
//!
//! Each window is scanned as a document of its own. The containers that its end cuts through are
//! closed there, and the next window starts with made-up brackets that open them again.

mod piece;

use std::io::{self, Read};

pub use self::piece::{Event, Piece};
use crate::scan::{Fault, Front, Problem, is_whitespace};
use crate::{Cause, Locator, Position, ScanOptions, Scanner, Shape, SyntaxError, SyntaxErrorKind};

/// Why a stream cannot go on.
#[derive(Debug, thiserror::Error)]
pub enum StreamError {
    /// The text is malformed, or passes a limit.
    #[error(transparent)]
    Syntax(#[from] SyntaxError),
    /// The reader failed.
    #[error(transparent)]
    Io(#[from] io::Error),
}

/// How much text a [`Stream`] holds, in bytes.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    /// As a rule.
    pub usual: usize,
    /// At most, for a value that cannot be cut.
    pub largest: usize,
}

/// The text of one value, which [`Stream::next`] hands out in pieces.
pub struct Stream<R> {
    reader: R,
    options: ScanOptions,
    window: Window,
    scanner: Scanner,
    /// The preamble, then the text that is read and not yet handed out.
    buffer: Vec<u8>,
    preamble: usize,
    /// The place of the first byte after the preamble.
    origin: Position,
    /// The containers that the last piece left open, outermost first.
    open: Vec<Shape>,
    is_drained: bool,
    is_complete: bool,
}

impl<R: Read> Stream<R> {
    /// Starts on a reader, which needs no buffer of its own.
    pub fn new(reader: R, options: ScanOptions, window: Window) -> Self {
        Self {
            reader,
            options,
            window: Window { usual: window.usual.min(window.largest).max(1), ..window },
            scanner: Scanner::new(),
            buffer: Vec::new(),
            preamble: 0,
            origin: Position::START,
            open: Vec::new(),
            is_drained: false,
            is_complete: false,
        }
    }

    /// Hands the next piece to `read`, which must take all its events or [hold](Piece::hold) the
    /// last. Gives `None` once the value is complete, and only whitespace has followed it.
    ///
    /// # Errors
    ///
    /// The reader fails, or the text is malformed or passes a limit.
    pub fn next<T>(&mut self, read: impl FnOnce(&mut Piece<'_>) -> T) -> Result<Option<T>, StreamError> {
        if self.is_complete {
            return self.expect_end().map(|()| None);
        }
        loop {
            self.fill()?;
            let text = if self.is_drained { &self.buffer } else { whole_characters(&self.buffer) };
            let (preamble, origin) = (self.preamble, self.origin);
            let front = Front { text, preamble, is_last: self.is_drained, least_cut: self.window.usual / 8 };
            let scanned = self.scanner.scan_front(&front, self.options);
            let Some(scanned) = scanned.map_err(|error| error.after_preamble(preamble).within(origin))? else {
                continue;
            };

            let locator = Locator::resuming(text, preamble, origin);
            let mut piece = Piece::new(&scanned, self.open.len(), locator);
            let result = read(&mut piece);
            let rest = piece.finish(&mut self.open);
            self.is_complete = scanned.cut_levels == 0;
            self.scanner.recycle(scanned.document);
            self.resume_at(rest);
            return Ok(Some(result));
        }
    }

    /// Reads a window's worth, or a quarter more than the text that was not enough last time.
    fn fill(&mut self) -> Result<(), StreamError> {
        if self.open.is_empty() {
            self.skip_whitespace()?;
        }
        let (held, largest) = (self.buffer.len() - self.preamble, self.window.largest);
        if held > largest {
            return Err(SyntaxError::new(SyntaxErrorKind::TooLargeToHold { limit: largest }, self.origin).into());
        }
        let wanted = self.window.usual.max(held + held / 4 + 1).min(largest.saturating_add(1));
        self.buffer.shrink_to(wanted.saturating_mul(2).saturating_add(self.preamble));
        Ok(self.read(wanted - held)?)
    }

    fn read(&mut self, count: usize) -> io::Result<()> {
        if !self.is_drained {
            self.is_drained = self.reader.by_ref().take(count as u64).read_to_end(&mut self.buffer)? < count;
        }
        Ok(())
    }

    /// Drops the text before `rest`, and writes the preamble for the containers that are open.
    fn resume_at(&mut self, rest: usize) {
        self.origin = self.origin.after(&self.buffer[self.preamble..rest]);
        let mut preamble = Vec::new();
        for &shape in &self.open {
            if preamble.last() == Some(&b'{') {
                preamble.extend(br#""":"#);
            }
            preamble.push(if shape == Shape::Object { b'{' } else { b'[' });
        }
        self.preamble = preamble.len();
        self.buffer.splice(..rest, preamble);
    }

    /// Outside the value: reads on until the buffer starts with something else, or the text ends.
    fn skip_whitespace(&mut self) -> io::Result<()> {
        loop {
            self.resume_at(self.buffer.iter().take_while(|&&byte| is_whitespace(byte)).count());
            if self.is_drained || !self.buffer.is_empty() {
                return Ok(());
            }
            self.read(self.window.usual)?;
        }
    }

    fn expect_end(&mut self) -> Result<(), StreamError> {
        self.skip_whitespace()?;
        if self.buffer.is_empty() {
            return Ok(());
        }
        self.read(Cause::LOOKAHEAD)?;
        let extra = String::from_utf8_lossy(&self.buffer[..Cause::LOOKAHEAD.min(self.buffer.len())]);
        Err(Fault::new(Problem::TrailingContent, 0).explain(&extra, self.options).within(self.origin).into())
    }
}

/// The text without its last character, if that may be cut short.
fn whole_characters(text: &[u8]) -> &[u8] {
    let tail = text.len().saturating_sub(3);
    text[tail..].iter().rposition(|&byte| byte >= 0xC0).map_or(text, |lead| &text[..tail + lead])
}
