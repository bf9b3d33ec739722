//! The keywords that Kubernetes adds to draft 4, and those that it reads in its own way.

pub(crate) mod junctors;
pub(crate) mod lists;
pub(crate) mod objects;
pub(crate) mod scalars;

use plumbline_core::json::Node;

pub(crate) const EMBEDDED_RESOURCE: &str = "x-kubernetes-embedded-resource";
pub(crate) const INT_OR_STRING: &str = "x-kubernetes-int-or-string";
pub(crate) const LIST_MAP_KEYS: &str = "x-kubernetes-list-map-keys";
pub(crate) const LIST_TYPE: &str = "x-kubernetes-list-type";
pub(crate) const PRESERVE_UNKNOWN_FIELDS: &str = "x-kubernetes-preserve-unknown-fields";

/// Whether an object has `true` under this key.
pub(crate) fn is_set(object: Node<'_>, key: &str) -> bool {
    object.get(key).and_then(Node::as_bool) == Some(true)
}
