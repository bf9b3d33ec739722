use std::sync::Arc;

use plumbline_json::{Document, Node, NodeIndex};

use super::{Index, Location, uri};
use crate::{Dialect, Options, SchemaError, SchemaErrorKind};

/// Resolves references as the compiler does, for tools that read schemas.
///
/// Get one from [`Options::resolver`].
#[doc(hidden)]
pub struct Resolver<'o> {
    index: Index<'o>,
}

/// What a reference leads to.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Resolved {
    document: Arc<Document<'static>>,
    document_uri: Arc<str>,
    node: NodeIndex,
    pointer: String,
    base_uri: Arc<str>,
    dialect: Dialect,
}

impl<'o> Resolver<'o> {
    pub(crate) fn new(options: &'o Options) -> Self {
        Self { index: Index::new(options) }
    }

    /// Resolves `reference` against `base_uri`, loading documents as needed.
    ///
    /// # Errors
    ///
    /// The reference is no URI, or its document cannot be had, or has nothing at its fragment.
    pub fn resolve(&mut self, base_uri: &str, reference: &str) -> Result<Resolved, SchemaError> {
        let error = |kind| SchemaError::in_document(base_uri, kind);
        let invalid = |uri: &str| error(SchemaErrorKind::InvalidUri { uri: uri.to_owned() });
        let base = uri::resolve(uri::DEFAULT_BASE, uri::split_fragment(base_uri).0).ok_or_else(|| invalid(base_uri))?;
        let (address, fragment) = uri::split_fragment(reference);
        let target = uri::resolve(&base, address).ok_or_else(|| invalid(reference))?;

        let site = self.index.by_uri.get(&*base).map(|&resource| self.index.library.root_of(resource));
        let resource = self.index.find_resource(&target, site)?;
        match self.index.find_fragment(resource, &uri::decode_fragment(fragment))? {
            Some(location) => Ok(self.describe(location)),
            None => Err(error(SchemaErrorKind::MissingTarget { reference: reference.to_owned() })),
        }
    }

    fn describe(&self, location: Location) -> Resolved {
        let source = self.index.library.source(location);
        Resolved {
            document: Arc::clone(&source.json),
            document_uri: Arc::clone(&source.uri),
            node: location.node,
            pointer: source.pointer(location.node),
            base_uri: Arc::clone(&self.index.library.resource(location.resource).uri),
            dialect: self.index.dialect(location.resource).clone(),
        }
    }
}

impl Resolved {
    /// The value.
    pub fn node(&self) -> Node<'_> {
        self.document.node(self.node).unwrap_or_else(|| self.document.root())
    }

    /// The URI that the value's document was loaded under.
    pub fn document_uri(&self) -> &str {
        &self.document_uri
    }

    /// The JSON Pointer from that document's root to the value.
    pub fn pointer(&self) -> &str {
        &self.pointer
    }

    /// The URI that references in the value resolve against.
    pub fn base_uri(&self) -> &str {
        &self.base_uri
    }

    /// The dialect of the resource that holds the value.
    pub fn dialect(&self) -> &Dialect {
        &self.dialect
    }
}
