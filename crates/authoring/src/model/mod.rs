//! Schema files as one tree, with what is known about it: which values are schemas, and where each
//! reference leads.
//!
//! A reference is held as a link to a value, not as a path. Edits can move things freely, and
//! [`Model::relink`] spells the paths out again at the end.

mod dynamic_scope;
mod edit;
mod import;
mod notes;
mod relink;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use plumbline::json::Document;
use plumbline::{Dialect, Draft, Purpose, Role, SchemaError};

pub(crate) use self::dynamic_scope::Anchors;
pub(crate) use self::edit::Names;
pub(crate) use self::import::Reach;
pub(crate) use self::notes::Note;
use crate::tree::{Id, Tree};
use crate::{keywords, uri};

#[derive(Clone)]
pub(crate) struct File {
    pub(crate) uri: Arc<str>,
    /// Other URIs under which references reach the same file.
    pub(crate) aliases: BTreeSet<String>,
    pub(crate) document: Arc<Document<'static>>,
    pub(crate) root: Id,
}

/// What a schema takes from its surroundings.
#[derive(Clone)]
pub(crate) struct Scope {
    pub(crate) dialect: Dialect,
    /// The draft that the dialect is, or extends.
    pub(crate) draft: Draft,
    /// The nearest schema around this one, or this one, that has a URI of its own.
    pub(crate) resource: Id,
    /// That URI.
    pub(crate) base: Arc<str>,
}

/// Where a reference leads.
#[derive(Clone)]
pub(crate) enum Link {
    /// To `target`, by way of the `resource` that its address names.
    Inside { resource: Id, target: Id },
    /// To a document that is not in the model.
    Outside { uri: Arc<str> },
    /// Nowhere.
    Broken(SchemaError),
}

#[derive(Clone, Default)]
pub(crate) struct Model {
    pub(crate) tree: Tree,
    pub(crate) files: Vec<File>,
    /// The documents that references led to, but that are not among the files.
    pub(crate) outside: BTreeMap<Arc<str>, Arc<Document<'static>>>,
    /// By the string that spells the reference.
    pub(crate) links: BTreeMap<Id, Link>,
    /// The same for what looks like a reference where no schema is, as under an unknown keyword. A
    /// mention follows its target around, but does not make a schema of it.
    mentions: BTreeMap<Id, Link>,
    scopes: BTreeMap<Id, Scope>,
    /// What links lead to, or through.
    targets: BTreeSet<Id>,
    /// The names in use in the definitions that have been added to.
    defined: HashMap<Id, Names>,
}

impl Model {
    /// Every schema, those that were read in the order written.
    pub(crate) fn schemas(&self) -> Vec<Id> {
        self.scopes.keys().copied().collect()
    }

    /// The draft of each schema.
    pub(crate) fn drafts(&self) -> impl Iterator<Item = Draft> {
        self.scopes.values().map(|scope| scope.draft)
    }

    pub(crate) fn is_schema(&self, id: Id) -> bool {
        self.scopes.contains_key(&id)
    }

    pub(crate) fn is_target(&self, id: Id) -> bool {
        self.targets.contains(&id)
    }

    pub(crate) fn scope(&self, schema: Id) -> &Scope {
        &self.scopes[&schema]
    }

    pub(crate) fn draft(&self, schema: Id) -> Draft {
        self.scope(schema).draft
    }

    pub(crate) fn is_resource(&self, id: Id) -> bool {
        self.scopes.get(&id).is_some_and(|scope| scope.resource == id)
    }

    /// The index of the file that a value was read from.
    pub(crate) fn file_of(&self, id: Id) -> usize {
        self.files.partition_point(|file| file.root <= id) - 1
    }

    /// Whether a schema's own draft ignores all its keywords but `$ref`.
    pub(crate) fn is_only_reference(&self, schema: Id) -> bool {
        keywords::is_early(self.draft(schema)) && self.tree.get_str(schema, "$ref").is_some()
    }

    /// The value of a keyword that the schema's own dialect has.
    pub(crate) fn known(&self, schema: Id, keyword: &str) -> Option<Id> {
        self.tree.get(schema, keyword).filter(|_| self.scope(schema).dialect.role_of(keyword).is_some())
    }

