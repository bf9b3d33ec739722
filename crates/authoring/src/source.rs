use std::sync::Arc;

use plumbline::json::Document;
use plumbline::{Place, uri};
use plumbline_input::{Options as ReadOptions, Syntax};

use crate::diagnostic::code;
use crate::{Diagnostic, Kind};

/// A schema file, read.
#[derive(Clone, Debug)]
pub struct Source {
    uri: String,
    pub(crate) syntax: Syntax,
    pub(crate) reading: ReadOptions,
    pub(crate) document: Arc<Document<'static>>,
}

impl Source {
    /// Reads the text of the schema at `uri`, which is what its references resolve against.
    ///
    /// # Errors
    ///
    /// The text is malformed, or the URI is not one.
    pub fn parse(uri: &str, text: &str, syntax: Syntax) -> Result<Self, Diagnostic> {
        Self::parse_with(uri, text, syntax, ReadOptions::default())
    }

    /// As [`parse`](Self::parse), with other limits, or another policy on repeated keys.
    ///
    /// # Errors
    ///
    /// The text is malformed, or the URI is not one.
    pub fn parse_with(uri: &str, text: &str, syntax: Syntax, reading: ReadOptions) -> Result<Self, Diagnostic> {
        let document = syntax.parse(text, reading).and_then(|document| document.check_finite().map(|()| document));
        let document = document.map_err(|error| Diagnostic {
            kind: if error.is_limit() { Kind::Limit } else { Kind::Error },
            place: Some(Place::at(error.position())),
            ..Diagnostic::error(uri, error.message())
        })?;
        let uri = uri::absolute(uri).ok_or_else(|| Diagnostic::error(uri, format!("{} is not a URI", code(uri))))?;
        Ok(Self { uri, syntax, reading, document: Arc::new(document.into_owned()) })
    }

    /// The URI, absolute and normalised, as diagnostics have it.
    pub fn uri(&self) -> &str {
        &self.uri
    }

    /// The text.
    pub fn text(&self) -> &str {
        self.document.source()
    }
}
