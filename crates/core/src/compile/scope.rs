//! Dynamic scopes: for each dynamic anchor's name, the outermost schema entered so far that has it.

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::HashMap;
use plumbline_json::NodeIndex;

use crate::library::{Location, ResourceId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct ScopeId(u32);

impl ScopeId {
    pub(super) const EMPTY: Self = Self(0);
}

type Bindings = BTreeMap<Arc<str>, Location>;

/// Equal scopes get one id, whichever way they were reached.
#[derive(Default)]
pub(super) struct Scopes {
    /// By id, from the first that is not empty.
    bindings: Vec<Arc<Bindings>>,
    ids: HashMap<Arc<Bindings>, ScopeId>,
    transitions: HashMap<(ScopeId, ResourceId), ScopeId>,
    bindings_made: usize,
}

impl Scopes {
    fn get(&self, scope: ScopeId) -> Option<&Bindings> {
        Some(&self.bindings[scope.0.checked_sub(1)? as usize])
    }

    pub(super) fn binding(&self, scope: ScopeId, name: &str) -> Option<Location> {
        self.get(scope)?.get(name).copied()
    }

    /// The scope inside a resource that has these anchors, or `None` once all the scopes together
    /// have taken more than `limit` bindings to make.
    pub(super) fn enter(
        &mut self,
        outer: ScopeId,
        resource: ResourceId,
        anchors: &[(Arc<str>, NodeIndex)],
        limit: usize,
    ) -> Option<ScopeId> {
        if anchors.is_empty() {
            return Some(outer);
        }
        if let Some(&known) = self.transitions.get(&(outer, resource)) {
            return Some(known);
        }
        let mut bindings = self.get(outer).cloned().unwrap_or_default();
        for (name, node) in anchors {
            bindings.entry(Arc::clone(name)).or_insert(Location { resource, node: *node });
        }
        self.bindings_made += bindings.len();
        let inner = *self.ids.entry(Arc::new(bindings)).or_insert_with_key(|bindings| {
            self.bindings.push(Arc::clone(bindings));
            ScopeId(self.bindings.len() as u32)
        });
        self.transitions.insert((outer, resource), inner);
        (self.bindings_made <= limit).then_some(inner)
    }
}
