//! JSONC and JSON5. They share JSON's structure, and differ only in their tokens.

mod cursor;
mod string;

use plumbline_json::{Builder, Document, Expected, SyntaxError, SyntaxErrorKind};

use self::cursor::Cursor;
use crate::Options;
use crate::number;
use crate::quota::Quota;
use crate::source::Source;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Grammar {
    Jsonc,
    Json5,
}

pub(crate) fn parse(source: Source<'_>, grammar: Grammar, options: Options) -> Result<Document<'_>, SyntaxError> {
    let (cursor, builder) = (Cursor::new(source, grammar), Builder::new(source.0, options.scan));
    let mut parser = Parser { cursor, builder, closers: Vec::new(), quota: Quota::new(source, options) };
    if parser.cursor.next_token()?.is_none() {
        return Err(source.no_value());
    }
    loop {
        let has_opened = parser.value()?;
        if !parser.move_to_next_value(has_opened)? {
            break;
        }
    }
    match parser.cursor.next_token()? {
        Some(_) => Err(source.error(SyntaxErrorKind::TrailingContent, parser.cursor.offset)),
        None => parser.builder.finish(),
    }
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    builder: Builder<'a>,
    /// The bracket that ends each open container.
    closers: Vec<char>,
    quota: Quota<'a>,
}

impl Parser<'_> {
    /// Reads a scalar or an opening bracket, and tells whether it was a bracket.
    fn value(&mut self) -> Result<bool, SyntaxError> {
        let first = self.cursor.next_token()?;
        let start = self.cursor.offset;
        self.quota.count(start)?;
        if self.cursor.eat('[') {
            self.closers.push(']');
            self.builder.open_array(start..start + 1)?;
        } else if self.cursor.eat('{') {
            self.closers.push('}');
            self.builder.open_object(start..start + 1)?;
        } else if self.cursor.is_quote(first) {
            let text = self.cursor.string()?;
            self.builder.string(&text, start..self.cursor.offset)?;
        } else {
            self.word()?;
        }
        Ok(matches!(first, Some('[' | '{')))
    }

    fn word(&mut self) -> Result<(), SyntaxError> {
        let start = self.cursor.offset;
        let word = self.cursor.take_while(|next| next.is_ascii_alphanumeric() || matches!(next, '+' | '-' | '.'));
        let span = start..self.cursor.offset;
        let refuse = |kind| self.cursor.source.error(kind, start);
        match word {
            "null" => self.builder.null(span),
            "true" | "false" => self.builder.boolean(word == "true", span),
            _ if matches!(number::split_sign(word).1, "Infinity" | "NaN") => match self.cursor.grammar {
                Grammar::Json5 => self.builder.not_finite(word, span),
                Grammar::Jsonc => Err(refuse(SyntaxErrorKind::Other("expected a finite number".into()))),
            },
            _ if word.is_empty() || word.starts_with(char::is_alphabetic) => {
                self.cursor.offset = start;
                Err(self.cursor.unexpected(Expected::Value))
            }
            _ if self.cursor.grammar == Grammar::Jsonc => self.builder.number(word, span),
            _ => self.builder.number(&json5_number(word).map_err(refuse)?, span),
        }
    }

    /// Reads the commas, closing brackets and key before the next value, if there is a next one.
    fn move_to_next_value(&mut self, mut has_opened: bool) -> Result<bool, SyntaxError> {
        while let Some(&closer) = self.closers.last() {
            self.cursor.next_token()?;
            let may_go_on = has_opened || self.cursor.eat(',');
            self.cursor.next_token()?;
            if self.cursor.eat(closer) {
                self.closers.pop();
                self.builder.close()?;
                has_opened = false;
                continue;
            }
            return match (may_go_on, closer) {
                (true, ']') => Ok(true),
                (true, _) => self.key().map(|()| true),
                (false, ']') => Err(self.cursor.unexpected(Expected::CommaOrBracket)),
                (false, _) => Err(self.cursor.unexpected(Expected::CommaOrBrace)),
            };
        }
        Ok(false)
    }

    fn key(&mut self) -> Result<(), SyntaxError> {
        let start = self.cursor.offset;
        self.quota.count(start)?;
        let name =
            if self.cursor.is_quote(self.cursor.peek()) { self.cursor.string() } else { self.cursor.identifier() }?;
        self.builder.string(&name, start..self.cursor.offset)?;
        self.cursor.next_token()?;
        if self.cursor.eat(':') { Ok(()) } else { Err(self.cursor.unexpected(Expected::Colon)) }
    }
}

fn json5_number(word: &str) -> number::Spelt {
    let (is_negative, unsigned) = number::split_sign(word);
    match unsigned.as_bytes() {
        [b'0', b'x' | b'X', ..] => {
            number::from_radix(&unsigned[2..], 16).map(|digits| if is_negative { format!("-{digits}") } else { digits })
        }
        [b'0', b'0'..=b'9', ..] => Err(SyntaxErrorKind::InvalidNumber),
        _ => number::decimal(word).map(Into::into).ok_or(SyntaxErrorKind::InvalidNumber),
    }
}
