use std::fmt;

use crate::number::MAX_EXPONENT_DIGITS;
use crate::{Cause, Position};

/// Why a text could not be read, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{} at {}{}", .0.kind, .0.position, CauseClause(.0))]
pub struct SyntaxError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: SyntaxErrorKind,
    position: Position,
    cause: Option<(Cause, Position)>,
}

/// The end of a message, which names the cause if one is known.
struct CauseClause<'a>(&'a Details);

impl fmt::Display for CauseClause<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((cause, position)) = self.0.cause else { return Ok(()) };
        let place = if position == self.0.position { "here".to_owned() } else { format!("at {position}") };
        out.write_str("; ")?;
        cause.describe(&place, out)
    }
}

impl SyntaxError {
    /// An error of this kind at this place.
    #[doc(hidden)]
    #[cold]
    pub fn new(kind: SyntaxErrorKind, position: Position) -> Self {
        Self(Box::new(Details { kind, position, cause: None }))
    }

    /// This error with its likely cause, if one was found at an offset of `text`.
    #[doc(hidden)]
    #[must_use]
    pub fn caused_by(mut self, found: Option<(Cause, usize)>, text: &str) -> Self {
        self.0.cause = found.map(|(cause, offset)| (cause, Position::of(text.as_bytes(), offset)));
        self
    }

    /// Whether the [message](Self::message) names a cause, so that other advice would mislead.
    #[doc(hidden)]
    pub fn names_cause(&self) -> bool {
        self.0.cause.is_some()
    }

    /// What is wrong in words, without the position. If the text has one of the usual causes, such
    /// as a no-break space or a template's tag, the message names that too.
    ///
    /// ```
    /// let error = plumbline_json::Document::parse(b"[True]").unwrap_err();
    /// assert_eq!(error.message(), "expected a value, found `T`; JSON has no `True`: write `true`");
    /// ```
    pub fn message(&self) -> String {
        format!("{}{}", self.0.kind, CauseClause(&self.0))
    }

    /// What is wrong.
    pub fn kind(&self) -> &SyntaxErrorKind {
        &self.0.kind
    }

    /// Where it is wrong.
    pub fn position(&self) -> Position {
        self.0.position
    }

    /// Whether reading stopped at a limit, so that the text may be well formed after all.
    pub fn is_limit(&self) -> bool {
        use SyntaxErrorKind as Kind;
        matches!(
            self.kind(),
            Kind::TooDeep { .. }
                | Kind::TooLarge
                | Kind::TooLargeToHold { .. }
                | Kind::ExponentTooLong
                | Kind::TooManyDigits { .. }
                | Kind::TooManyValues { .. }
                | Kind::TooManyAliasValues { .. }
        )
    }

    /// This error in a text that is itself found at `origin` in a longer one.
    #[must_use]
    pub fn within(self, origin: Position) -> Self {
        self.moved(|position| position.within(origin))
    }

    /// This error in the same text without the first bytes of its first line, which are ASCII.
    pub(crate) fn after_preamble(self, bytes: usize) -> Self {
        self.moved(|position| match position.line {
            1 => Position::new(1, position.column.saturating_sub(bytes as u64).max(1)),
            _ => position,
        })
    }

    fn moved(mut self, to: impl Fn(Position) -> Position) -> Self {
        let Details { kind, position, cause } = &mut *self.0;
        *position = to(*position);
        if let Some((_, position)) = cause {
            *position = to(*position);
        }
        if let SyntaxErrorKind::DuplicateKey { first, .. } = kind {
            *first = to(*first);
        }
        self
    }
}

