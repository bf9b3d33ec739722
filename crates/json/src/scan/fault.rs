//! The scanner's own small error, and its diagnosis once scanning has stopped.

use super::scalar::is_whitespace;
use crate::{Cause, Expected, Position, ScanOptions, SyntaxError, SyntaxErrorKind};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Fault {
    pub(crate) problem: Problem,
    /// The byte that cannot be read, or the text's length if the text ran out.
    pub(crate) offset: u32,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) enum Problem {
    Expected(Expected),
    #[default]
    TrailingContent,
    ControlCharacter,
    InvalidEscape,
    LoneSurrogate,
    InvalidNumber,
    ExponentTooLong,
    TooDeep,
}

impl Fault {
    #[inline]
    pub(crate) fn new(problem: Problem, offset: usize) -> Self {
        Self { problem, offset: offset as u32 }
    }

    /// Names the likely cause, from the text around the fault.
    #[cold]
    pub(crate) fn explain(self, source: &str, options: ScanOptions) -> SyntaxError {
        let text = source.as_bytes();
        let mut offset = self.offset as usize;
        let previous = text[..offset].iter().rposition(|&byte| !is_whitespace(byte));
        let rest = source.get(offset..).unwrap_or("\u{fffd}");
        let kind = match (self.problem, rest.chars().next()) {
            (_, None) if previous.is_none() => SyntaxErrorKind::Empty,
            (_, None) => SyntaxErrorKind::UnexpectedEnd,
            (Problem::Expected(_), Some('\u{feff}')) if offset == 0 => SyntaxErrorKind::ByteOrderMark,
            (Problem::Expected(_) | Problem::TrailingContent, _)
                if rest.starts_with("//") || rest.starts_with("/*") =>
            {
                SyntaxErrorKind::Comment
            }
            (Problem::Expected(expected), Some(found)) => match previous {
                Some(comma) if text[comma] == b',' && matches!(found, ']' | '}') => {
                    offset = comma;
                    SyntaxErrorKind::TrailingComma
                }
                _ => SyntaxErrorKind::Unexpected { expected, found },
            },
            (Problem::TrailingContent, _) => SyntaxErrorKind::TrailingContent,
            (Problem::ControlCharacter, _) => SyntaxErrorKind::ControlCharacter,
            (Problem::InvalidEscape, _) => SyntaxErrorKind::InvalidEscape,
            (Problem::LoneSurrogate, _) => SyntaxErrorKind::LoneSurrogate,
            (Problem::InvalidNumber, _) => SyntaxErrorKind::InvalidNumber,
            (Problem::ExponentTooLong, _) => SyntaxErrorKind::ExponentTooLong,
            (Problem::TooDeep, _) => SyntaxErrorKind::TooDeep { limit: options.max_depth },
        };
        let cause = Cause::in_json(source, offset).filter(|_| kind.is_stray_text());
        SyntaxError::new(kind, Position::of(text, offset)).caused_by(cause, source)
    }
}
