use plumbline_json::{Expected, SyntaxError, SyntaxErrorKind};

use super::Grammar;
use crate::source::Source;

pub(super) struct Cursor<'a> {
    pub(super) source: Source<'a>,
    pub(super) grammar: Grammar,
    pub(super) offset: usize,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(source: Source<'a>, grammar: Grammar) -> Self {
        Self { source, grammar, offset: 0 }
    }

    pub(super) fn rest(&self) -> &'a str {
        &self.source.0[self.offset..]
    }

    pub(super) fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub(super) fn advance(&mut self) -> Result<char, SyntaxError> {
        let next = self.peek().ok_or_else(|| self.source.error(SyntaxErrorKind::UnexpectedEnd, self.offset))?;
        self.offset += next.len_utf8();
        Ok(next)
    }

    pub(super) fn eat(&mut self, wanted: char) -> bool {
        self.peek() == Some(wanted) && self.advance().is_ok()
    }

    pub(super) fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|next| !is_wanted(next)).unwrap_or(rest.len())];
        self.offset += taken.len();
        taken
    }

    /// Moves past white space and comments, and peeks at what follows.
    pub(super) fn next_token(&mut self) -> Result<Option<char>, SyntaxError> {
        let is_json5 = self.grammar == Grammar::Json5;
        loop {
            self.take_while(|next| match next {
                ' ' | '\t' | '\n' | '\r' => true,
                _ => is_json5 && (next == '\u{FEFF}' || next.is_whitespace() && next != '\u{85}'),
            });
            if self.rest().starts_with("//") {
                self.take_while(|next| {
                    !(matches!(next, '\n' | '\r') || is_json5 && matches!(next, '\u{2028}' | '\u{2029}'))
                });
            } else if let Some(comment) = self.rest().strip_prefix("/*") {
                let unclosed = || self.source.malformed("this comment is never closed", self.offset);
                self.offset += comment.find("*/").ok_or_else(unclosed)? + "/**/".len();
            } else {
                return Ok(self.peek());
            }
        }
    }

    pub(super) fn unexpected(&self, expected: Expected) -> SyntaxError {
        let kind = self.peek().map(|found| SyntaxErrorKind::unexpected(expected, found));
        self.source.error(kind.unwrap_or(SyntaxErrorKind::UnexpectedEnd), self.offset)
    }
}
