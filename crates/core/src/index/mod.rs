//! Finds the resources and anchors in schema documents, and resolves references among them.

mod containers;
mod dialects;
mod load;
mod region;
mod resolver;
mod suggest;
mod survey;

use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use plumbline_json::{Document, Node, NodeIndex, Shape, pointer};

pub use self::region::Region;
pub use self::resolver::{Resolved, Resolver};
use crate::dialect::Dialect;
use crate::key_table::KeyTable;
use crate::library::{DocumentId, Library, Location, ResourceId};
use crate::options::Options;
use crate::schema_error::{SchemaError, SchemaErrorKind};
use crate::uri;

pub(crate) struct Index<'o> {
    pub(crate) options: &'o Options,
    pub(crate) library: Library,
    /// By resource.
    pub(crate) dialects: Vec<Dialect>,
    /// By resource.
    anchors: Vec<Anchors>,
    /// By document and node: one more than the position in `owners`, if the node is a schema.
    owners_of: Vec<Vec<u32>>,
    owners: Vec<Owners>,
    pub(crate) regions: Vec<Region>,
    by_uri: HashMap<Arc<str>, ResourceId>,
    /// Containers, and the documents that have their dialect from one.
    held: HashSet<DocumentId>,
    /// The members of large objects that pointers have passed through.
    members: HashMap<(DocumentId, NodeIndex), KeyTable<NodeIndex>>,
    /// The document's URI and the fragment of each schema that is asked for.
    entries: Vec<(String, String)>,
    loading: load::State,
    custom_dialects: dialects::Custom,
}

/// The anchors of one resource.
#[derive(Default)]
struct Anchors {
    all: KeyTable<NodeIndex>,
    /// The recursive anchor is the one with the empty name.
    dynamic: Vec<(Arc<str>, NodeIndex)>,
}

/// The resource and the region that a subschema is in.
#[derive(Clone, Copy)]
struct Owners {
    resource: ResourceId,
    region: usize,
}

impl<'o> Index<'o> {
    pub(crate) fn new(options: &'o Options) -> Self {
        Self {
            options,
            library: Library::default(),
            dialects: Vec::new(),
            anchors: Vec::new(),
            owners_of: Vec::new(),
            owners: Vec::new(),
            entries: Vec::new(),
            regions: Vec::new(),
            by_uri: HashMap::default(),
            held: HashSet::default(),
            members: HashMap::default(),
            loading: load::State::default(),
            custom_dialects: dialects::Custom::default(),
        }
    }

    pub(crate) fn dialect(&self, resource: ResourceId) -> &Dialect {
        &self.dialects[resource.0 as usize]
    }

    pub(crate) fn dynamic_anchors(&self, resource: ResourceId) -> &[(Arc<str>, NodeIndex)] {
        &self.anchors[resource.0 as usize].dynamic
    }

    pub(crate) fn knows(&self, uri: &str) -> bool {
        self.by_uri.contains_key(uri)
    }

    /// `None` if the node is not known to be a schema.
    fn owners(&self, document: DocumentId, node: NodeIndex) -> Option<Owners> {
        let position = self.owners_of[document.0 as usize].get(node.get())?.checked_sub(1)?;
        Some(self.owners[position as usize])
    }

    /// The region of a node that is known to be a schema.
    pub(crate) fn region_of(&self, location: Location) -> Option<usize> {
        self.owners(self.library.document_of(location), location.node).map(|owners| owners.region)
    }

    /// The location of a node that `outer`'s resource holds, perhaps through a resource of its own.
    pub(crate) fn locate(&self, outer: Location, node: NodeIndex) -> Location {
        let owners = self.owners(self.library.document_of(outer), node);
        Location { resource: owners.map_or(outer.resource, |owners| owners.resource), node }
    }

    /// The schema at `outer` and those inside it, in the order written, but for those already `seen`.
    pub(crate) fn schemas_within(&self, outer: Location, seen: &mut HashSet<Location>) -> Vec<Location> {
        let document = self.library.document_of(outer);
        let (mut schemas, mut pending) = (Vec::new(), vec![self.library.node(outer)]);
        while let Some(node) = pending.pop() {
            if let Some(Owners { resource, .. }) = self.owners(document, node.index()) {
                let schema = Location { resource, node: node.index() };
                if !seen.insert(schema) {
                    continue;
                }
                schemas.push(schema);
            }
            pending.extend(node.items().chain(node.members().map(|(_, value)| value)));
        }
        schemas.sort_unstable_by_key(|schema| schema.node);
        schemas
    }

