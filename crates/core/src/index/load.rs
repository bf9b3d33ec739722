//! Brings in documents: from the registry, from the dialects, or through the retriever.

use std::sync::Arc;

use foldhash::HashMap;
use plumbline_json::Document;

use super::Index;
use crate::library::{Location, ResourceId};
use crate::limits::Limit;
use crate::registry::Request;
use crate::schema_error::{SchemaError, SchemaErrorKind};
use crate::uri;

#[derive(Default)]
pub(super) struct State {
    /// What the retriever answered, so that it is never asked twice.
    retrieved: HashMap<String, Result<Arc<Document<'static>>, String>>,
    has_surveyed_registry: bool,
}

impl Index<'_> {
    /// The resource with an absolute URI, which is named at `site` if not by the caller.
    pub(super) fn find_resource(&mut self, uri: &str, site: Option<Location>) -> Result<ResourceId, SchemaError> {
        if let Some(&resource) = self.by_uri.get(uri) {
            return Ok(resource);
        }
        if let Some(json) = self.options.registry.get(uri) {
            return self.add_document(uri, Arc::clone(json), site);
        }
        if let Some(json) = self.built_in(uri)? {
            let resource = self.add_document(uri, json, site)?;
            if let Some(region) = self.region_of(self.library.root_of(resource)) {
                self.regions[region].needs_check = false;
            }
            return Ok(resource);
        }
        self.survey_registry(site);
        if let Some(&resource) = self.by_uri.get(uri) {
            return Ok(resource);
        }
        let referrer = site.map_or(uri::DEFAULT_BASE.into(), |site| Arc::clone(&self.library.source(site).uri));
        match (self.retrieve(uri, &referrer), site) {
            (Ok(json), _) => self.add_document(uri, json, site),
            (Err(kind), Some(site)) => Err(self.error(site, kind)),
            (Err(kind), None) => Err(SchemaError::in_document(uri, kind)),
        }
    }

    /// Learns the ids inside registered documents. One that has faults may be of no concern here.
    pub(super) fn survey_registry(&mut self, site: Option<Location>) {
        if std::mem::replace(&mut self.loading.has_surveyed_registry, true) {
            return;
        }
        for (uri, json) in self.options.registry.iter() {
            if !self.knows(uri) && self.add_document(uri, Arc::clone(json), site).is_err() {
                // Whatever does name this document loads it again, and so meets the fault.
                self.by_uri.remove(uri);
            }
        }
    }

    /// A meta-schema that one of the dialects carries.
    pub(super) fn built_in(&self, uri: &str) -> Result<Option<Arc<Document<'static>>>, SchemaError> {
        let Some(text) = self.options.dialects.iter().rev().find_map(|dialect| dialect.document(uri)) else {
            return Ok(None);
        };
        let document =
            Document::parse(text.as_bytes()).map_err(|error| SchemaError::malformed(uri, text.as_bytes(), error))?;
        Ok(Some(Arc::new(document.into_owned())))
    }

    pub(super) fn retrieve(&mut self, uri: &str, referrer: &str) -> Result<Arc<Document<'static>>, SchemaErrorKind> {
        if let Some(advice) = self.options.dialects.iter().find_map(|dialect| dialect.advice_on(uri)) {
            return Err(SchemaErrorKind::UnsupportedDraft { uri: uri.to_owned(), advice });
        }
        let missing = |cause| SchemaErrorKind::MissingDocument { uri: uri.to_owned(), cause };
        let retriever = self.options.retriever.as_ref().ok_or_else(|| missing(None))?;
        let (retrieved, limit) = (&mut self.loading.retrieved, self.options.settings.limits.retrieved_documents);
        if retrieved.len() >= limit && !retrieved.contains_key(uri) {
            return Err(SchemaErrorKind::Limit(Limit::RetrievedDocuments(limit)));
        }
        let fetch =
            || retriever.retrieve(Request { uri, referrer }).map(Arc::new).map_err(|error| format!("{error:#}"));
        retrieved.entry(uri.to_owned()).or_insert_with(fetch).clone().map_err(|cause| missing(Some(cause)))
    }
}
