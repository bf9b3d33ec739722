//! Finds the resources and anchors in schema documents, and resolves references among them.

mod dialects;
mod library;
mod load;
mod resolver;
mod survey;
pub(crate) mod uri;

use std::sync::Arc;

use foldhash::HashMap;
use plumbline_json::{Node, NodeIndex, Shape, pointer};

pub(crate) use self::library::{DocumentId, Library, Location, ResourceId};
pub use self::resolver::{Resolved, Resolver};
use crate::program::KeyTable;
use crate::{Dialect, Options, SchemaError, SchemaErrorKind};

pub(crate) struct Index<'o> {
    pub(crate) options: &'o Options,
    pub(crate) library: Library,
    /// By resource.
    scopes: Vec<Scope>,
    /// By document and node: one more than the index of the node's area, if the node is a schema.
    area_of: Vec<Vec<u32>>,
    areas: Vec<Area>,
    pub(crate) regions: Vec<Region>,
    by_uri: HashMap<Arc<str>, ResourceId>,
    /// The members of large objects that pointers have passed through.
    members: HashMap<(DocumentId, NodeIndex), KeyTable<NodeIndex>>,
    loading: load::State,
    custom_dialects: dialects::Custom,
}

/// What a resource gives the schemas in it.
struct Scope {
    dialect: Dialect,
    anchors: KeyTable<NodeIndex>,
    /// The recursive anchor is the one with the empty name.
    dynamic_anchors: Vec<(Arc<str>, NodeIndex)>,
}

/// The schemas that share a resource and a region.
#[derive(Clone, Copy)]
struct Area {
    resource: ResourceId,
    region: usize,
}

/// What one run of a meta-schema checks: a schema, less the resources of other dialects in it.
pub(crate) struct Region {
    pub(crate) root: Location,
    pub(crate) foreign: Vec<NodeIndex>,
    pub(crate) needs_check: bool,
}

impl<'o> Index<'o> {
    pub(crate) fn new(options: &'o Options) -> Self {
        Self {
            options,
            library: Library::default(),
            scopes: Vec::new(),
            area_of: Vec::new(),
            areas: Vec::new(),
            regions: Vec::new(),
            by_uri: HashMap::default(),
            members: HashMap::default(),
            loading: load::State::default(),
            custom_dialects: dialects::Custom::default(),
        }
    }

    pub(crate) fn dialect(&self, resource: ResourceId) -> &Dialect {
        &self.scopes[resource.0 as usize].dialect
    }

    pub(crate) fn dynamic_anchors(&self, resource: ResourceId) -> &[(Arc<str>, NodeIndex)] {
        &self.scopes[resource.0 as usize].dynamic_anchors
    }

    pub(crate) fn knows(&self, uri: &str) -> bool {
        self.by_uri.contains_key(uri)
    }

    fn area(&self, document: DocumentId, node: NodeIndex) -> Option<Area> {
        let area = self.area_of[document.0 as usize].get(node.get())?.checked_sub(1)?;
        Some(self.areas[area as usize])
    }

    /// The region of a node that is known to be a schema.
    pub(crate) fn region_of(&self, location: Location) -> Option<usize> {
        self.area(self.library.document_of(location), location.node).map(|area| area.region)
    }

    /// The location of a node that `outer`'s resource holds, perhaps through a resource of its own.
    pub(crate) fn locate(&self, outer: Location, node: NodeIndex) -> Location {
        let area = self.area(self.library.document_of(outer), node);
        Location { resource: area.map_or(outer.resource, |area| area.resource), node }
    }

    /// Every schema in the same document as `member`.
    pub(crate) fn schemas_beside(&self, member: Location) -> Vec<Location> {
        let document = self.library.document_of(member);
        let mut schemas = Vec::new();
        let mut pending = vec![self.library.document(document).json.root()];
        while let Some(node) = pending.pop() {
            schemas.extend(
                self.area(document, node.index()).map(|area| Location { resource: area.resource, node: node.index() }),
            );
            pending.extend(node.items().chain(node.members().map(|(_, value)| value)));
        }
        schemas.sort_unstable_by_key(|schema| schema.node);
        schemas
    }

