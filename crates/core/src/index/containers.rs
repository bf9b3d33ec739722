//! Surveys a document that holds schemas without being one.

use std::sync::Arc;

use plumbline_json::{Node, NodeIndex};

use super::Index;
use crate::container::Contents;
use crate::library::{DocumentId, Location, ResourceId};
use crate::schema_error::SchemaError;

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
