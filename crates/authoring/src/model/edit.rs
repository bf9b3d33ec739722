//! Edits that keep a model's schemas and links in step with its tree.

use foldhash::HashMap;
use plumbline::{Draft, Purpose};

use super::{Link, Model};
use crate::tree::{Child, Id, Value};
use crate::{keywords, uri};

/// Hands out names that differ from each other.
#[derive(Clone, Default)]
pub(crate) struct Names {
    /// Each name in use, with the last suffix tried on it.
    taken: HashMap<String, usize>,
}

impl Names {
    /// `wish`, or if that is taken, `wish-2` and so on.
    pub(crate) fn unique(&mut self, wish: &str) -> String {
        let mut name = wish.to_owned();
        while self.taken.contains_key(&name) {
            let suffix = self.taken.entry(wish.to_owned()).and_modify(|suffix| *suffix += 1).or_default();
            name = format!("{wish}-{suffix}");
        }
        self.taken.insert(name.clone(), 1);
        name
    }
}

impl<'a> FromIterator<&'a str> for Names {
    fn from_iter<I: IntoIterator<Item = &'a str>>(names: I) -> Self {
        Self { taken: names.into_iter().map(|name| (name.to_owned(), 1)).collect() }
    }
}

impl Model {
    pub(crate) fn set_link(&mut self, reference: Id, link: Link) {
        if let Link::Inside { resource, target } = link {
            self.targets.extend([resource, target]);
        }
        self.links.insert(reference, link);
    }

    /// Notes that a schema has been rewritten in plain `draft`.
    pub(crate) fn set_draft(&mut self, schema: Id, draft: Draft) {
        if let Some(scope) = self.scopes.get_mut(&schema) {
            (scope.dialect, scope.draft) = (draft.dialect(), draft);
        }
    }

    /// A new schema, for use inside `host`.
    pub(crate) fn schema_of(&mut self, host: Id, value: Value) -> Id {
        let schema = self.tree.add(value);
        self.scopes.insert(schema, self.scope(host).clone());
        schema
    }

    /// A new schema with these keywords, for use inside `host`.
    pub(crate) fn schema<const N: usize>(&mut self, host: Id, keywords: [(&str, Id); N]) -> Id {
        self.schema_of(host, Value::Object(keywords.map(|(name, value)| Child::new(name, value)).into()))
    }

    /// A new schema, for use inside `host`, in which `keyword` joins `parts`. One part stands for itself.
    pub(crate) fn join(&mut self, host: Id, keyword: &str, parts: Vec<Id>) -> Id {
        if let [only] = parts[..] {
            return only;
        }
        let list = self.tree.array(parts);
        self.schema(host, [(keyword, list)])
    }

    /// Makes `schema` require `keywords` too, which go at `position` among its own. If it has one of
    /// them already, they go under `allOf`.
    pub(crate) fn conjoin(&mut self, schema: Id, position: usize, keywords: Vec<Child>) {
        if keywords.iter().any(|keyword| self.tree.has(schema, &keyword.name)) {
            return self.conjoin_apart(schema, position, keywords);
        }
        for keyword in keywords.into_iter().rev() {
            self.tree.insert(schema, position, keyword);
        }
    }

    /// As [`conjoin`](Self::conjoin), but always under `allOf`, where its other keywords have no bearing on them.
    pub(crate) fn conjoin_apart(&mut self, schema: Id, position: usize, keywords: Vec<Child>) {
        let part = self.schema_of(schema, Value::Object(keywords));
        match self.tree.get(schema, "allOf").filter(|&list| self.tree.is_array(list)) {
            Some(list) => self.tree.push(list, Child::new("", part)),
            None => {
                let list = self.tree.array([part]);
                self.tree.insert(schema, position, Child::new("allOf", list));
            }
        }
    }

    pub(crate) fn move_under_all_of(&mut self, schema: Id, value: Id) {
        let (position, keyword) = self.lift(value);
        self.conjoin_apart(schema, position, vec![keyword]);
    }

    /// Makes `true` or `false` an object that means the same.
    pub(crate) fn spell_out_boolean(&mut self, schema: Id) {
        let Some(accepts) = self.tree.as_bool(schema) else { return };
        let not = (!accepts).then(|| Child::new("not", self.schema(schema, [])));
        self.tree.set(schema, Value::Object(not.into_iter().collect()));
    }

    /// Takes a keyword out of its schema, and tells where it stood.
    pub(crate) fn lift(&mut self, value: Id) -> (usize, Child) {
        (self.tree.position(value).unwrap_or_default(), self.tree.take(value))
    }

    /// Points a reference in `host` at `target`. Returns `None` if there is no lasting way to name it from there.
    pub(crate) fn aim(&mut self, host: Id, reference: Id, target: Id) -> Option<()> {
        let (from, to) = (self.scope(host), self.scope(target));
        let is_directly_inside = || self.tree.parent(target) == Some(host);
        let (address, resource) = if to.resource == from.resource || is_directly_inside() {
            (String::new(), from.resource)
        } else {
            // The name of its own file is not a schema's to rely on.
            let is_own_file = to.base == self.files[self.file_of(from.resource)].uri && uri::is_local(&to.base);
            (uri::address(&from.base, &to.base).filter(|_| !is_own_file)?, to.resource)
        };
        // The path is filled in when the links are spelt out.
        self.tree.set(reference, Value::String(format!("{address}#")));
        self.set_link(reference, Link::Inside { resource, target });
        Some(())
    }

