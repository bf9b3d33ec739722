//! What a stream still knows of the values that have passed through it.

use std::any::Any;
use std::sync::Arc;

use plumbline_json::Node;

use super::{Found, Place};
use crate::budget::Budget;
use crate::schema_id::SchemaId;

/// A container that was too large to hold. It lists only the children that can change a result.
pub(crate) trait StreamedContainer {
    fn place(&self) -> Option<Place>;

    /// How many items satisfy this subschema of `contains` and are not listed.
    fn unlisted_matches(&self, schema: SchemaId) -> u64;

    /// The positions of the first two equal items, if `uniqueItems` may ask.
    fn repeat(&self) -> Option<(usize, usize)>;

    /// The two hashes of its content, if it may be compared with anything.
    fn digest(&self) -> Option<[u64; 2]>;

    fn equals(&self, budget: &mut Budget<'_>, constant: Node<'_>) -> bool;

    /// Whether members that were later replaced took the room of errors that are left out.
    fn omits_errors(&self) -> bool;
}

/// A key or child of such a container. Its content is gone, and its verdicts are kept.
pub(crate) trait StreamedChild {
    fn place(&self) -> Option<Place>;

    fn found(&self) -> &Found;

    fn holds(&self, schema: SchemaId) -> bool;

    /// The `Trace` of a subschema that it fails. Traces are a layer above, so the type is erased here.
    fn failure(&self, schema: SchemaId) -> Option<Arc<dyn Any + Send + Sync>>;
}
