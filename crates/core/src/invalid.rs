//! What validation gives when it does not give `Ok`.

use std::fmt;
use std::sync::{Arc, OnceLock};

use plumbline_json::SyntaxError;

use crate::error::{Error, tree};
use crate::explain;
use crate::limits::Limit;
use crate::stream::Interruption;
use crate::trace::{Recorder, Trace};

/// Why a document is not known to be valid.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ValidationError {
    /// The document fails the schema.
    #[error(transparent)]
    Invalid(Invalid),
    /// The text is not JSON.
    #[error(transparent)]
    Malformed(SyntaxError),
    /// A limit was reached first. The document may be valid or not.
    #[error("no verdict: {0}")]
    Undecided(Limit),
    /// The reader failed, so there is no verdict.
    #[error("cannot read the document: {0}")]
    Unreadable(std::io::Error),
    /// A Rust value cannot be written as JSON, or valid JSON cannot be read as the Rust type.
    #[error("cannot convert between JSON and the Rust type: {0}")]
    Conversion(serde_json::Error),
}

impl ValidationError {
    /// The [explained errors](Invalid::errors) of an invalid document. The other cases have none.
    pub fn errors(&self) -> &[Error] {
        match self {
            Self::Invalid(invalid) => invalid.errors(),
            _ => &[],
        }
    }

    /// One result for the parts of a document: the errors of all, or else the first failure of another kind.
    #[doc(hidden)]
    pub fn of_parts<E: From<Self>>(results: impl IntoIterator<Item = Result<Result<(), Self>, E>>) -> Result<(), E> {
        let mut all: Option<Invalid> = None;
        for result in results {
            match result? {
                Err(Self::Invalid(own)) => all = all.into_iter().chain([own]).reduce(Invalid::and),
                other => other?,
            }
        }
        all.map_or(Ok(()), |invalid| Err(Self::Invalid(invalid).into()))
    }

    pub(crate) fn of_stream(interruption: Interruption) -> Self {
        match interruption {
            Interruption::Text(error) => error.into(),
            Interruption::Reader(error) => Self::Unreadable(error),
            Interruption::Limit(limit) => limit.into(),
        }
    }
}

impl From<SyntaxError> for ValidationError {
    fn from(error: SyntaxError) -> Self {
        if error.is_limit() { Self::Undecided(Limit::Text(error)) } else { Self::Malformed(error) }
    }
}

impl From<Limit> for ValidationError {
    fn from(limit: Limit) -> Self {
        Self::Undecided(limit)
    }
}

/// The errors of an invalid document. It prints them one to a line.
#[derive(Clone)]
pub struct Invalid {
    trace: Arc<Trace>,
    explained: OnceLock<Explained>,
}

#[derive(Clone)]
struct Explained {
    errors: Vec<Error>,
    is_truncated: bool,
}

impl Explained {
    fn of(mut errors: Vec<Error>, trace: &Trace, lacks_some: bool) -> Self {
        let limit = trace.program.settings.max_errors;
        let is_truncated = lacks_some || errors.len() > limit;
        errors.truncate(limit);
        Self { errors, is_truncated }
    }
}

impl Invalid {
    #[inline]
    pub(crate) fn new(trace: Arc<Trace>) -> Self {
        Self { trace, explained: OnceLock::new() }
    }

    /// One error for each mistake, and at least one, in the order of the text if there was one.
    ///
    /// Of failed alternatives, the one that the author evidently meant is followed. Errors with one
    /// cause are merged, and near misses get suggestions.
    pub fn errors(&self) -> &[Error] {
        &self.explained().errors
    }

    /// Every keyword that failed, unexplained. Alternatives have their errors as [`Error::causes`].
    #[inline]
    pub fn tree(&self) -> Vec<Error> {
        tree::errors(&self.trace)
    }

    /// Whether the [limit on errors](crate::Options::max_errors) was reached, or the errors took
    /// a quarter of the [steps](crate::Limits::evaluation_steps) that were left. There may then be more.
    pub fn is_truncated(&self) -> bool {
        self.trace.weight() >= Recorder::room_for(&self.trace.program) || self.explained().is_truncated
    }

    /// Adds the [errors](Self::errors) of another part of the same document. The [tree](Self::tree) stays this part's.
    #[doc(hidden)]
    #[must_use]
    pub fn and(self, other: Self) -> Self {
        let mut errors = [self.errors(), other.errors()].concat();
        errors.sort_by_key(|error| error.place().map(|place| place.start));
        let explained = Explained::of(errors, &self.trace, self.is_truncated() || other.is_truncated());
        Self { explained: explained.into(), ..self }
    }

    fn explained(&self) -> &Explained {
        let errors = || explain::errors(&self.trace).unwrap_or_else(|_| self.tree());
        self.explained.get_or_init(|| Explained::of(errors(), &self.trace, false))
    }
}

impl fmt::Display for Invalid {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, error) in self.errors().iter().enumerate() {
            write!(out, "{}{error}", if index == 0 { "" } else { "\n" })?;
        }
        if self.is_truncated() { out.write_str("\nthere may be more errors") } else { Ok(()) }
    }
}

impl fmt::Debug for Invalid {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_list().entries(self.errors()).finish()
    }
}

impl std::error::Error for Invalid {}