/// What is wrong with a text.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SyntaxErrorKind {
    /// The text holds no value.
    #[error("the input is empty")]
    Empty,
    /// The text ends inside a value.
    #[error("the input ends in the middle of a value")]
    UnexpectedEnd,
    /// The text is not UTF-8.
    #[error("the input is not UTF-8")]
    InvalidUtf8,
    /// The text starts with a byte-order mark.
    #[error("JSON text must not start with a byte-order mark")]
    ByteOrderMark,
    /// A character stands where the grammar has no place for it.
    #[error("expected {expected}, found `{}`", printable(*found))]
    #[non_exhaustive]
    Unexpected {
        /// What the grammar allows here.
        expected: Expected,
        /// What the text has.
        found: char,
    },
    /// A `//` or `/*` comment.
    #[error("JSON does not allow comments")]
    Comment,
    /// A comma before a closing bracket.
    #[error("JSON does not allow a trailing comma")]
    TrailingComma,
    /// More text follows the value.
    #[error("more text follows the end of the value")]
    TrailingContent,
    /// A string holds a raw line break, tab or other control character.
    #[error("a line break or other control character in a string must be escaped")]
    ControlCharacter,
    /// A backslash starts no escape that JSON has.
    #[error("invalid escape in a string; a backslash is written `\\\\`")]
    InvalidEscape,
    /// A `\u` escape is half of a surrogate pair.
    #[error("this `\\u` escape is half of a surrogate pair, and no character")]
    LoneSurrogate,
    /// A number breaks JSON's grammar, as `01`, `1.` and `-` do.
    #[error("invalid number")]
    InvalidNumber,
    /// An object has one key twice. The error's position is that of the second.
    #[error("duplicate key{} (first at {first})", quoted_key(key.as_deref()))]
    #[non_exhaustive]
    DuplicateKey {
        /// The key. A streamed object with very many keys remembers only their fingerprints.
        key: Option<String>,
        /// Where the key first stands.
        first: Position,
    },
    /// Arrays and objects are nested past the limit.
    #[error("nesting is deeper than the limit of {limit} levels")]
    #[non_exhaustive]
    TooDeep {
        /// The deepest nesting allowed.
        limit: usize,
    },
    /// One value is too large to hold.
    #[error("a value held in memory is larger than the limit of 4 GB")]
    TooLarge,
    /// A stream has a value that must be held whole, and is too large for that.
    #[error("a value that must be held whole is larger than the limit of {limit} bytes")]
    #[non_exhaustive]
    TooLargeToHold {
        /// The most bytes held.
        limit: usize,
    },
    /// A number's exponent has too many digits.
    #[error("a number's exponent is longer than the limit of {MAX_EXPONENT_DIGITS} digits")]
    ExponentTooLong,
    /// A binary, octal or hexadecimal number has too many digits.
    #[error("a number in base {radix} is longer than the limit of {limit} digits")]
    #[non_exhaustive]
    TooManyDigits {
        /// The number's base.
        radix: u32,
        /// The most digits allowed.
        limit: usize,
    },
    /// A document that is held in memory has too many values.
    #[error("the document has more than the limit of {limit} values held")]
    #[non_exhaustive]
    TooManyValues {
        /// The most values allowed.
        limit: usize,
    },
    /// YAML's aliases and merges add too many values.
    #[error("YAML aliases and merges expand to more than the limit of {limit} values")]
    #[non_exhaustive]
    TooManyAliasValues {
        /// The most values that they may add.
        limit: u64,
    },
    /// A fault in a syntax other than JSON.
    #[error("{0}")]
    Other(String),
}

/// For the crates that read streams and other syntaxes.
#[doc(hidden)]
impl SyntaxErrorKind {
    /// Whether the grammar met a character that it has no place for, which a [`Cause`] may explain.
    pub fn is_stray_text(&self) -> bool {
        matches!(
            self,
            Self::Unexpected { .. }
                | Self::TrailingContent
                | Self::ControlCharacter
                | Self::InvalidNumber
                | Self::Other(_)
        )
    }

    pub fn unexpected(expected: Expected, found: char) -> Self {
        Self::Unexpected { expected, found }
    }

    pub fn duplicate_key(key: Option<String>, first: Position) -> Self {
        Self::DuplicateKey { key, first }
    }

    pub fn too_deep(limit: usize) -> Self {
        Self::TooDeep { limit }
    }

    pub fn too_large_to_hold(limit: usize) -> Self {
        Self::TooLargeToHold { limit }
    }

    pub fn too_many_digits(radix: u32, limit: usize) -> Self {
        Self::TooManyDigits { radix, limit }
    }

    pub fn too_many_values(limit: usize) -> Self {
        Self::TooManyValues { limit }
    }

    pub fn too_many_alias_values(limit: u64) -> Self {
        Self::TooManyAliasValues { limit }
    }
}

/// What JSON's grammar allows at some place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expected {
    /// Any value.
    Value,
    /// A member's key.
    Key,
    /// The colon after a key.
    Colon,
    /// What may follow an array's item.
    CommaOrBracket,
    /// What may follow an object's member.
    CommaOrBrace,
}

impl fmt::Display for Expected {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Self::Value => "a value",
            Self::Key => "a key in double quotes",
            Self::Colon => "`:`",
            Self::CommaOrBracket => "`,` or `]`",
            Self::CommaOrBrace => "`,` or `}`",
        })
    }
}

fn printable(character: char) -> String {
    if character.is_ascii_graphic() { character.to_string() } else { character.escape_debug().to_string() }
}

fn quoted_key(key: Option<&str>) -> String {
    const SHOWN: usize = 60;
    let Some(key) = key else { return String::new() };
    let shown: String = key.chars().take(SHOWN).collect();
    format!(" {shown:?}{}", if shown.len() < key.len() { "…" } else { "" })
}
