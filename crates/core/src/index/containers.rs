//! Surveys a document that holds schemas without being one.

use std::sync::Arc;

use plumbline_json::{Node, NodeIndex};

use super::Index;
use crate::container::Contents;
use crate::library::{DocumentId, Location, ResourceId};
use crate::schema_error::SchemaError;
use crate::uri;

impl Index<'_> {
    pub(super) fn add_container(
        &mut self,
        uri: Arc<str>,
        document: DocumentId,
        contents: &Contents<'_>,
    ) -> Result<ResourceId, SchemaError> {
        let dialect = self.dialect_named(contents.dialect, &uri, 0);
        let dialect = dialect.map_err(|kind| self.error_in(document, NodeIndex::ROOT, kind))?;
        let resource = self.add_resource(uri, document, NodeIndex::ROOT, dialect);
        let (root, json) = (self.library.root_of(resource), Arc::clone(&self.library.document(document).json));
        let is_own = |node: &Node<'_>| json.node(node.index()).is_some_and(|own| own.address() == node.address());
        if let Some((site, id)) = contents.id.filter(is_own).and_then(|id| Some((root.at(id.index()), id.as_str()?))) {
            self.rename(resource, self.absolute(site, id)?.into());
        }

        self.held.insert(document);
        for schema in contents.schemas.iter().copied().filter(is_own) {
            let location = self.in_own_dialect(root, schema)?;
            self.survey_stray(location)?;
        }

        // The root can still serve as a schema: people put a `$ref` there to pick one of those inside.
        let root_region = self.regions.len();
        self.survey_stray(root)?;
        self.regions[root_region].needs_check = false;
        Ok(resource)
    }

    /// Finds a pointer that a reader of a container would write, across the references that stand for its parts.
    pub(super) fn find_through_references(
        &mut self,
        mut resource: ResourceId,
        pointer: &str,
    ) -> Result<Option<Location>, SchemaError> {
        const MOST_FOLLOWED: usize = 16;
        let mut pointer = pointer.to_owned();
        // A tool that covers the whole document needs its entry to be in it.
        for _ in (0..MOST_FOLLOWED).filter(|_| !self.options.compile_unused) {
            let root = self.library.root_of(resource);
            let (document, json) = (self.library.document_of(root), Arc::clone(&self.library.source(root).json));
            let ends = pointer.rmatch_indices('/').map(|(end, _)| end);
            let deepest = ends.filter_map(|end| Some((json.root().pointer(&pointer[..end])?, end))).next();
            let link = deepest
                .filter(|(node, _)| self.held.contains(&document) && self.owners(document, node.index()).is_none());
            let Some((link, end)) = link.and_then(|(node, end)| Some((node.get("$ref")?, end))) else { break };
            let (site, reference) = (root.at(link.index()), link.as_str().unwrap_or_default());
            let (address, fragment) = uri::split_fragment(reference);
            if !address.is_empty() {
                resource = self.find_resource(&self.absolute(site, reference)?, Some(site))?;
            }
            pointer = format!("{}{}", uri::decode_fragment(fragment), &pointer[end..]);
            if let Some(found) = self.find_fragment(resource, &pointer)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// No schema is around a held one, so its `$schema` counts even with no id. It keeps the document's URI.
    fn in_own_dialect(&mut self, root: Location, schema: Node<'_>) -> Result<Location, SchemaError> {
        let here = root.at(schema.index());
        let declared = self.embedded_dialect(here, schema, false)?;
        let has_id = ["$id", "id"].iter().any(|keyword| schema.get(keyword).is_some());
        let Some(dialect) = declared.filter(|dialect| !has_id && dialect != self.dialect(root.resource)) else {
            return Ok(here);
        };
        let (uri, document) = (Arc::clone(&self.library.resource(root.resource).uri), self.library.document_of(root));
        Ok(Location { resource: self.add_resource(uri, document, NodeIndex::ROOT, dialect), ..here })
    }
}
