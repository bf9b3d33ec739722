//! The way that evaluation took through a schema, kept short until someone asks for it in words.

use plumbline_json::NodeIndex;
use smallvec::SmallVec;

use super::Application;
use crate::evaluate::Via;
use crate::index::Location;
use crate::program::{Program, SchemaId};

/// The subschemas applied one after another, from the root on.
#[derive(Clone)]
pub(crate) struct SchemaRoute(SmallVec<[Hop; 6]>);

#[derive(Clone, Copy)]
pub(super) struct Hop {
    schema: SchemaId,
    /// The key of the keyword that applied it. No key has the root's index, which stands for none.
    key: NodeIndex,
    is_reference: bool,
}

impl SchemaRoute {
    #[inline]
    pub(super) fn new<'t>(applications: impl Iterator<Item = &'t Application>) -> Self {
        Self(applications.map(Hop::from).collect())
    }

    /// The JSON Pointer along the route, to a keyword of its last subschema or to that itself.
    pub(crate) fn keyword_location(&self, program: &Program, key: Option<NodeIndex>) -> String {
        let mut pointer = String::new();
        let mut parent = program.rules.location(SchemaId::ROOT);
        for hop in &self.0 {
            if let Some(end) = hop.written_at(program, parent) {
                program.library.source(parent).push_pointer(&mut pointer, parent.node, end);
            }
            parent = program.rules.location(hop.schema);
        }
        if let Some(key) = key {
            program.library.source(parent).push_pointer(&mut pointer, parent.node, key);
        }
        pointer
    }
}

impl From<&Application> for Hop {
    #[inline]
    fn from(application: &Application) -> Self {
        let key = application.key.unwrap_or(NodeIndex::ROOT);
        Self { schema: application.outcome.schema, key, is_reference: matches!(application.via, Via::Reference) }
    }
}

impl Hop {
    /// What stands for it in the parent's text: the subschema, or a reference's keyword.
    pub(super) fn written_at(self, program: &Program, parent: Location) -> Option<NodeIndex> {
        let (library, child) = (&program.library, program.rules.location(self.schema));
        // Besides references, a custom keyword may apply a subschema that is written elsewhere.
        let is_inside = !self.is_reference
            && library.document_of(child) == library.document_of(parent)
            && child.node != parent.node
            && library.node(parent).contains(child.node);
        if is_inside { Some(child.node) } else { Some(self.key).filter(|&key| key != NodeIndex::ROOT) }
    }
}
