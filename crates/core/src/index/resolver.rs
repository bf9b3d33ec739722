use plumbline_json::Node;

use super::Index;
use crate::options::Options;
use crate::schema_error::SchemaError;
use crate::uri;

/// Resolves references as the compiler does, whether or not they lead to schemas.
#[doc(hidden)]
pub struct Resolver<'o>(Index<'o>);

/// What a reference leads to.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Resolved<'r> {
    /// The value.
    pub node: Node<'r>,
    /// The URI that the value's document was loaded under.
    pub document_uri: &'r str,
    /// The JSON Pointer from that document's root to the value.
    pub pointer: String,
    /// The URI that references in the value resolve against.
    pub base_uri: &'r str,
}

impl Options {
    /// A resolver over these options' registry, retriever and dialects.
    #[doc(hidden)]
    pub fn resolver(&self) -> Resolver<'_> {
        Resolver(Index::new(self))
    }
}

impl Resolver<'_> {
    /// Resolves `reference` against `base_uri`, loading documents as needed.
    ///
    /// # Errors
    ///
    /// The reference is no URI, or its document cannot be had, or has nothing at its fragment.
    pub fn resolve(&mut self, base_uri: &str, reference: &str) -> Result<Resolved<'_>, SchemaError> {
        let base = uri::absolute(base_uri).ok_or_else(|| SchemaError::invalid_uri(base_uri))?;
        let location = self.0.find_entries(&base, &[reference])?[0];
        let library = &self.0.library;
        Ok(Resolved {
            node: library.node(location),
            document_uri: &library.source(location).uri,
            pointer: library.source(location).pointer(location.node),
            base_uri: &library.resource(location.resource).uri,
        })
    }
}
