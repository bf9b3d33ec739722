use std::fmt::{self, Display};

use plumbline_core::json::SyntaxError;
use plumbline_core::{Evaluation, Invalid, Limit, SchemaError, ValidationError};

/// What came of one document.
///
/// A reference to the result of `validate`, or of `evaluate`, converts into one.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Outcome<'a> {
    /// It satisfies its schema.
    Valid,
    /// It fails its schema.
    Invalid(&'a Invalid),
    /// It was evaluated in full, and may be valid or not.
    Evaluated(&'a Evaluation),
    /// Its text cannot be read. If that is because of a limit, it counts as undecided.
    Malformed(&'a SyntaxError),
    /// A limit was reached first.
    Undecided(&'a Limit),
    /// Its schema does not compile, so it counts as undecided.
    BadSchema {
        /// What is wrong.
        error: &'a SchemaError,
        /// The name to show for the [faulty document](SchemaError::document_uri).
        file: &'a str,
    },
    /// It was not validated, for this reason: it cannot be read, say, or no schema is known for it.
    /// It counts as undecided.
    Unchecked(&'a dyn Display),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Valid,
    Invalid,
    Malformed,
    Undecided,
}

impl Outcome<'_> {
    pub(crate) fn status(self) -> Status {
        match self {
            Self::Valid => Status::Valid,
            Self::Evaluated(evaluation) if evaluation.is_valid() => Status::Valid,
            Self::Invalid(_) | Self::Evaluated(_) => Status::Invalid,
            Self::Malformed(error) if !error.is_limit() => Status::Malformed,
            Self::Malformed(_) | Self::Undecided(_) | Self::BadSchema { .. } | Self::Unchecked(_) => Status::Undecided,
        }
    }
}

impl Status {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Valid => "valid",
            Self::Invalid => "invalid",
            Self::Malformed => "malformed",
            Self::Undecided => "undecided",
        }
    }

    /// The name of a status that a format's boolean cannot tell from `invalid`.
    pub(crate) fn name_if_unusual(self) -> Option<&'static str> {
        matches!(self, Self::Malformed | Self::Undecided).then(|| self.name())
    }
}

impl<'a> From<&'a ValidationError> for Outcome<'a> {
    fn from(error: &'a ValidationError) -> Self {
        match error {
            ValidationError::Invalid(invalid) => Self::Invalid(invalid),
            ValidationError::Malformed(error) => Self::Malformed(error),
            ValidationError::Undecided(limit) => Self::Undecided(limit),
            other => Self::Unchecked(other),
        }
    }
}

impl<'a> From<&'a Result<(), ValidationError>> for Outcome<'a> {
    fn from(result: &'a Result<(), ValidationError>) -> Self {
        result.as_ref().map_or_else(Self::from, |()| Self::Valid)
    }
}

impl<'a> From<&'a Evaluation> for Outcome<'a> {
    fn from(evaluation: &'a Evaluation) -> Self {
        Self::Evaluated(evaluation)
    }
}

impl<'a> From<&'a Result<Evaluation, Limit>> for Outcome<'a> {
    fn from(result: &'a Result<Evaluation, Limit>) -> Self {
        result.as_ref().map_or_else(Self::Undecided, Self::Evaluated)
    }
}

impl fmt::Debug for Outcome<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Outcome").field("status", &self.status()).finish_non_exhaustive()
    }
}
