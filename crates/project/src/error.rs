//! What can go wrong.

use std::fmt::Display;
use std::io;
use std::path::PathBuf;

use plumbline::json::Position;
use plumbline::{SchemaError, SchemaErrorKind};

use crate::{Location, paths};

/// Why a configuration file cannot be used.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum ConfigError {
    /// The file cannot be read.
    #[error("cannot read {}", paths::shown(path))]
    #[non_exhaustive]
    Unreadable { path: PathBuf, source: io::Error },
    /// The file is not TOML, or has an unknown key or a bad value.
    #[error("{}:{}:{}: {message}", paths::shown(path), position.line, position.column)]
    #[non_exhaustive]
    Invalid { path: PathBuf, position: Position, message: String },
}

/// Why a schema or a catalogue cannot be used.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum LoadError {
    /// It was read, but is malformed or does not compile.
    #[error(transparent)]
    Schema(SchemaError),
    /// It cannot be read or fetched.
    #[error("cannot load {location}: {cause}")]
    #[non_exhaustive]
    Unavailable { location: Location, cause: String },
}

impl LoadError {
    pub(crate) fn unavailable(location: &Location, cause: impl Display) -> Self {
        Self::Unavailable { location: location.clone(), cause: format!("{cause:#}") }
    }

    /// The document that is at fault, which may be one that the schema refers to.
    pub fn location(&self) -> Location {
        match self {
            Self::Schema(error) => Location::of_uri(error.document_uri()),
            Self::Unavailable { location, .. } => location.clone(),
        }
    }

    /// Whether the document's text breaks its syntax. Text that only passes a limit is not malformed.
    pub fn is_malformed(&self) -> bool {
        let Self::Schema(error) = self else { return false };
        matches!(error.kind(), SchemaErrorKind::Malformed(_)) && !error.is_limit()
    }
}

/// Why a text is not a location, a mapping, a header or a limit.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{0}")]
pub struct ParseError(String);

impl ParseError {
    pub(crate) fn new(message: impl Display) -> Self {
        Self(message.to_string())
    }
}
