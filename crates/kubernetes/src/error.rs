//! Why a manifest is not known to be valid.

use std::fmt;

use plumbline_core::{Error, SchemaError, ValidationError};

/// Why a resource has no schema: there is none, or it is broken.
#[derive(Clone, Debug, thiserror::Error)]
pub enum KindError {
    /// Nothing defines its kind.
    #[error(transparent)]
    Unknown(UnknownKind),
    /// The schema of its kind does not compile.
    #[error(transparent)]
    Schema(SchemaError),
}

/// An `apiVersion` and `kind` that nothing defines.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownKind {
    /// The resource's `apiVersion`.
    pub api_version: String,
    /// The resource's `kind`.
    pub kind: String,
    /// The known `apiVersion` and `kind` that were probably meant.
    pub suggestion: Option<(String, String)>,
}

impl UnknownKind {
    /// The suggestion as a question.
    pub fn hint(&self) -> Option<String> {
        self.suggestion.as_ref().map(|(api_version, kind)| {
            match (*api_version == self.api_version, *kind == self.kind) {
                (true, _) => format!("did you mean `{kind}`?"),
                (_, true) => format!("did you mean `{api_version}`?"),
                _ => format!("did you mean `{kind}` of `{api_version}`?"),
            }
        })
    }
}

impl fmt::Display for UnknownKind {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (kind, api_version) = (self.kind.escape_debug(), self.api_version.escape_debug());
        write!(out, "no schema is known for the kind `{kind}` of `{api_version}`")?;
        self.hint().map_or(Ok(()), |hint| write!(out, "; {}", hint.escape_debug()))
    }
}

impl std::error::Error for UnknownKind {}

/// Why [`Kinds::validate`](crate::Kinds::validate) does not find a manifest valid.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ManifestError {
    /// A resource has no schema, so there is no verdict.
    #[error(transparent)]
    Kind(#[from] KindError),
    /// The manifest is invalid, or a limit leaves no verdict.
    #[error(transparent)]
    Validation(#[from] ValidationError),
}

impl ManifestError {
    /// The errors of an invalid manifest. The other cases have none.
    pub fn errors(&self) -> &[Error] {
        match self {
            Self::Validation(error) => error.errors(),
            Self::Kind(_) => &[],
        }
    }
}
