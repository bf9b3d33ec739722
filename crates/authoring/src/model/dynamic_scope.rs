//! Works out where dynamic references can lead, when validation starts at the root of any file.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};

use super::Model;
use crate::tree::Id;

/// The pairs of a schema and an anchor in scope that are looked at before giving up.
const MOST_STATES: usize = 2_000_000;

/// The dynamic anchors, by name and then by resource.
pub(crate) struct Anchors(BTreeMap<String, BTreeMap<Id, Id>>);

impl Anchors {
    pub(crate) fn of(model: &Model) -> Self {
        let mut anchors = BTreeMap::<_, BTreeMap<_, _>>::new();
        for schema in model.schemas() {
            if let Some(name) = model.dynamic_anchor(schema) {
                anchors.entry(name.to_owned()).or_default().entry(model.scope(schema).resource).or_insert(schema);
            }
        }
        Self(anchors)
    }

    /// Every schema that a dynamic reference could lead to, whatever the way to it.
    pub(crate) fn candidates(&self, model: &Model, reference: Id) -> Vec<Id> {
        match model.sought_anchor(reference).and_then(|name| self.0.get(name)) {
            Some(anchors) => anchors.values().copied().collect(),
            None => model.target(reference).into_iter().collect(),
        }
    }

    /// A name that `$recursiveAnchor` can stand for: its anchors are all at the roots of resources,
    /// and each reference to it is from such a resource.
    pub(crate) fn name_that_is_only_recursive(&self, model: &Model) -> Option<String> {
        let (mut used, mut unfit) = (BTreeSet::new(), BTreeSet::new());
        for schema in model.schemas() {
            let Some(reference) = model.dynamic_reference(schema) else { continue };
            let is_own_root = model.target(reference) == Some(model.scope(schema).resource);
            if is_own_root { &mut used } else { &mut unfit }.extend(model.sought_anchor(reference));
        }
        let is_at_roots =
            |name: &str| self.0.get(name).is_some_and(|it| it.iter().all(|(root, anchor)| root == anchor));
        let fit = used.difference(&unfit).filter(|name| is_at_roots(name) && !self.0.contains_key(""));
        fit.max_by_key(|name| self.0[**name].len()).map(|&name| name.to_owned())
    }

    /// The one target of each of these references, or `None` for one that has several. Those that
    /// behave as `$ref` does are left out.
    pub(crate) fn settle(&self, model: &Model, references: impl Iterator<Item = Id>) -> HashMap<Id, Option<Id>> {
        let (mut settled, mut by_name, mut budget) = (HashMap::default(), HashMap::default(), MOST_STATES);
        for reference in references {
            let Some(name) = model.sought_anchor(reference) else { continue };
            let reached = by_name.entry(name).or_insert_with(|| self.explore(model, name, &mut budget));
            let target = reached.as_ref().and_then(|reached| match reached.get(&reference) {
                Some(targets) => targets.first().copied().filter(|_| targets.len() == 1),
                None => model.target(reference),
            });
            settled.insert(reference, target);
        }
        settled
    }

    /// Follows every way through the schemas, with the outermost anchor of one name that it has
    /// passed, and notes where the references to that name lead.
    fn explore(&self, model: &Model, name: &str, budget: &mut usize) -> Option<HashMap<Id, BTreeSet<Id>>> {
        let (anchors, mut reached) = (self.0.get(name)?, HashMap::<_, BTreeSet<_>>::default());
        let roots = model.files.iter().filter(|_| anchors.len() > 1);
        let (mut seen, mut pending) = (HashSet::default(), Vec::from_iter(roots.map(|file| (file.root, None))));
        while let Some((schema, outer)) = pending.pop() {
            if !model.is_schema(schema) || !seen.insert((schema, outer)) {
                continue;
            }
            *budget = budget.checked_sub(1)?;
            let outermost = outer.or_else(|| anchors.get(&model.scope(schema).resource).copied());
            let mut next = model.applied_subschemas(schema);
            next.extend(model.known(schema, "$ref").and_then(|reference| model.target(reference)));
            match model.dynamic_reference(schema) {
                Some(reference) if model.sought_anchor(reference) == Some(name) => {
                    let target = outermost.or(model.target(reference));
                    reached.entry(reference).or_default().extend(target);
                    next.extend(target);
                }
                Some(reference) => next.extend(self.candidates(model, reference)),
                None => {}
            }
            pending.extend(next.into_iter().map(|schema| (schema, outermost)));
        }
        Some(reached)
    }
}
