//! JSON values that can be edited, and that keep their identity when they move.
//!
//! An [`Id`] names the same value wherever it goes. So a reference can hold on to its target, and
//! the printer can find the text that a value came from.

mod edit;
mod json;

use plumbline::json::{Decimal, Node, NodeIndex, Shape, pointer};

pub(crate) use self::json::quoted;

/// Names a value in a [`Tree`]. Values read from one document are numbered in the order written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Id(u32);

impl Id {
    /// The value at `node` of the document whose root this is.
    pub(crate) fn at(self, node: NodeIndex) -> Self {
        Self(self.0 + node.get() as u32)
    }
}

#[derive(Clone, Default, PartialEq)]
pub(crate) enum Value {
    #[default]
    Null,
    Boolean(bool),
    Number(Decimal),
    String(String),
    Array(Vec<Child>),
    Object(Vec<Child>),
}

/// A member of an object, or an item of an array, whose name is empty.
#[derive(Clone, PartialEq)]
pub(crate) struct Child {
    pub(crate) name: String,
    pub(crate) value: Id,
    /// The value that this child had when it was read. The key and the comments in the text go
    /// with the slot, so they outlast a change of name or of value.
    pub(crate) slot: Option<Id>,
}

impl Child {
    pub(crate) fn new(name: &str, value: Id) -> Self {
        Self { name: name.to_owned(), value, slot: None }
    }
}

/// Where in its document a value was read.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    pub(crate) node: NodeIndex,
    pub(crate) key: Option<NodeIndex>,
}

#[derive(Clone, Default)]
struct Entry {
    value: Value,
    /// The container, and the position in it.
    parent: Option<(Id, usize)>,
    origin: Option<Origin>,
}

/// The values of any number of documents.
#[derive(Clone, Default)]
pub(crate) struct Tree {
    entries: Vec<Entry>,
}

