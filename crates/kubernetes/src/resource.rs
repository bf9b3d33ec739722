//! The resources in a manifest.

use std::fmt;

use plumbline_core::json::{Node, Shape};

/// A document, or an item of a `List`, that should be a Kubernetes object. It prints as `Deployment default/web`.
#[derive(Clone, Debug)]
pub struct Resource<'a> {
    value: Node<'a>,
    pointer: String,
    api_version: Option<&'a str>,
    kind: Option<&'a str>,
}

impl<'a> Resource<'a> {
    /// The resource at a document's root and, if it is a [list](Self::is_list), those in it, in the order written.
    pub fn all_in(root: Node<'a>) -> Vec<Self> {
        let (mut found, mut pending) = (Vec::new(), vec![Self::new(root, String::new())]);
        while let Some(resource) = pending.pop() {
            let first = pending.len();
            pending.extend(resource.items());
            pending[first..].reverse();
            found.push(resource);
        }
        found
    }

    fn new(value: Node<'a>, pointer: String) -> Self {
        Self { value, pointer, api_version: text(value, "apiVersion"), kind: text(value, "kind") }
    }

    fn items(&self) -> impl Iterator<Item = Self> {
        let items = self.value.get("items").filter(|_| self.is_list()).into_iter().flat_map(Node::items);
        let item_kind = self.kind.and_then(|kind| kind.strip_suffix("List")).filter(|kind| !kind.is_empty());
        items.enumerate().map(move |(index, item)| match Self::new(item, format!("{}/items/{index}", self.pointer)) {
            // The items of a `PodList` need not say that they are Pods.
            item @ Self { api_version: None, kind: None, .. } if item_kind.is_some() => {
                Self { api_version: self.api_version, kind: item_kind, ..item }
            }
            item => item,
        })
    }

    /// Its value, as it is written.
    pub fn value(&self) -> Node<'a> {
        self.value
    }

    /// The JSON Pointer to it in its document.
    pub fn pointer(&self) -> &str {
        &self.pointer
    }

    /// Its `apiVersion`, or that which its list implies.
    pub fn api_version(&self) -> Option<&'a str> {
        self.api_version
    }

    /// Its `kind`, or that which its list implies.
    pub fn kind(&self) -> Option<&'a str> {
        self.kind
    }

    /// Whether it only holds other resources: it is a `List`, or a kind such as `PodList` that has `items`.
    pub fn is_list(&self) -> bool {
        let has_items = || self.value.get("items").is_some_and(|it| matches!(it.shape(), Shape::Array | Shape::Null));
        self.kind.is_some_and(|kind| kind == "List" || kind.ends_with("List") && has_items())
    }
}

fn text<'a>(object: Node<'a>, key: &str) -> Option<&'a str> {
    object.get(key)?.as_str().filter(|text| !text.is_empty())
}

impl fmt::Display for Resource<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let metadata = |key| text(self.value.get("metadata")?, key);
        out.write_str(self.kind.unwrap_or("resource"))?;
        match (metadata("namespace"), metadata("name").or_else(|| metadata("generateName"))) {
            (Some(namespace), Some(name)) => write!(out, " {namespace}/{name}"),
            (None, Some(name)) => write!(out, " {name}"),
            (_, None) => Ok(()),
        }
    }
}