    /// Resolves a reference that is written at `site`, loading its document if need be.
    pub(crate) fn resolve(&mut self, site: Location, reference: &str) -> Result<Location, SchemaError> {
        let (address, fragment) = uri::split_fragment(reference);
        let resource = if address.is_empty() {
            site.resource
        } else {
            let uri = self.absolute(site, address)?;
            self.find_resource(&uri, Some(site))?
        };
        let missing = || SchemaErrorKind::MissingTarget { reference: reference.to_owned() };
        let next_region = self.regions.len();
        let target = self.find_fragment(resource, &uri::decode_fragment(fragment))?;
        // The meta-schema has no say under a keyword that it does not know, as with `$defs` in draft 7.
        // Keywords there still refuse values that make no sense.
        if let Some(stray) = self.regions.get_mut(next_region) {
            stray.needs_check &= self.options.compile_unused;
        }
        target.ok_or_else(|| self.error(site, missing()))
    }

    fn absolute(&self, site: Location, address: &str) -> Result<String, SchemaError> {
        uri::resolve(&self.library.resource(site.resource).uri, address)
            .ok_or_else(|| self.error(site, SchemaErrorKind::InvalidUri { uri: address.to_owned() }))
    }

    /// Finds a JSON Pointer or an anchor in a resource.
    pub(crate) fn find_fragment(
        &mut self,
        resource: ResourceId,
        fragment: &str,
    ) -> Result<Option<Location>, SchemaError> {
        let mut location = self.library.root_of(resource);
        if !fragment.is_empty() && !fragment.starts_with('/') {
            let anchor = self.scopes[resource.0 as usize].anchors.get(fragment.as_bytes());
            return Ok(anchor.map(|&node| location.at(node)));
        }
        let document = self.library.document_of(location);
        let json = Arc::clone(&self.library.document(document).json);
        let mut node = json.node(location.node).unwrap_or_else(|| json.root());
        for segment in pointer::segments(fragment) {
            let Some(child) = self.child(document, node, &segment) else { return Ok(None) };
            node = child;
            location = self.locate(location, node.index());
        }
        // A pointer may lead where no keyword says that a schema is.
        if self.area(document, node.index()).is_none() {
            self.survey_stray(location)?;
        }
        Ok(Some(self.locate(location, node.index())))
    }

    fn child<'a>(&mut self, document: DocumentId, parent: Node<'a>, segment: &str) -> Option<Node<'a>> {
        /// Up to this many children, a linear search is quicker than building a table.
        const FEW: usize = 48;
        let count = parent.members().len() + parent.items().len();
        if count <= FEW {
            return match parent.shape() {
                Shape::Array => parent.items().nth(pointer::index(segment)?),
                _ => parent.get(segment),
            };
        }
        let table = self.members.entry((document, parent.index())).or_insert_with(|| {
            let mut table = KeyTable::default();
            table.reserve(count);
            parent.entries().for_each(|(name, value)| _ = table.entry(name, || value.index()));
            parent
                .items()
                .enumerate()
                .for_each(|(position, item)| _ = table.entry(&position.to_string(), || item.index()));
            table
        });
        parent.document().node(*table.get(segment.as_bytes())?)
    }

    pub(crate) fn error(&self, location: Location, kind: SchemaErrorKind) -> SchemaError {
        self.error_in(self.library.document_of(location), location.node, kind)
    }

    fn error_in(&self, document: DocumentId, node: NodeIndex, kind: SchemaErrorKind) -> SchemaError {
        let source = self.library.document(document);
        SchemaError::at_node(&source.uri, &source.json, node, source.pointer(node), kind)
    }
}
