//! What the tools have to say about a place in a schema.

use std::fmt::{self, Write};

use plumbline::{Place, SchemaError};

use crate::Rule;

/// What kind of thing a [`Diagnostic`] reports.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// The schema is broken, or the job cannot be done.
    Error,
    /// A limit was reached, so the schema may be right after all.
    Limit,
    /// Something is legal, but is unlikely to do what its author meant.
    Warning(Rule),
    /// A difference that no rewrite can prevent.
    Notice,
    /// An edit that was made.
    Change,
}

impl Kind {
    pub(crate) fn of(error: &SchemaError) -> Self {
        if error.is_limit() { Self::Limit } else { Self::Error }
    }
}

/// A message about one place in one document.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// What is being reported.
    pub kind: Kind,
    /// One line of text, in which control characters from the schema are escaped.
    pub message: String,
    /// The URI of the document.
    pub uri: String,
    /// The JSON Pointer to the place, in the document as it was given.
    pub pointer: String,
    /// Where the place is in the document's text, if it has one.
    pub place: Option<Place>,
}

impl Diagnostic {
    /// An error about a whole document.
    pub(crate) fn error(uri: &str, message: String) -> Self {
        Self { kind: Kind::Error, message, uri: uri.to_owned(), pointer: String::new(), place: None }
    }
}

impl From<SchemaError> for Diagnostic {
    fn from(error: SchemaError) -> Self {
        let (pointer, place) = (error.pointer().to_owned(), error.place());
        Self { kind: Kind::of(&error), pointer, place, ..Self::error(error.document_uri(), error.kind().to_string()) }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}#{}", Escaped(&crate::uri::without_credentials(&self.uri)), Escaped(&self.pointer))?;
        if let Some(place) = self.place {
            write!(out, " ({})", place.start)?;
        }
        write!(out, ": {}", self.message)
    }
}

impl std::error::Error for Diagnostic {}

/// Why a schema was not migrated or bundled. It prints its reasons one to a line.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Refusal {
    /// Every reason that was found, and at least one.
    pub reasons: Vec<Diagnostic>,
}

impl From<Diagnostic> for Refusal {
    fn from(reason: Diagnostic) -> Self {
        Self { reasons: vec![reason] }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<_> = self.reasons.iter().map(Diagnostic::to_string).collect();
        out.write_str(&lines.join("\n"))
    }
}

impl std::error::Error for Refusal {}

/// Text from a schema, with nothing in it that a terminal would obey.
pub(crate) struct Escaped<'a>(pub(crate) &'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '"' | '\'' | '\\' => out.write_char(character),
            _ if character.escape_debug().len() == 1 => out.write_char(character),
            _ => character.encode_utf16(&mut [0; 2]).iter().try_for_each(|unit| write!(out, "\\u{unit:04x}")),
        })
    }
}

/// A name from a schema, in backquotes, cut if it is long.
pub(crate) fn code(name: &str) -> String {
    let name = crate::uri::without_credentials(name);
    let end = name.char_indices().nth(200).map_or(name.len(), |(end, _)| end);
    format!("`{}{}`", Escaped(&name[..end]), if end < name.len() { "…" } else { "" })
}