    /// A new schema, for use inside `host`, that means what `original` does.
    ///
    /// A small one is copied, since that reads better and some platforms have no `$ref`. Any other is
    /// referred to, so that nesting cannot multiply the output.
    pub(crate) fn share(&mut self, host: Id, original: Id) -> Option<Id> {
        const MOST_VALUES: usize = 24;
        const NOT_COPIED: [&str; 8] =
            ["id", "$id", "$anchor", "$defs", "definitions", "if", "unevaluatedItems", "unevaluatedProperties"];
        let parts: Vec<_> = self.tree.descendants(original).take(MOST_VALUES + 1).collect();
        let is_plain = |&id: &Id| !self.is_schema(id) || !NOT_COPIED.iter().any(|name| self.tree.has(id, name));
        let is_near = self.scope(host).resource == self.scope(original).resource;
        if parts.len() <= MOST_VALUES && is_near && parts.iter().all(is_plain) {
            return Some(self.copy(original));
        }
        let reference = self.tree.string("");
        self.aim(host, reference, original)?;
        Some(self.schema(host, [("$ref", reference)]))
    }

    fn copy(&mut self, original: Id) -> Id {
        let mut value = self.tree.value(original).clone();
        if let Value::Array(children) | Value::Object(children) = &mut value {
            children.iter_mut().for_each(|child| *child = Child::new(&child.name, self.copy(child.value)));
        }
        let copy = self.tree.add(value);
        self.scopes.extend(self.scopes.get(&original).cloned().map(|scope| (copy, scope)));
        self.links.extend(self.links.get(&original).cloned().map(|link| (copy, link)));
        copy
    }

    /// Adds a member to the definitions of `schema`, under another name if its own is taken.
    /// `keyword` is what to call the definitions if there are none yet.
    pub(crate) fn define(&mut self, schema: Id, keyword: &str, definition: Child) {
        let holds_schemas = |&id: &Id| self.tree.is_object(id) && self.tree.values(id).all(|it| self.is_schema(it));
        let others = self.tree.members(schema).filter(|(name, _)| keywords::is_to(Purpose::Define, name));
        let present = self.tree.get(schema, keyword).into_iter().chain(others.map(|(_, value)| value));
        let found = { present }.find(|id| self.defined.contains_key(id) || holds_schemas(id));
        let container = found.unwrap_or_else(|| {
            if let Some(other) = self.tree.get(schema, keyword) {
                self.rename_as_ignored(other);
            }
            let container = self.tree.add(Value::Object(Vec::new()));
            self.tree.push(schema, Child::new(keyword, container));
            container
        });
        let names =
            self.defined.entry(container).or_insert_with(|| self.tree.members(container).map(|it| it.0).collect());
        let name = names.unique(&definition.name);
        self.tree.push(container, Child { name, ..definition });
    }

    /// Gives a keyword a name that no draft reads, and returns it.
    pub(crate) fn rename_as_ignored(&mut self, value: Id) -> String {
        let siblings = self.tree.parent(value).into_iter().flat_map(|schema| self.tree.members(schema));
        let mut names: Names = siblings.map(|(name, _)| name).collect();
        let name = names.unique(&format!("x-ignored-{}", self.tree.name(value).trim_start_matches('$')));
        self.tree.rename(value, &name);
        name
    }

    /// Notes that nothing in a keyword's value is a schema any more. What references still need of it
    /// moves to the definitions, named `keyword`, and a reference to that stays behind.
    ///
    /// Returns what is now in the value's place.
    pub(crate) fn retire(&mut self, host: Id, value: Id, keyword: &str) -> Id {
        let (resource, mut result, mut pending) = (self.scope(host).resource, value, vec![value]);
        while let Some(id) = pending.pop() {
            if self.is_schema(id) && (self.is_target(id) || self.is_resource(id) && self.holds_target(id)) {
                let name = self.tree.ancestors(id).map(|id| self.tree.name(id)).find(|name| !name.is_empty());
                let definition = Child::new(name.unwrap_or("schema"), id);
                let reference = self.tree.string("#");
                self.mentions.insert(reference, Link::Inside { resource, target: id });
                let sign = self.tree.replace(id, |tree| tree.add(Value::Object(vec![Child::new("$ref", reference)])));
                result = if id == value { sign } else { result };
                self.define(resource, keyword, definition);
            } else {
                self.scopes.remove(&id);
                self.mentions.extend(self.links.remove_entry(&id));
                pending.extend(self.tree.values(id).rev());
            }
        }
        result
    }

    fn holds_target(&self, id: Id) -> bool {
        self.tree.descendants(id).any(|inner| self.is_target(inner))
    }
}
