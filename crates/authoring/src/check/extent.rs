//! How much is checked, where that is not a whole file: some schemas, and all that they refer to.

use std::collections::BTreeMap;

use foldhash::{HashMap, HashSet};
use plumbline::graph::{Graph, Schema};
use plumbline::json::NodeIndex;
use plumbline::{SchemaError, SchemaErrorKind};

pub(super) struct Extent<'a> {
    pub(super) schemas: Vec<Schema<'a>>,
    /// By document, the JSON Pointers under which those schemas are.
    pointers: HashMap<&'a str, HashSet<String>>,
}

impl<'a> Extent<'a> {
    /// The schemas at `starts` in the graph's own document, with what is inside them and what they refer to.
    pub(super) fn reached_from(graph: &'a Graph, starts: impl IntoIterator<Item = NodeIndex>) -> Self {
        let key = |schema: Schema<'a>| (schema.full_document_uri(), schema.value().index().get());
        let mut unseen: BTreeMap<_, Vec<_>> = BTreeMap::new();
        graph.schemas().for_each(|schema| unseen.entry(key(schema)).or_default().push(schema));

        let mut extent = Self { schemas: Vec::new(), pointers: HashMap::default() };
        let mut pending =
            Vec::from_iter(starts.into_iter().map(|start| (graph.root().full_document_uri(), start.get())));
        while let Some((uri, start)) = pending.pop() {
            let Some(outer) = unseen.get(&(uri, start)).map(|found| found[0]) else { continue };
            extent.add(uri, outer.pointer());
            let inside = unseen.range((uri, start)..(uri, start + outer.value().extent()));
            for inner in Vec::from_iter(inside.map(|(&inner, _)| inner)) {
                for schema in unseen.remove(&inner).unwrap_or_default() {
                    pending.extend(schema.links().filter_map(|link| Some(key(link.target.ok()?.1))));
                    extent.schemas.push(schema);
                }
            }
        }
        extent
    }

    pub(super) fn add(&mut self, uri: &'a str, pointer: String) {
        self.pointers.entry(uri).or_default().insert(pointer);
    }

    pub(super) fn contains(&self, uri: &str, pointer: &str) -> bool {
        let mut ends = pointer.match_indices('/').map(|(end, _)| end).chain([pointer.len()]);
        self.pointers.get(uri).is_some_and(|outer| ends.any(|end| outer.contains(&pointer[..end])))
    }

    /// Whether any of the faults that an error stands for is inside. A limit may have hidden one that is.
    pub(super) fn has_part_in(&self, error: &SchemaError) -> bool {
        let SchemaErrorKind::MetaSchema { errors, .. } = error.kind() else {
            return matches!(error.kind(), SchemaErrorKind::Limit(_))
                || self.contains(error.document_uri(), error.pointer());
        };
        let checked = errors.first().and_then(|first| error.pointer().strip_suffix(first.instance_location()));
        let checked = checked.unwrap_or(error.pointer());
        errors.iter().any(|it| self.contains(error.document_uri(), &format!("{checked}{}", it.instance_location())))
    }
}
