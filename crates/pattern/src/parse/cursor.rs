//! A place in a pattern's source. It is `Copy`, so looking ahead is reading from a copy.

use super::{Cause, PatternError, Result};

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    source: &'a str,
    rest: &'a str,
}

/// A number as written, since the order of two counts matters however large they are.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Decimal<'a> {
    magnitude: usize,
    digits: &'a str,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(source: &'a str) -> Self {
        Self { source, rest: source }
    }

    /// The offset in bytes.
    pub(super) fn position(&self) -> usize {
        self.source.len() - self.rest.len()
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest.chars().next()
    }

    pub(super) fn next(&mut self) -> Option<char> {
        self.next_if(|_| true)
    }

    pub(super) fn next_if(&mut self, wanted: impl Fn(char) -> bool) -> Option<char> {
        let mut characters = self.rest.chars();
        let character = characters.next().filter(|&character| wanted(character))?;
        self.rest = characters.as_str();
        Some(character)
    }

    #[inline]
    pub(super) fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).inspect(|rest| self.rest = rest).is_some()
    }

    pub(super) fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let length = self.rest.len() - self.rest.trim_start_matches(wanted).len();
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    pub(super) fn decimal(&mut self) -> Option<Decimal<'a>> {
        let written = self.take_while(|character| character.is_ascii_digit());
        let digits = written.trim_start_matches('0');
        (!written.is_empty()).then_some(Decimal { magnitude: digits.len(), digits })
    }

    pub(super) fn digit(&mut self, radix: u32) -> Option<u32> {
        self.next_if(|character| character.is_digit(radix))?.to_digit(radix)
    }

    /// Reads exactly `count` hexadecimal digits.
    pub(super) fn hex(&mut self, count: usize) -> Option<u32> {
        (0..count).try_fold(0, |value, _| Some(value * 16 + self.digit(16)?))
    }

    #[cold]
    pub(super) fn fail<T>(&self, cause: Cause, position: usize) -> Result<T> {
        Err(PatternError::new(cause, self.source, position))
    }
}

impl Decimal<'_> {
    /// Saturates, at a count that no text can reach.
    pub(super) fn value(self) -> usize {
        if self.digits.is_empty() { 0 } else { self.digits.parse().unwrap_or(usize::MAX) }
    }
}