    /// The value of a keyword that the schema's own dialect has, and that no `$ref` hides.
    pub(crate) fn active(&self, schema: Id, keyword: &str) -> Option<Id> {
        self.known(schema, keyword).filter(|_| keyword == "$ref" || !self.is_only_reference(schema))
    }

    /// The schemas directly under those of a schema's active keywords that `wanted` picks.
    pub(crate) fn subschemas(&self, schema: Id, wanted: impl Fn(&str) -> bool) -> Vec<Id> {
        let (dialect, mut found) = (&self.scope(schema).dialect, Vec::new());
        let is_only_reference = self.is_only_reference(schema);
        for (keyword, value) in self.tree.members(schema).filter(|(keyword, _)| !is_only_reference && wanted(keyword)) {
            match dialect.role_of(keyword) {
                Some(Role::Subschemas) if !self.tree.is_array(value) => found.push(value),
                Some(Role::Subschemas | Role::NamedSubschemas) => found.extend(self.tree.values(value)),
                _ => {}
            }
        }
        found.retain(|&id| self.is_schema(id));
        found
    }

    /// Those of its [`subschemas`](Self::subschemas) that are no mere definitions.
    pub(crate) fn applied_subschemas(&self, schema: Id) -> Vec<Id> {
        self.subschemas(schema, |keyword| !keywords::is_to(Purpose::Define, keyword))
    }

    /// The schema that a reference leads to at first, if it is in the model.
    pub(crate) fn target(&self, reference: Id) -> Option<Id> {
        match self.links.get(&reference)? {
            Link::Inside { target, .. } => Some(*target),
            _ => None,
        }
    }

    /// The name of a schema's dynamic anchor. A recursive anchor is the one with the empty name.
    pub(crate) fn dynamic_anchor(&self, schema: Id) -> Option<&str> {
        let recursive = self.known(schema, "$recursiveAnchor").filter(|_| self.is_resource(schema));
        let recursive = recursive.and_then(|value| self.tree.as_bool(value)?.then_some(""));
        recursive.or_else(|| self.tree.as_str(self.known(schema, "$dynamicAnchor")?))
    }

    /// A schema's `$dynamicRef` or `$recursiveRef`.
    pub(crate) fn dynamic_reference(&self, schema: Id) -> Option<Id> {
        self.known(schema, "$dynamicRef").or_else(|| self.known(schema, "$recursiveRef"))
    }

    /// The dynamic anchor that such a reference looks for, unless it behaves as `$ref` does.
    pub(crate) fn sought_anchor(&self, reference: Id) -> Option<&str> {
        let name = self.dynamic_anchor(self.target(reference)?)?;
        let is_recursive = self.tree.name(reference) == "$recursiveRef";
        let fragment = uri::split(self.tree.as_str(reference)?).1;
        (name == fragment && name.is_empty() == is_recursive).then_some(name)
    }

    /// The schemas that validating against the first `files` can come to: all but unused definitions.
    pub(crate) fn in_use(&self, files: usize) -> HashSet<Id> {
        let (mut seen, mut pending) =
            (HashSet::default(), Vec::from_iter(self.files[..files].iter().map(|it| it.root)));
        while let Some(schema) = pending.pop() {
            if self.is_schema(schema) && seen.insert(schema) {
                pending.extend(self.applied_subschemas(schema));
                pending.extend(self.tree.values(schema).filter_map(|value| self.target(value)));
            }
        }
        seen
    }

    /// Each reference that leads nowhere, with its schema and the reason.
    pub(crate) fn broken_links(&self) -> impl Iterator<Item = (Id, Id, &SchemaError)> {
        self.links.iter().filter_map(|(&reference, link)| match link {
            Link::Broken(error) => Some((self.tree.parent(reference)?, reference, error)),
            _ => None,
        })
    }

    /// Whether a schema plainly accepts everything.
    pub(crate) fn accepts_all(&self, schema: Id) -> bool {
        let describes = |(keyword, value)| keywords::only_describes(&self.tree, keyword, value);
        self.tree.as_bool(schema).unwrap_or_else(|| self.tree.members(schema).all(describes))
    }
}
