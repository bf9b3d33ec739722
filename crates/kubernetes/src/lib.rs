//! Validates Kubernetes manifests as the API server does, with no cluster.
//!
//! [`Kinds`] learns from CustomResourceDefinitions and from a cluster's OpenAPI files. It then gives each resource the
//! schema of its `apiVersion` and `kind`: nulls are pruned, defaults are applied, and the result is validated.
//!
//! ```
//! use plumbline_kubernetes::Kinds;
//! use plumbline_kubernetes::json::Document;
//!
//! let crd = br#"{
//!   "apiVersion": "apiextensions.k8s.io/v1", "kind": "CustomResourceDefinition",
//!   "spec": {"group": "example.com", "names": {"kind": "Lamp"}, "versions": [{
//!     "name": "v1", "served": true,
//!     "schema": {"openAPIV3Schema": {"type": "object", "properties": {
//!       "spec": {"type": "object", "properties": {"watts": {"type": "integer"}}}
//!     }}}
//!   }]}
//! }"#;
//! let mut kinds = Kinds::new();
//! kinds.add("lamps.json", Document::parse(crd)?);
//!
//! let lamp = br#"{"apiVersion": "example.com/v1", "kind": "Lamp", "spec": {"wats": 40}}"#;
//! let failure = kinds.validate(&Document::parse(lamp)?).unwrap_err();
//! assert_eq!(failure.errors()[0].message(), "unknown property `wats`; did you mean `watts`?");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! This crate reads no file. For YAML, `plumbline-input` has `YamlVersion::Kubectl`, and `plumbline-project` finds and
//! fetches the definitions.
//!
//! To compile one schema of a CRD yourself, add the [`dialect`] and the container [`CustomResourceDefinitions`] to your
//! options. A validator from those neither prunes nor applies defaults until you make a [`Kind`] of it.

mod built_in;
mod cel;
mod crd;
mod dialect;
mod error;
mod formats;
mod go_pattern;
mod keywords;
mod kind;
mod kinds;
mod openapi;
mod prepare;
mod resource;

pub use plumbline_core::json;

pub use self::crd::CustomResourceDefinitions;
pub use self::dialect::{URI, dialect};
pub use self::error::{KindError, ManifestError, UnknownKind};
pub use self::kind::{Kind, UnrunnableRule};
pub use self::kinds::Kinds;
pub use self::resource::Resource;
