//! What is left of streamed values, in a form that the evaluator takes for the values themselves.

use std::any::Any;
use std::sync::Arc;

use plumbline_json::{Node, Shape};

use super::fingerprints::{Digest, Digester};
use crate::budget::Budget;
use crate::schema_id::SchemaId;
use crate::trace::Trace;
use crate::value::{Found, Instance, JsonRef, Key, Place, StreamedChild, StreamedContainer};

/// A container that has passed. A child that it does not list changes no verdict and no error kept.
pub(super) struct Summary {
    pub(super) shape: Shape,
    pub(super) len: usize,
    pub(super) place: Option<Place>,
    pub(super) children: Vec<Child>,
    /// For each subschema of `contains`, how many items hold and are not listed.
    pub(super) matches: Vec<(SchemaId, u64)>,
    pub(super) repeat: Option<(usize, usize)>,
    pub(super) omits_errors: bool,
    /// Taken if the container may be compared with anything.
    pub(super) digest: Option<(Digester, Digest)>,
}

pub(super) struct Child {
    pub(super) index: usize,
    pub(super) key: Option<Settled>,
    pub(super) value: Settled,
}

/// A key or child that has been tried against each subschema that may be applied to it.
pub(super) struct Settled {
    pub(super) shape: Shape,
    /// A key's text.
    pub(super) name: Option<Box<str>>,
    pub(super) found: Found,
    pub(super) place: Option<Place>,
    pub(super) failures: Failures,
}

pub(super) type Failures = Vec<(SchemaId, Arc<Trace>)>;

impl StreamedContainer for Summary {
    fn place(&self) -> Option<Place> {
        self.place
    }

    fn unlisted_matches(&self, schema: SchemaId) -> u64 {
        self.matches.iter().find(|(own, _)| *own == schema).map_or(0, |&(_, count)| count)
    }

    fn repeat(&self) -> Option<(usize, usize)> {
        self.repeat
    }

    fn digest(&self) -> Option<[u64; 2]> {
        self.digest.as_ref().map(|(_, digest)| digest.0)
    }

    fn equals(&self, budget: &mut Budget<'_>, constant: Node<'_>) -> bool {
        (constant.shape(), Instance::len(constant)) == (self.shape, self.len)
            && self.digest.as_ref().is_some_and(|(digester, digest)| digester.of(budget, constant) == *digest)
    }

    fn omits_errors(&self) -> bool {
        self.omits_errors
    }
}

impl StreamedChild for Settled {
    fn place(&self) -> Option<Place> {
        self.place
    }

    fn found(&self) -> &Found {
        &self.found
    }

    fn holds(&self, schema: SchemaId) -> bool {
        self.failures.iter().all(|(failed, _)| *failed != schema)
    }

    fn failure(&self, schema: SchemaId) -> Option<Arc<dyn Any + Send + Sync>> {
        self.failures.iter().find(|(failed, _)| *failed == schema).map(|(_, trace)| Arc::clone(trace) as _)
    }
}

impl Child {
    pub(super) fn name(&self) -> Option<&str> {
        self.key.as_ref()?.name.as_deref()
    }

    fn traces(&self) -> impl Iterator<Item = &Arc<Trace>> {
        self.key.iter().chain([&self.value]).flat_map(|settled| &settled.failures).map(|(_, trace)| trace)
    }

    /// How much of the limit on errors its failures use up.
    pub(super) fn weight(&self) -> usize {
        self.traces().map(Trace::weight).fold(0, usize::saturating_add)
    }

    /// About the bytes that it takes.
    pub(super) fn size(&self) -> usize {
        /// Errors that references share can be counted far more often than any memory could hold them.
        const MOST_COUNTED: usize = 1 << 18;
        let errors: usize = self.traces().map(|trace| trace.root().outcome.weight.min(MOST_COUNTED)).sum();
        size_of::<Self>() + self.name().map_or(0, str::len) + 512 * errors
    }
}

/// A container that a custom keyword applies to is held whole, so none is ever shown this.
const UNSEEN: &str = "";

impl<'a> Instance for &'a Summary {
    type Key = &'a Settled;
    type Child = &'a Settled;

    fn shape(self) -> Shape {
        self.shape
    }

    fn address(self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    fn view<T>(self, read: impl FnOnce(JsonRef<'_>) -> T) -> T {
        read(UNSEEN.into())
    }

    fn len(self) -> usize {
        self.len
    }

    fn listed(self) -> usize {
        self.children.len()
    }

    fn items(self) -> impl Iterator<Item = (usize, &'a Settled)> + Clone {
        self.children.iter().filter(|child| child.key.is_none()).map(|child| (child.index, &child.value))
    }

    fn members(self) -> impl Iterator<Item = (&'a Settled, &'a Settled)> {
        self.children.iter().filter_map(|child| Some((child.key.as_ref()?, &child.value)))
    }

    fn get(self, name: &str) -> Option<&'a Settled> {
        self.children.iter().find(|child| child.name() == Some(name)).map(|child| &child.value)
    }

    fn as_summary(&self) -> Option<&dyn StreamedContainer> {
        Some(*self)
    }
}

impl Instance for &Settled {
    type Key = Self;
    type Child = Self;

    fn shape(self) -> Shape {
        self.shape
    }

    fn address(self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    fn view<T>(self, read: impl FnOnce(JsonRef<'_>) -> T) -> T {
        read(UNSEEN.into())
    }

    fn as_str(&self) -> Option<&str> {
        self.name.as_deref()
    }

    fn as_settled(&self) -> Option<&dyn StreamedChild> {
        Some(*self)
    }
}

impl Key for &Settled {}
