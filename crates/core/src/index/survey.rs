//! The one walk over a schema as it is written. It notes subschemas, resources and anchors for all that follows.

use std::sync::Arc;

use plumbline_json::{Document, Node, NodeIndex, Shape};

use super::{Anchors, Index, Owners, Region};
use crate::dialect::Dialect;
use crate::keyword::Role;
use crate::library::{DocumentId, Location, Resource, ResourceId, Source};
use crate::schema_error::SchemaError;
use crate::uri;

/// A schema's keywords that give it names.
#[derive(Default)]
struct Names<'a> {
    id: Option<(Role, Node<'a>)>,
    anchor: Option<&'a str>,
    dynamic_anchor: Option<&'a str>,
    is_recursive_anchor: bool,
    declares_dialect: bool,
}

impl Index<'_> {
    /// Adds a document, whose dialect is that of `referrer` unless it names one itself.
    pub(super) fn add_document(
        &mut self,
        uri: &str,
        json: Arc<Document<'static>>,
        referrer: Option<Location>,
    ) -> Result<ResourceId, SchemaError> {
        json.check_finite().map_err(|error| SchemaError::malformed(uri, json.source().as_bytes(), error))?;
        let (uri, document) = (Arc::<str>::from(uri), DocumentId(self.library.sources.len() as u32));
        self.library.sources.push(Source::new(Arc::clone(&uri), Arc::clone(&json)));
        self.owners_of.push(vec![0; json.root().extent()]);
        if let Some(contents) = self.options.contents_of(json.root()) {
            return self.add_container(uri, document, &contents);
        }
        let dialect = self.dialect_of_document(document, json.root(), referrer)?;
        let resource = self.add_resource(uri, document, NodeIndex::ROOT, dialect);
        self.survey_stray(self.library.root_of(resource))?;
        Ok(resource)
    }

    /// Surveys a schema that is under no keyword of another: a document's root, or a pointer's target.
    pub(super) fn survey_stray(&mut self, root: Location) -> Result<(), SchemaError> {
        let document = self.library.document_of(root);
        let json = Arc::clone(&self.library.document(document).json);
        let region = self.add_region(root);
        let owners = self.add_owners(root.resource, region);
        let mut pending: Vec<_> = json.node(root.node).map(|node| (node, owners)).into_iter().collect();
        let mut children = Vec::new();
        while let Some((node, mut owners)) = pending.pop() {
            if self.owners(document, node.index()).is_some() {
                continue;
            }
            let names = self.read_keywords(node, self.dialect(self.owners[owners].resource), &mut children);
            if names.id.is_some() || names.declares_dialect {
                owners = self.enter_resource(node, owners, names, &mut children)?;
            } else {
                self.add_anchors(self.owners[owners].resource, node.index(), &names);
            }
            self.owners_of[document.0 as usize][node.index().get()] = owners as u32 + 1;
            // In reverse, so that of two schemas with one name the first is surveyed first, and wins.
            pending.extend(children.drain(..).rev().map(|child| (child, owners)));
        }
        Ok(())
    }

    /// Returns a schema's names, and puts its subschemas in `children`.
    fn read_keywords<'a>(&self, schema: Node<'a>, dialect: &Dialect, children: &mut Vec<Node<'a>>) -> Names<'a> {
        let mut names = Names::default();
        let mut is_hidden = false;
        children.clear();
        for (name, value) in schema.entries() {
            let custom = self.options.keywords.get(name).map(|keyword| keyword.role());
            match custom.or_else(|| dialect.role_of(name)).unwrap_or(Role::Plain) {
                role @ (Role::Subschemas | Role::NamedSubschemas) => {
                    role.subschemas(value).for_each(|child| children.push(child))
                }
                role @ (Role::Id | Role::IdOrAnchor) if value.shape() == Shape::String => {
                    names.id = Some((role, value))
                }
                Role::Anchor => names.anchor = value.as_str(),
                Role::DynamicAnchor => names.dynamic_anchor = value.as_str(),
                Role::RecursiveAnchor => names.is_recursive_anchor = value.as_bool() == Some(true),
                Role::ExclusiveReference => is_hidden = true,
                _ => names.declares_dialect |= name == "$schema",
            }
        }
        // Many published schemas have an id beside a reference at their root, and rely on it.
        if is_hidden && schema.index() != NodeIndex::ROOT {
            names.id = None;
        }
        names
    }

    /// Deals with a schema that has an id or a `$schema`, and returns the position of its owners.
    fn enter_resource<'a>(
        &mut self,
        schema: Node<'a>,
        mut owners: usize,
        mut names: Names<'a>,
        children: &mut Vec<Node<'a>>,
    ) -> Result<usize, SchemaError> {
        let Owners { mut resource, mut region } = self.owners[owners];
        let here = Location { resource, node: schema.index() };
        let is_root = schema.index() == NodeIndex::ROOT;
        let mut dialect = self.dialect(resource).clone();
        if names.declares_dialect && !is_root {
            let declared = self.embedded_dialect(here, schema, names.id.is_some())?;
            // `$schema` counts only where a resource starts, by the rules of the dialect it names.
            if let Some(declared) = declared.filter(|declared| *declared != dialect) {
                let mut own_children = Vec::new();
                let own_names = self.read_keywords(schema, &declared, &mut own_children);
                if let Some(id) = own_names.id.or(names.id).filter(|(_, id)| !address_of(*id).is_empty()) {
                    (dialect, names, *children) = (declared, Names { id: Some(id), ..own_names }, own_children);
                }
            }
        }

        if let Some((_, id)) = names.id.filter(|(_, id)| !address_of(*id).is_empty()) {
            let uri: Arc<str> = self.absolute(here.at(id.index()), address_of(id))?.into();
            if is_root {
                self.rename(resource, uri);
            } else {
                let is_foreign = dialect != *self.dialect(resource);
                resource = self.add_resource(uri, self.library.document_of(here), schema.index(), dialect);
                if is_foreign {
                    self.regions[region].foreign.push(schema.index());
                    region = self.add_region(self.library.root_of(resource));
                }
                owners = self.add_owners(resource, region);
            }
        }
        self.add_anchors(resource, schema.index(), &names);
        Ok(owners)
    }

    fn add_anchors(&mut self, resource: ResourceId, schema: NodeIndex, names: &Names<'_>) {
        let anchors = &mut self.anchors[resource.0 as usize];
        let in_id = names.id.filter(|(role, _)| *role == Role::IdOrAnchor).and_then(|(_, id)| id.as_str());
        let in_id = in_id.map(|id| uri::decode_fragment(uri::split_fragment(id).1));
        for anchor in [in_id.as_deref(), names.anchor, names.dynamic_anchor].into_iter().flatten() {
            if !anchor.is_empty() && !anchor.starts_with('/') {
                anchors.all.entry(anchor, || schema);
            }
        }
        let is_recursive = names.is_recursive_anchor && self.library.resources[resource.0 as usize].root == schema;
        let dynamic = names.dynamic_anchor.into_iter().chain(is_recursive.then_some(""));
        anchors.dynamic.extend(dynamic.map(|name| (name.into(), schema)));
    }

    pub(super) fn add_resource(
        &mut self,
        uri: Arc<str>,
        document: DocumentId,
        root: NodeIndex,
        dialect: Dialect,
    ) -> ResourceId {
        let id = ResourceId(self.dialects.len() as u32);
        self.by_uri.entry(Arc::clone(&uri)).or_insert(id);
        self.library.resources.push(Resource { uri, document, root });
        self.dialects.push(dialect);
        self.anchors.push(Anchors::default());
        id
    }

    /// Gives a document the URI that it states for itself.
    pub(super) fn rename(&mut self, resource: ResourceId, uri: Arc<str>) {
        self.by_uri.entry(Arc::clone(&uri)).or_insert(resource);
        self.library.resources[resource.0 as usize].uri = uri;
    }

    fn add_region(&mut self, root: Location) -> usize {
        let dialect = self.dialect(root.resource).clone();
        // Containers are mostly generated, and bend their dialect. Keywords still refuse values that make no sense.
        let is_exempt = !self.options.compile_unused && self.held.contains(&self.library.document_of(root));
        let needs_check = self.options.check_schemas && !is_exempt;
        self.regions.push(Region { root, dialect, foreign: Vec::new(), needs_check });
        self.regions.len() - 1
    }

    fn add_owners(&mut self, resource: ResourceId, region: usize) -> usize {
        self.owners.push(Owners { resource, region });
        self.owners.len() - 1
    }
}

/// An id without its fragment.
fn address_of(id: Node<'_>) -> &str {
    uri::split_fragment(id.as_str().unwrap_or_default()).0
}
