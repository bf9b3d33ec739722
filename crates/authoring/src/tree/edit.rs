//! Changes to a tree. Each keeps the links from children to their parents true.

use super::{Child, Entry, Id, Tree, Value};

impl Tree {
    pub(crate) fn add(&mut self, value: Value) -> Id {
        let id = Id(self.entries.len() as u32);
        self.entries.push(Entry::default());
        self.set(id, value);
        id
    }

    pub(crate) fn string(&mut self, text: &str) -> Id {
        self.add(Value::String(text.to_owned()))
    }

    pub(crate) fn array(&mut self, items: impl IntoIterator<Item = Id>) -> Id {
        self.add(Value::Array(items.into_iter().map(|item| Child::new("", item)).collect()))
    }

    /// Makes `id` another value. What it held before is left without a parent.
    pub(crate) fn set(&mut self, id: Id, value: Value) {
        for position in 0..self.children(id).len() {
            let child = self.children(id)[position].value;
            self.entry(child).parent = None;
        }
        self.entry(id).value = value;
        self.adopt(id, 0);
    }

    pub(crate) fn rename(&mut self, id: Id, name: &str) {
        if let Some((parent, position)) = self.entry(id).parent {
            name.clone_into(&mut self.children_mut(parent)[position].name);
        }
    }

    pub(crate) fn insert(&mut self, container: Id, position: usize, child: Child) {
        self.children_mut(container).insert(position, child);
        self.adopt(container, position);
    }

    pub(crate) fn push(&mut self, container: Id, child: Child) {
        self.insert(container, self.children(container).len(), child);
    }

    /// Puts `child` after `sibling`.
    pub(crate) fn insert_after(&mut self, sibling: Id, child: Child) {
        if let Some((parent, position)) = self.entry(sibling).parent {
            self.insert(parent, position + 1, child);
        }
    }

    /// Takes a value out of its container, with its name and slot.
    pub(crate) fn take(&mut self, id: Id) -> Child {
        let Some((parent, position)) = self.entry(id).parent.take() else { return Child::new("", id) };
        let child = self.children_mut(parent).remove(position);
        self.adopt(parent, position);
        child
    }

    /// Takes out the children that `wanted` picks, all in one pass.
    pub(crate) fn take_if(&mut self, container: Id, mut wanted: impl FnMut(&Self, Id) -> bool) -> Vec<Child> {
        let (taken, kept): (Vec<_>, _) =
            self.children(container).iter().cloned().partition(|it| wanted(self, it.value));
        self.set(container, if self.is_array(container) { Value::Array(kept) } else { Value::Object(kept) });
        taken
    }

    /// Puts what `make` returns in the place of `id`, which it may use.
    pub(crate) fn replace(&mut self, id: Id, make: impl FnOnce(&mut Self) -> Id) -> Id {
        let parent = self.entry(id).parent.take();
        let new = make(self);
        if let Some((parent, position)) = parent {
            self.children_mut(parent)[position].value = new;
        }
        self.entry(new).parent = parent;
        new
    }

    fn children_mut(&mut self, container: Id) -> &mut Vec<Child> {
        match &mut self.entry(container).value {
            Value::Array(children) | Value::Object(children) => children,
            _ => unreachable!("only containers are given children"),
        }
    }

    fn adopt(&mut self, container: Id, from: usize) {
        for position in from..self.children(container).len() {
            let child = self.children(container)[position].value;
            self.entry(child).parent = Some((container, position));
        }
    }
}
