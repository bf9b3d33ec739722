//! Strings and unquoted keys.

use std::borrow::Cow;

use plumbline_json::{Expected, SyntaxError, SyntaxErrorKind};
use unicode_ident::{is_xid_continue, is_xid_start};

use super::Grammar;
use super::cursor::Cursor;
use crate::number::is_digits;

impl<'a> Cursor<'a> {
    pub(super) fn is_quote(&self, next: Option<char>) -> bool {
        next == Some('"') || next == Some('\'') && self.grammar == Grammar::Json5
    }

    pub(super) fn string(&mut self) -> Result<Cow<'a, str>, SyntaxError> {
        let (quote, grammar) = (self.advance()?, self.grammar);
        let is_plain = |next| match next {
            '\\' | '\n' | '\r' => false,
            _ => next != quote && (next >= ' ' || grammar == Grammar::Json5),
        };
        let mut text = Cow::Borrowed(self.take_while(is_plain));
        loop {
            let start = self.offset;
            match self.advance()? {
                '\\' => text.to_mut().extend(self.escape(start)?),
                next if next == quote => return Ok(text),
                _ => return Err(self.source.error(SyntaxErrorKind::ControlCharacter, start)),
            }
            text.to_mut().push_str(self.take_while(is_plain));
        }
    }

    pub(super) fn identifier(&mut self) -> Result<Cow<'a, str>, SyntaxError> {
        if self.grammar == Grammar::Jsonc {
            return Err(self.unexpected(Expected::Key));
        }
        let mut name = String::new();
        loop {
            let start = self.offset;
            let next = match self.advance()? {
                '\\' if self.eat('u') => self.unicode_escape(start)?,
                next => next,
            };
            let fits =
                matches!(next, '$' | '_') || if name.is_empty() { is_xid_start(next) } else { is_xid_continue(next) };
            if !fits {
                self.offset = start;
                return if name.is_empty() {
                    Err(self.source.malformed("expected a key", start))
                } else {
                    Ok(name.into())
                };
            }
            name.push(next);
        }
    }

    /// What the escape after the backslash at `start` stands for. A line break stands for nothing.
    fn escape(&mut self, start: usize) -> Result<Option<char>, SyntaxError> {
        let source = self.source;
        let invalid = || source.error(SyntaxErrorKind::InvalidEscape, start);
        Ok(Some(match self.advance()? {
            same @ ('"' | '\\' | '/') => same,
            'b' => '\u{8}',
            'f' => '\u{C}',
            'n' => '\n',
            'r' => '\r',
            't' => '\t',
            'u' => self.unicode_escape(start)?,
            _ if self.grammar == Grammar::Jsonc => return Err(invalid()),
            'v' => '\u{B}',
            'x' => self.hex(2).and_then(|code| char::from_u32(code.into())).ok_or_else(invalid)?,
            '0' if !self.peek().is_some_and(|next| next.is_ascii_digit()) => '\0',
            '0'..='9' => return Err(invalid()),
            '\r' => {
                self.eat('\n');
                return Ok(None);
            }
            '\n' | '\u{2028}' | '\u{2029}' => return Ok(None),
            same => same,
        }))
    }

    fn unicode_escape(&mut self, start: usize) -> Result<char, SyntaxError> {
        let first = self.hex(4).ok_or_else(|| self.source.error(SyntaxErrorKind::InvalidEscape, start))?;
        let is_pair = (0xD800..0xDC00).contains(&first) && self.eat('\\') && self.eat('u');
        let second = if is_pair { self.hex(4) } else { None };
        let character = char::decode_utf16([first].into_iter().chain(second)).next().and_then(Result::ok);
        character.ok_or_else(|| self.source.error(SyntaxErrorKind::LoneSurrogate, start))
    }

    fn hex(&mut self, length: usize) -> Option<u16> {
        let digits = self.rest().get(..length).filter(|digits| is_digits(digits, 16))?;
        self.offset += length;
        u16::from_str_radix(digits, 16).ok()
    }
}