    /// The root of the document that holds a location.
    pub(crate) fn document_root(&self, location: Location) -> Location {
        self.locate(location, NodeIndex::ROOT)
    }

    /// Resolves a reference that is written at `site`, loading its document if need be.
    /// Gives the resource that its address names, and its target.
    pub(crate) fn resolve(&mut self, site: Location, reference: &str) -> Result<(ResourceId, Location), SchemaError> {
        let (address, fragment) = uri::split_fragment(reference);
        let resource = if address.is_empty() {
            site.resource
        } else {
            let uri = self.absolute(site, reference)?;
            self.find_resource(&uri, Some(site))?
        };
        let Some(target) = self.find_target(resource, &uri::decode_fragment(fragment))? else {
            let kind = self.missing_target(resource, reference);
            return Err(self.error(site, kind));
        };
        Ok((resource, target))
    }

    /// Finds a fragment for a reference.
    fn find_target(&mut self, resource: ResourceId, fragment: &str) -> Result<Option<Location>, SchemaError> {
        let next_region = self.regions.len();
        let target = self.find_fragment(resource, fragment)?;
        // The meta-schema has no say under a keyword that it does not know, as with `$defs` in draft 7.
        // Keywords there still refuse values that make no sense.
        if let Some(stray) = self.regions.get_mut(next_region) {
            stray.needs_check &= self.options.compile_unused;
        }
        Ok(target)
    }

    /// Adds the document that is being compiled, and finds the subschema that the options name in it.
    pub(crate) fn add_entry(&mut self, document: Arc<Document<'static>>) -> Result<Location, SchemaError> {
        let (base, fragment) = (self.options.absolute_base()?, self.options.entry_fragment());
        if !fragment.is_empty() {
            self.entries.push((base.clone(), fragment.to_string()));
        }
        let resource = self.add_document(&base, document, None)?;
        let found = match self.find_fragment(resource, &fragment)? {
            None => self.find_through_references(resource, &fragment)?,
            found => found,
        };
        found.ok_or_else(|| {
            let help = self.suggest(resource, "", &fragment);
            let kind = SchemaErrorKind::MissingTarget { reference: self.options.pointer.clone(), help };
            self.error(self.library.root_of(resource), kind)
        })
    }

    /// Finds the schemas that some URI references name from `base`, loading their documents.
    pub(crate) fn find_entries(&mut self, base: &str, references: &[&str]) -> Result<Vec<Location>, SchemaError> {
        self.entries.clear();
        for &reference in references {
            let (address, fragment) = uri::split_fragment(reference);
            let invalid = || SchemaError::in_document(base, SchemaErrorKind::InvalidUri { uri: reference.to_owned() });
            self.entries
                .push((uri::resolve(base, address).ok_or_else(invalid)?, uri::decode_fragment(fragment).into()));
        }
        let mut found = Vec::new();
        for ((uri, fragment), &reference) in self.entries.clone().iter().zip(references) {
            let resource = self.find_resource(uri, None)?;
            let target = self.find_target(resource, fragment)?;
            found.push(target.ok_or_else(|| SchemaError::in_document(uri, self.missing_target(resource, reference)))?);
        }
        Ok(found)
    }

    /// The absolute URI that a reference names, without its fragment.
    fn absolute(&self, site: Location, reference: &str) -> Result<String, SchemaError> {
        let address = uri::split_fragment(reference).0;
        // A password may have a raw `#`, and a message can leave out only a password that is whole.
        let quoted = || if uri::credentials(reference).is_some() { reference } else { address }.to_owned();
        uri::resolve(&self.library.resource(site.resource).uri, address)
            .ok_or_else(|| self.error(site, SchemaErrorKind::InvalidUri { uri: quoted() }))
    }

    /// Finds a JSON Pointer or an anchor in a resource.
    fn find_fragment(&mut self, resource: ResourceId, fragment: &str) -> Result<Option<Location>, SchemaError> {
        let mut location = self.library.root_of(resource);
        if !fragment.is_empty() && !fragment.starts_with('/') {
            let anchor = self.anchors[resource.0 as usize].all.get(fragment.as_bytes());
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
        if self.owners(document, node.index()).is_none() {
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
