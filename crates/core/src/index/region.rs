use plumbline_json::{Document, Node, NodeIndex};

use crate::dialect::Dialect;
use crate::library::Location;

/// What one run of a meta-schema checks: a schema, less the resources of other dialects in it.
#[doc(hidden)]
#[derive(Debug)]
pub struct Region {
    /// The dialect whose meta-schema it answers to.
    pub dialect: Dialect,
    pub(crate) root: Location,
    /// The roots of those other resources.
    pub(crate) foreign: Vec<NodeIndex>,
    pub(crate) needs_check: bool,
}

impl Region {
    /// Lends `read` the region's part of its document, in which the other resources are empty.
    pub fn read<T>(&self, document: &Document<'_>, read: impl FnOnce(Node<'_>) -> T) -> T {
        let emptied = (!self.foreign.is_empty()).then(|| document.with_emptied(&self.foreign));
        let document = emptied.as_ref().unwrap_or(document);
        // Emptying removes only nodes inside the region, so its root keeps its index.
        read(document.node(self.root.node).unwrap_or_else(|| document.root()))
    }
}
