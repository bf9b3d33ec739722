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
    /// The pointer or anchor of the part to work on, as a URI spells it. It is empty for the whole.
    pub(crate) fragment: String,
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
        Ok(Self { uri, fragment: String::new(), syntax, reading, document: Arc::new(document.into_owned()) })
    }

    /// Picks the part to work on, by a JSON Pointer such as `/$defs/Pet`, or by a URI fragment that starts with `#`.
    ///
    /// [`check`](crate::check) then reports only on that part and what it refers to. [`bundle`](crate::bundle) and
    /// [`migrate`](crate::migrate) make a self-contained schema of them, in JSON.
    ///
    /// ```
    /// use plumbline_authoring::{Source, Syntax, bundle};
    ///
    /// let api = "{openapi: 3.0.3, components: {schemas: {Tag: {type: string, nullable: true}}}}";
    /// let tag = Source::parse("api.yaml", api, Syntax::Yaml)?.subschema("/components/schemas/Tag");
    /// assert!(plumbline::compile_json(bundle(&tag, &plumbline::options())?.json)?.is_valid_json("null"));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    #[must_use]
    pub fn subschema(mut self, pointer: &str) -> Self {
        self.fragment =
            pointer.strip_prefix('#').map_or_else(|| uri::encode_fragment(pointer).to_string(), str::to_owned);
        self
    }

    pub(crate) fn is_part(&self) -> bool {
        !self.fragment.is_empty()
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
