use std::fmt;
use std::sync::Arc;

use plumbline_json::{Document, NodeIndex, Position, SyntaxError};
use plumbline_pattern::PatternError;

use crate::error::Error;
use crate::limits::Limit;
use crate::text::{Code, Plain};
use crate::uri;
use crate::value::Place;

/// Why a schema cannot be compiled, and where in it.
#[derive(Clone)]
pub struct SchemaError(Box<Details>);

#[derive(Clone)]
struct Details {
    kind: SchemaErrorKind,
    document_uri: String,
    pointer: String,
    place: Option<Place>,
    text: Text,
    missing_documents: Vec<String>,
}

#[derive(Clone)]
enum Text {
    Read(Arc<Document<'static>>),
    Unreadable(String),
}

/// What is wrong with a schema.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum SchemaErrorKind {
    /// The text cannot be read.
    #[error("{}", .0.message())]
    Malformed(SyntaxError),
    /// The schema breaks its meta-schema. The errors' instance locations start at the schema checked.
    #[error("{}", describe_first(errors))]
    #[non_exhaustive]
    MetaSchema { errors: Vec<Error> },
    /// A keyword's value makes no sense.
    #[error("{}", Plain(problem))]
    #[non_exhaustive]
    Keyword { problem: String },
    /// A pattern is not an ECMA-262 regular expression, or passes a limit.
    #[error("bad pattern {}: {error}", Code(pattern))]
    #[non_exhaustive]
    Pattern { pattern: String, error: PatternError },
    /// An id or a reference is not a URI reference.
    #[error("{} is not a URI", Code(&uri::without_credentials(uri)))]
    #[non_exhaustive]
    InvalidUri { uri: String },
    /// A document is not registered, and `cause` is what the retriever said, if there is one.
    #[error("cannot load {}: {}", Plain(&uri::shown(uri)), Plain(cause.as_deref().unwrap_or(NO_RETRIEVER)))]
    #[non_exhaustive]
    MissingDocument { uri: String, cause: Option<String> },
    /// A reference's document has no such pointer or anchor. `help` says what may have been meant.
    #[error(
        "the reference {} leads nowhere{}",
        Code(&uri::without_credentials(reference)),
        help.as_ref().map(|help| format!("; {help}")).unwrap_or_default()
    )]
    #[non_exhaustive]
    MissingTarget { reference: String, help: Option<String> },
    /// References lead in a circle with no step into an item or member.
    #[error("this reference leads back to itself without going deeper into the value, so it would never end")]
    ReferenceLoop,
    /// The schema needs a draft that is not linked in.
    #[error("the draft {} is not available: {advice}", Plain(uri))]
    #[non_exhaustive]
    UnsupportedDraft { uri: String, advice: &'static str },
    /// The meta-schema requires a vocabulary that is not known.
    #[error("the meta-schema requires the unknown vocabulary {}", Plain(uri))]
    #[non_exhaustive]
    UnknownVocabulary { uri: String },
    /// A format is not known, where that is refused.
    #[error("unknown format {}", Code(format))]
    #[non_exhaustive]
    UnknownFormat { format: String },
    /// A limit was reached.
    #[error(transparent)]
    Limit(Limit),
}

const NO_RETRIEVER: &str = "it is not in the registry, and there is no retriever";

fn describe_first(errors: &[Error]) -> String {
    let first = errors.first().map(Error::message).unwrap_or_default();
    match errors.len() {
        0 | 1 => first,
        count => format!("{first} (and {} more)", count - 1),
    }
}

impl SchemaError {
    #[cold]
    pub(crate) fn in_document(uri: &str, kind: SchemaErrorKind) -> Self {
        let missing_documents = match &kind {
            SchemaErrorKind::MissingDocument { uri, .. } => vec![uri.clone()],
            _ => Vec::new(),
        };
        let (pointer, text) = (String::new(), Text::Unreadable(String::new()));
        Self(Box::new(Details { kind, document_uri: uri.to_owned(), pointer, place: None, text, missing_documents }))
    }

    pub(crate) fn invalid_uri(uri: &str) -> Self {
        Self::in_document(uri, SchemaErrorKind::InvalidUri { uri: uri.to_owned() })
    }

    /// The error for a schema whose text cannot be read, for callers that read other syntaxes.
    #[doc(hidden)]
    pub fn malformed(uri: &str, text: &[u8], error: SyntaxError) -> Self {
        let place = (!text.is_empty()).then(|| Place::at(error.position()));
        let mut this = Self::in_document(uri, SchemaErrorKind::Malformed(error));
        (this.0.place, this.0.text) = (place, Text::Unreadable(String::from_utf8_lossy(text).into_owned()));
        this
    }

    pub(crate) fn at_node(
        uri: &str,
        json: &Arc<Document<'static>>,
        node: NodeIndex,
        pointer: String,
        kind: SchemaErrorKind,
    ) -> Self {
        let mut this = Self::in_document(uri, kind);
        let text = json.source().as_bytes();
        let span = json.node(node).and_then(|node| node.span());
        this.0.place = span.map(|span| Place::over(Position::of(text, span.start), text.get(span).unwrap_or_default()));
        (this.0.pointer, this.0.text) = (pointer, Text::Read(Arc::clone(json)));
        this
    }

    pub(crate) fn with_missing_documents(mut self, mut uris: Vec<String>) -> Self {
        uris.sort_unstable();
        uris.dedup();
        self.0.missing_documents = uris;
        self
    }

    /// What is wrong.
    pub fn kind(&self) -> &SchemaErrorKind {
        &self.0.kind
    }

    /// Whether compiling stopped at a limit, so that the schema may be right after all.
    pub fn is_limit(&self) -> bool {
        match self.kind() {
            SchemaErrorKind::Malformed(error) => error.is_limit(),
            SchemaErrorKind::Pattern { error, .. } => error.is_limit(),
            kind => matches!(kind, SchemaErrorKind::Limit(_)),
        }
    }

    /// The URI that the faulty document was loaded under. Unlike the message, it has any password of that URI.
    pub fn document_uri(&self) -> &str {
        &self.0.document_uri
    }

    /// The JSON Pointer from that document's root to the fault.
    pub fn pointer(&self) -> &str {
        &self.0.pointer
    }

    /// Where the fault is in the document's text, if it was read from text.
    pub fn place(&self) -> Option<Place> {
        self.0.place
    }

    /// The faulty document's text, for an excerpt. It is empty if there was none.
    #[doc(hidden)]
    pub fn source_text(&self) -> &str {
        match &self.0.text {
            Text::Read(json) => json.source(),
            Text::Unreadable(text) => text,
        }
    }

    /// All the documents that were found to be missing, if that is the fault.
    ///
    /// Fetch them in any way you like, add them to the [`Registry`](crate::Registry), and compile
    /// again. They may in turn refer to more.
    pub fn missing_documents(&self) -> &[String] {
        &self.0.missing_documents
    }
}

impl fmt::Display for SchemaError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "schema error at {}#{}", Plain(&uri::shown(self.document_uri())), Plain(self.pointer()))?;
        if let Some(place) = self.place() {
            write!(out, " ({})", place.start)?;
        }
        write!(out, ": {}", self.kind())
    }
}

impl fmt::Debug for SchemaError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for SchemaError {}
