//! The dialect as data: what differs from draft 4.

use std::sync::LazyLock;

use plumbline_core::{Dialect, Keyword, Vocabulary};
use plumbline_keywords::annotations;

use crate::keywords::{self, junctors, lists, objects, scalars};
use crate::{built_in, cel, formats};

/// The `$schema` of the [`dialect`]. Kubernetes gives its schemas none, so the name is ours.
pub const URI: &str = "urn:plumbline:kubernetes";

const KEYWORDS: &[(&str, &dyn Keyword)] = &[
    ("type", &scalars::Type),
    ("nullable", &scalars::Nullable),
    ("pattern", &scalars::Pattern),
    ("properties", &objects::Properties),
    ("allOf", &junctors::Junctor::All),
    ("anyOf", &junctors::Junctor::Any),
    ("oneOf", &junctors::Junctor::One),
    ("not", &junctors::Junctor::Not),
    ("example", &annotations::DefaultValue),
    ("externalDocs", &annotations::Annotation),
    (keywords::EMBEDDED_RESOURCE, &objects::EmbeddedResource),
    (keywords::INT_OR_STRING, &scalars::IntOrString),
    (keywords::LIST_MAP_KEYS, &lists::ListMapKeys),
    (keywords::LIST_TYPE, &lists::ListType),
    ("x-kubernetes-map-type", &annotations::Text),
    (keywords::PRESERVE_UNKNOWN_FIELDS, &objects::PreserveUnknownFields),
    ("x-kubernetes-validations", &cel::Validations),
];

/// The dialect of a CRD's `openAPIV3Schema`: draft 4 with `nullable`, the `x-kubernetes-*` keywords, Go's patterns and
/// Kubernetes' formats. An object refuses the fields that it does not declare.
///
/// ```
/// use serde_json::json;
///
/// let schema = json!({"type": "object", "properties": {"port": {"x-kubernetes-int-or-string": true}}});
/// let validator = plumbline_core::Options::new(plumbline_kubernetes::dialect()).compile(&schema)?;
/// assert!(validator.is_valid(&json!({"port": "http"})));
/// assert!(!validator.is_valid(&json!({"prot": 80})));
/// # Ok::<(), plumbline_core::SchemaError>(())
/// ```
pub fn dialect() -> Dialect {
    static DIALECT: LazyLock<Dialect> = LazyLock::new(|| {
        plumbline_draft4::dialect()
            .extend(URI)
            .vocabulary(Vocabulary::new(URI).keywords(KEYWORDS))
            .formats(formats::all())
            .meta_schema(URI, include_str!("../meta/schema.json"))
            .meta_schema(built_in::URI, built_in::JSON)
            .build()
    });
    DIALECT.clone()
}