impl Tree {
    /// Copies a document in, and returns its root.
    pub(crate) fn read(&mut self, root: Node<'_>) -> Id {
        let first = Id(self.entries.len() as u32);
        self.entries.resize_with(self.entries.len() + root.extent(), Entry::default);
        let mut pending = vec![(None, root)];
        while let Some((key, node)) = pending.pop() {
            let child = |name: &str, node: Node<'_>| {
                let value = first.at(node.index());
                Child { name: name.to_owned(), value, slot: Some(value) }
            };
            let value = match node.shape() {
                Shape::Array => Value::Array(node.items().map(|item| child("", item)).collect()),
                Shape::Object => Value::Object(node.entries().map(|(name, value)| child(name, value)).collect()),
                _ => (node.as_str().map(|text| Value::String(text.to_owned())))
                    .or_else(|| node.as_number().map(|number| Value::Number(number.into())))
                    .or_else(|| node.as_bool().map(Value::Boolean))
                    .unwrap_or_default(),
            };
            let id = first.at(node.index());
            self.set(id, value);
            self.entry(id).origin = Some(Origin { node: node.index(), key });
            pending.extend(node.items().map(|item| (None, item)));
            pending.extend(node.members().map(|(key, value)| (Some(key.index()), value)));
        }
        first
    }

    fn entry(&mut self, id: Id) -> &mut Entry {
        &mut self.entries[id.0 as usize]
    }

    pub(crate) fn value(&self, id: Id) -> &Value {
        &self.entries[id.0 as usize].value
    }

    /// `None` for a value that was not read, but made.
    pub(crate) fn origin(&self, id: Id) -> Option<Origin> {
        self.entries[id.0 as usize].origin
    }

    pub(crate) fn parent(&self, id: Id) -> Option<Id> {
        self.entries[id.0 as usize].parent.map(|(parent, _)| parent)
    }

    /// The value's place among its parent's children.
    pub(crate) fn position(&self, id: Id) -> Option<usize> {
        self.entries[id.0 as usize].parent.map(|(_, position)| position)
    }

    /// The name of the member whose value this is. Anything else has the empty name.
    pub(crate) fn name(&self, id: Id) -> &str {
        self.entries[id.0 as usize].parent.map_or("", |(parent, position)| &self.children(parent)[position].name)
    }

    /// The value itself, then each container around it.
    pub(crate) fn ancestors(&self, id: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(Some(id), |&id| self.parent(id))
    }

    /// The value itself, then everything in it, in the order written.
    pub(crate) fn descendants(&self, id: Id) -> impl Iterator<Item = Id> {
        let mut pending = vec![id];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(self.values(next).rev());
            Some(next)
        })
    }

    pub(crate) fn children(&self, id: Id) -> &[Child] {
        match self.value(id) {
            Value::Array(children) | Value::Object(children) => children,
            _ => &[],
        }
    }

    pub(crate) fn values(&self, id: Id) -> impl DoubleEndedIterator<Item = Id> + ExactSizeIterator {
        self.children(id).iter().map(|child| child.value)
    }

    pub(crate) fn members(&self, id: Id) -> impl DoubleEndedIterator<Item = (&str, Id)> {
        let members = if self.is_object(id) { self.children(id) } else { &[] };
        members.iter().map(|member| (&*member.name, member.value))
    }

    pub(crate) fn get(&self, object: Id, name: &str) -> Option<Id> {
        self.members(object).find(|(known, _)| *known == name).map(|(_, value)| value)
    }

    pub(crate) fn has(&self, object: Id, name: &str) -> bool {
        self.get(object, name).is_some()
    }

    pub(crate) fn get_str(&self, object: Id, name: &str) -> Option<&str> {
        self.as_str(self.get(object, name)?)
    }

    pub(crate) fn get_number(&self, object: Id, name: &str) -> Option<&Decimal> {
        match self.value(self.get(object, name)?) {
            Value::Number(number) => Some(number),
            _ => None,
        }
    }

    /// A member that counts something. Counts beyond 64 bits are all alike.
    pub(crate) fn get_count(&self, object: Id, name: &str) -> Option<u64> {
        self.get_number(object, name).map(|count| count.as_number().as_u64().unwrap_or(u64::MAX))
    }

    /// The children of a member, if there is one.
    pub(crate) fn get_children(&self, object: Id, name: &str) -> &[Child] {
        self.get(object, name).map_or(&[], |container| self.children(container))
    }

    /// A string, or the strings in an array, as `type` and `required` have them.
    pub(crate) fn strings(&self, id: Id) -> impl Iterator<Item = &str> {
        let items = self.values(id).filter(move |_| self.is_array(id));
        items.chain([id]).filter_map(|item| self.as_str(item))
    }

    pub(crate) fn as_str(&self, id: Id) -> Option<&str> {
        match self.value(id) {
            Value::String(text) => Some(text),
            _ => None,
        }
    }

    pub(crate) fn as_bool(&self, id: Id) -> Option<bool> {
        match self.value(id) {
            Value::Boolean(value) => Some(*value),
            _ => None,
        }
    }

    /// Every number counts as a decimal.
    pub(crate) fn shape(&self, id: Id) -> Shape {
        match self.value(id) {
            Value::Null => Shape::Null,
            Value::Boolean(_) => Shape::Boolean,
            Value::Number(_) => Shape::Decimal,
            Value::String(_) => Shape::String,
            Value::Array(_) => Shape::Array,
            Value::Object(_) => Shape::Object,
        }
    }

    pub(crate) fn is_array(&self, id: Id) -> bool {
        matches!(self.value(id), Value::Array(_))
    }

    pub(crate) fn is_object(&self, id: Id) -> bool {
        matches!(self.value(id), Value::Object(_))
    }

    /// The names and indexes on the way down from `outer` to `inner`, if the one holds the other.
    pub(crate) fn path(&self, outer: Id, mut inner: Id) -> Option<Vec<String>> {
        let mut path = Vec::new();
        while inner != outer {
            let (parent, position) = self.entries[inner.0 as usize].parent?;
            path.push(if self.is_array(parent) { position.to_string() } else { self.name(inner).to_owned() });
            inner = parent;
        }
        path.reverse();
        Some(path)
    }

    /// The [path](Self::path) as a JSON Pointer.
    pub(crate) fn pointer(&self, outer: Id, inner: Id) -> Option<String> {
        let mut text = String::new();
        self.path(outer, inner)?.iter().for_each(|segment| pointer::push(&mut text, segment));
        Some(text)
    }

    /// The value that a JSON Pointer names.
    pub(crate) fn follow(&self, start: Id, pointer: &str) -> Option<Id> {
        pointer::segments(pointer).try_fold(start, |id, segment| match self.value(id) {
            Value::Array(items) => Some(items.get(pointer::index(&segment)?)?.value),
            _ => self.get(id, &segment),
        })
    }
}
