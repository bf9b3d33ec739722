//! Why a pattern was refused.

/// A pattern that is not ECMA-262, or that exceeds a limit.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{cause} (at offset {offset})")]
#[non_exhaustive]
pub struct PatternError {
    cause: Cause,
    offset: usize,
}

impl PatternError {
    pub(super) fn new(cause: Cause, source: &str, byte: usize) -> Self {
        let ends = source.char_indices().map(|(start, character)| start + character.len_utf8());
        Self { cause, offset: ends.take_while(|&end| end <= byte).count() }
    }

    /// How many characters of the pattern come before the fault.
    pub fn offset(&self) -> usize {
        self.offset
    }

    /// Whether the pattern was refused for its size rather than its syntax.
    pub fn is_limit(&self) -> bool {
        matches!(self.cause, Cause::TooLong(_) | Cause::TooDeep(_) | Cause::TooLarge)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Cause {
    #[error("the pattern is longer than the limit of {0} bytes")]
    TooLong(usize),
    #[error("groups are nested deeper than the limit of {0} levels")]
    TooDeep(usize),
    #[error("the pattern expands past the limit on pattern size")]
    TooLarge,
    #[error("`(` is never closed")]
    UnclosedGroup,
    #[error("`)` closes no group")]
    UnopenedGroup,
    #[error("`(?` must go on with `:`, `=`, `!`, `<=`, `<!`, `<name>` or flags such as `i:`")]
    UnknownGroup,
    #[error("a group name must be an identifier between `<` and `>`")]
    InvalidName,
    #[error("another group that can match along with this one has the same name")]
    DuplicateName,
    #[error("the back-reference is to a group that does not exist")]
    DanglingReference,
    #[error("`[` is never closed")]
    UnclosedClass,
    #[error("the character range ends before it starts")]
    ReversedRange,
    #[error("the quantifier has nothing to repeat")]
    NothingToRepeat,
    #[error("the quantifier's maximum is below its minimum")]
    ReversedCount,
    #[error("the pattern ends in a backslash")]
    TrailingBackslash,
    #[error("`\\{0}` has no meaning here in ECMA-262")]
    UnknownEscape(char),
    #[error("`\\{0}` must be followed by {1}")]
    MalformedEscape(char, &'static str),
    #[error("unknown Unicode property (names are case-sensitive, and a script needs `Script=`)")]
    UnknownProperty,
}
