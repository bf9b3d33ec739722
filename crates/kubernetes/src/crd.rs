//! Reads a CustomResourceDefinition, in `v1` and `v1beta1`.

use plumbline_core::json::{Node, Shape};
use plumbline_core::{Container, Contents};

use crate::keywords::is_set;
use crate::{Resource, URI};

/// The [`Container`] of a CustomResourceDefinition, or of a `List` of them. It holds the `openAPIV3Schema` of each
/// version, in the [`dialect`](crate::dialect()), which the options need too.
#[derive(Clone, Copy, Debug)]
pub struct CustomResourceDefinitions;

impl Container for CustomResourceDefinitions {
    fn open<'a>(&self, root: Node<'a>) -> Option<Contents<'a>> {
        let crds = Some(Crd::all_in(root)).filter(|crds| !crds.is_empty())?;
        let mut contents = Contents::new("a CustomResourceDefinition", URI);
        let versions = crds.iter().flat_map(Crd::versions);
        contents.schemas.extend(versions.filter_map(|version| root.pointer(&version.schema?)));
        contents.schemas.dedup_by_key(|schema| schema.index());
        Some(contents)
    }
}

pub(crate) struct Crd<'a>(Resource<'a>);

pub(crate) struct Version<'a> {
    pub(crate) name: &'a str,
    pub(crate) is_served: bool,
    /// The JSON Pointer to its schema from the document's root. In `v1beta1` it may have none.
    pub(crate) schema: Option<String>,
    pub(crate) has_status_subresource: bool,
    /// If it is deprecated, the CRD's own warning, which may be empty.
    pub(crate) deprecation: Option<&'a str>,
}

impl<'a> Crd<'a> {
    pub(crate) const KIND: &'static str = "CustomResourceDefinition";
    pub(crate) const API_VERSION: &'static str = "apiextensions.k8s.io/v1";
    const BETA_API_VERSION: &'static str = "apiextensions.k8s.io/v1beta1";

    pub(crate) fn all_in(root: Node<'a>) -> Vec<Self> {
        let is_crd = |resource: &Resource<'_>| {
            resource.kind() == Some(Self::KIND)
                && matches!(resource.api_version(), Some(Self::API_VERSION | Self::BETA_API_VERSION))
        };
        Resource::all_in(root).into_iter().filter(is_crd).map(Self).collect()
    }

    /// The CRD that a schema is written in, if any.
    pub(crate) fn around(schema: Node<'a>) -> Option<Self> {
        Self::all_in(schema.document().root()).into_iter().find(|crd| crd.0.value().contains(schema.index()))
    }

    fn get(&self, pointer: &str) -> Option<Node<'a>> {
        self.0.value().pointer(pointer).filter(|node| node.shape() != Shape::Null)
    }

    pub(crate) fn group(&self) -> Option<&'a str> {
        self.get("/spec/group")?.as_str()
    }

    pub(crate) fn kind(&self) -> Option<&'a str> {
        self.get("/spec/names/kind")?.as_str()
    }

    pub(crate) fn preserves_unknown_fields(self) -> bool {
        let by_default = self.0.api_version() == Some(Self::BETA_API_VERSION);
        self.get("/spec/preserveUnknownFields").and_then(Node::as_bool).unwrap_or(by_default)
    }

    pub(crate) fn versions(&self) -> Vec<Version<'a>> {
        // In `v1beta1` the versions may share a schema and subresources, and there may be one `version` in their place.
        let schema_at = |pointer: &str| self.get(pointer).map(|_| format!("{}{pointer}", self.0.pointer()));
        let shared_schema = schema_at("/spec/validation/openAPIV3Schema");
        let shares_status = self.get("/spec/subresources/status").is_some();

        let listed = self.get("/spec/versions").into_iter().flat_map(Node::items).enumerate();
        let mut versions = Vec::from_iter(listed.map(|(index, version)| {
            let text = |key| version.get(key).and_then(Node::as_str).unwrap_or_default();
            let status = version.pointer("/subresources/status").filter(|status| status.shape() != Shape::Null);
            Version {
                name: text("name"),
                is_served: is_set(version, "served"),
                schema: schema_at(&format!("/spec/versions/{index}/schema/openAPIV3Schema")).or(shared_schema.clone()),
                has_status_subresource: shares_status || status.is_some(),
                deprecation: is_set(version, "deprecated").then(|| text("deprecationWarning")),
            }
        }));
        if let Some(name) = self.get("/spec/version").and_then(Node::as_str).filter(|_| versions.is_empty()) {
            let (schema, has_status_subresource) = (shared_schema, shares_status);
            versions.push(Version { name, is_served: true, schema, has_status_subresource, deprecation: None });
        }
        versions
    }
}
