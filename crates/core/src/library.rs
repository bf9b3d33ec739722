//! The documents of a schema, and the way from a node back to its URI.

use std::sync::{Arc, OnceLock};

use plumbline_json::{Document, Node, NodeIndex, pointer};

use crate::uri;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct DocumentId(pub(crate) u32);

/// A schema with a URI of its own: a document's root, or a subschema with an id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ResourceId(pub(crate) u32);

/// A node, and the innermost resource that holds it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Location {
    pub(crate) resource: ResourceId,
    pub(crate) node: NodeIndex,
}

impl Location {
    /// Another node of the same resource.
    pub(crate) fn at(self, node: NodeIndex) -> Self {
        Self { node, ..self }
    }
}

#[derive(Default)]
pub(crate) struct Library {
    pub(crate) sources: Vec<Source>,
    pub(crate) resources: Vec<Resource>,
}

pub(crate) struct Source {
    /// The URI that the document was loaded under.
    pub(crate) uri: Arc<str>,
    pub(crate) json: Arc<Document<'static>>,
    /// Each node's link upward. Only errors and annotations need them.
    links: OnceLock<Vec<Link>>,
}

pub(crate) struct Resource {
    pub(crate) uri: Arc<str>,
    pub(crate) document: DocumentId,
    pub(crate) root: NodeIndex,
}

/// A member's key has the same link as its value.
#[derive(Clone, Copy)]
struct Link {
    parent: NodeIndex,
    label: Label,
}

#[derive(Clone, Copy)]
enum Label {
    Key(NodeIndex),
    Position(u32),
}

impl Source {
    pub(crate) fn new(uri: Arc<str>, json: Arc<Document<'static>>) -> Self {
        Self { uri, json, links: OnceLock::new() }
    }

    /// The node with an index that came from this document.
    #[inline]
    pub(crate) fn node(&self, index: NodeIndex) -> Node<'_> {
        self.json.node(index).unwrap_or_else(|| self.json.root())
    }

    fn link(&self, node: NodeIndex) -> Link {
        self.links.get_or_init(|| link_nodes(self.json.root()))[node.get()]
    }

    pub(crate) fn parent(&self, node: NodeIndex) -> Option<NodeIndex> {
        (node != NodeIndex::ROOT).then(|| self.link(node).parent)
    }

    /// The nodes from `node` up to, but not including, `ancestor`.
    pub(crate) fn climb(&self, node: NodeIndex, ancestor: NodeIndex) -> impl Iterator<Item = NodeIndex> {
        std::iter::successors(Some(node), |&node| Some(self.link(node).parent)).take_while(move |&node| node > ancestor)
    }

    /// The key under which an object holds `node`.
    pub(crate) fn key_of(&self, node: NodeIndex) -> Option<Node<'_>> {
        match self.link(node).label {
            Label::Key(key) => Some(self.node(key)),
            Label::Position(_) => None,
        }
    }

    /// Appends the JSON Pointer that leads from `ancestor` to `node`.
    pub(crate) fn push_pointer(&self, out: &mut String, ancestor: NodeIndex, node: NodeIndex) {
        /// Most paths are this short, and need no list to reverse them.
        const SHORT: usize = 2;
        if self.climb(node, ancestor).nth(SHORT).is_some() {
            let path: Vec<_> = self.climb(node, ancestor).collect();
            path.into_iter().rev().for_each(|node| self.push_label(out, node));
        } else if node > ancestor {
            self.push_pointer(out, ancestor, self.link(node).parent);
            self.push_label(out, node);
        }
    }

    fn push_label(&self, out: &mut String, node: NodeIndex) {
        match self.link(node).label {
            Label::Key(key) => pointer::push(out, self.node(key).as_str().unwrap_or_default()),
            Label::Position(position) => pointer::push_index(out, position as usize),
        }
    }

    /// The JSON Pointer from the document's root to `node`.
    pub(crate) fn pointer(&self, node: NodeIndex) -> String {
        let mut pointer = String::new();
        self.push_pointer(&mut pointer, NodeIndex::ROOT, node);
        pointer
    }
}

fn link_nodes(root: Node<'_>) -> Vec<Link> {
    let mut links = vec![Link { parent: NodeIndex::ROOT, label: Label::Position(0) }; root.extent()];
    let mut containers = vec![root];
    while let Some(container) = containers.pop() {
        let parent = container.index();
        for (position, item) in container.items().enumerate() {
            links[item.index().get()] = Link { parent, label: Label::Position(position as u32) };
            containers.push(item);
        }
        for (key, value) in container.members() {
            let link = Link { parent, label: Label::Key(key.index()) };
            (links[key.index().get()], links[value.index().get()]) = (link, link);
            containers.push(value);
        }
    }
    links
}

impl Library {
    pub(crate) fn resource(&self, id: ResourceId) -> &Resource {
        &self.resources[id.0 as usize]
    }

    pub(crate) fn document(&self, id: DocumentId) -> &Source {
        &self.sources[id.0 as usize]
    }

    pub(crate) fn document_of(&self, location: Location) -> DocumentId {
        self.resource(location.resource).document
    }

    pub(crate) fn source(&self, location: Location) -> &Source {
        self.document(self.document_of(location))
    }

    pub(crate) fn node(&self, location: Location) -> Node<'_> {
        self.source(location).node(location.node)
    }

    pub(crate) fn root_of(&self, resource: ResourceId) -> Location {
        Location { resource, node: self.resource(resource).root }
    }

    /// The resource's URI without credentials, with a JSON Pointer to the node as its fragment.
    pub(crate) fn absolute_uri(&self, location: Location) -> String {
        let resource = self.resource(location.resource);
        let mut pointer = String::new();
        self.source(location).push_pointer(&mut pointer, resource.root, location.node);
        format!("{}#{}", uri::without_credentials(&resource.uri), uri::encode_fragment(&pointer))
    }
}
