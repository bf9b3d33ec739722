//! Where the documents that a schema refers to come from.

use std::collections::BTreeMap;
use std::sync::Arc;

use plumbline_json::{Document, ScanOptions};
use serde_json::Value;

use crate::schema_error::SchemaError;
use crate::uri;

/// Schema documents by URI. A document can also be found by any `$id` inside it.
#[derive(Clone, Debug, Default)]
pub struct Registry {
    documents: BTreeMap<Arc<str>, Arc<Document<'static>>>,
}

impl Registry {
    /// An empty registry.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a document. A relative URI serves the references of schemas that have no base URI.
    ///
    /// # Errors
    ///
    /// The URI is not one, or the value passes the default limit on nesting.
    pub fn insert(&mut self, uri: &str, schema: &Value) -> Result<(), SchemaError> {
        let document = Document::from_value(schema, ScanOptions::default());
        self.insert_document(uri, document.map_err(|error| SchemaError::malformed(uri, b"", error))?)
    }

    /// Adds a document given as JSON text.
    ///
    /// # Errors
    ///
    /// The URI is not one, or the text is malformed.
    pub fn insert_json(&mut self, uri: &str, text: impl AsRef<[u8]>) -> Result<(), SchemaError> {
        let text = text.as_ref();
        self.insert_document(uri, Document::parse(text).map_err(|error| SchemaError::malformed(uri, text, error))?)
    }

    /// Adds a document that is already read.
    ///
    /// # Errors
    ///
    /// The URI is not one.
    pub fn insert_document(&mut self, uri: &str, document: Document<'_>) -> Result<(), SchemaError> {
        let absolute = uri::absolute(uri).ok_or_else(|| SchemaError::invalid_uri(uri))?;
        self.documents.insert(absolute.into(), Arc::new(document.into_owned()));
        Ok(())
    }

    pub(crate) fn get(&self, uri: &str) -> Option<&Arc<Document<'static>>> {
        self.documents.get(uri)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = (&str, &Arc<Document<'static>>)> {
        self.documents.iter().map(|(uri, document)| (&**uri, document))
    }

    pub(crate) fn extend(&mut self, other: Self) {
        self.documents.extend(other.documents);
    }
}

/// Why a [`Retriever`] has no document.
pub type RetrieveError = Box<dyn std::error::Error + Send + Sync>;

/// Fetches the documents that the [`Registry`] lacks, while a schema compiles.
///
/// A closure from `&str` to `Result<Value, RetrieveError>` is one. Asynchronous code needs none:
/// it can fetch [`SchemaError::missing_documents`], register them, and compile again.
pub trait Retriever: Send + Sync + 'static {
    /// Fetches one document. It is asked for at most once per schema.
    ///
    /// # Errors
    ///
    /// There is no such document, or it cannot be read.
    fn retrieve(&self, request: Request<'_>) -> Result<Document<'static>, RetrieveError>;
}

/// What a [`Retriever`] is asked for.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Request<'a> {
    /// The document's URI: absolute, normalised and without a fragment.
    pub uri: &'a str,
    /// The URI under which the referring document was loaded, which no `$id` can change.
    pub referrer: &'a str,
}

impl<F: Fn(&str) -> Result<Value, RetrieveError> + Send + Sync + 'static> Retriever for F {
    fn retrieve(&self, request: Request<'_>) -> Result<Document<'static>, RetrieveError> {
        Ok(Document::from_value(&self(request.uri)?, ScanOptions::default())?)
    }
}
