//! Which table each key belongs to, and TOML's rules against defining anything twice.

use std::borrow::Cow;
use std::collections::HashMap;
use std::mem;
use std::ops::Range;

use plumbline_json::{Document, DuplicateKeys, ScanOptions, SyntaxError, SyntaxErrorKind};

use crate::source::Source;
use crate::tree::{Id, Tree, Value};

#[derive(Clone)]
pub(super) struct Key<'a> {
    pub(super) name: Cow<'a, str>,
    pub(super) span: Range<usize>,
}

/// How a member came to be, which decides what may add to it.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    /// `a = …`. Nothing may.
    Value,
    /// The `a` of `a.b = …`.
    Dotted,
    /// The `a` of `[a.b]`, which may yet get a header of its own.
    Implied,
    /// `[a]`.
    Header,
    /// `[[a]]`, with its latest table.
    ArrayHeader(Id),
}

#[derive(Clone, Copy)]
struct Member {
    value: Id,
    origin: Origin,
    key_start: usize,
}

pub(super) struct Tables<'a> {
    source: Source<'a>,
    options: ScanOptions,
    tree: Tree<'a>,
    root: Id,
    members: HashMap<(Id, Cow<'a, str>), Member>,
    /// The table of the latest header.
    section: Id,
    /// The open arrays and inline tables.
    open: Vec<Id>,
    /// The dotted key being read.
    path: Vec<Key<'a>>,
}

impl<'a> Tables<'a> {
    pub(super) fn new(source: Source<'a>, options: ScanOptions) -> Self {
        let mut tree = Tree::default();
        let root = tree.add(Value::Object(Vec::new()), 0..0);
        Self { source, options, tree, root, members: HashMap::new(), section: root, open: Vec::new(), path: Vec::new() }
    }

    pub(super) fn key(&mut self, key: Key<'a>) {
        // The root has no text of its own, so the first key opens it.
        if self.tree[self.root].span.is_empty() {
            self.tree[self.root].span = key.span.clone();
        }
        self.path.push(key);
    }

    /// Adds a scalar, or opens an array or inline table.
    pub(super) fn value(&mut self, value: Value<'a>, span: Range<usize>) -> Result<(), SyntaxError> {
        let opens = matches!(value, Value::Array(_) | Value::Object(_));
        let (parent, id) = (self.open.last().copied().unwrap_or(self.section), self.tree.add(value, span));
        match self.follow_path(parent, Origin::Dotted)? {
            Some((table, key)) => {
                let replaces = self.options.duplicate_keys == DuplicateKeys::LastWins;
                if let Some(earlier) = self.member(table, &key).filter(|_| !replaces) {
                    return Err(self.duplicate(&key, earlier));
                }
                self.insert(table, key, id, Origin::Value);
            }
            None => self.tree.append(parent, &[id]),
        }
        self.open.extend(opens.then_some(id));
        Ok(())
    }

    pub(super) fn close(&mut self) {
        self.open.pop();
    }

    /// Ends a `[header]`.
    pub(super) fn header(&mut self) -> Result<(), SyntaxError> {
        let Some((table, key)) = self.follow_path(self.root, Origin::Implied)? else { return Ok(()) };
        self.section = match self.member(table, &key) {
            None => self.new_table(table, key, Origin::Header),
            Some(Member { value, origin: Origin::Implied, .. }) => {
                self.tree[value].span = key.span.clone();
                self.record(table, key, value, Origin::Header);
                value
            }
            Some(earlier) => return Err(self.duplicate(&key, earlier)),
        };
        Ok(())
    }

    /// Ends a `[[header]]`.
    pub(super) fn array_header(&mut self) -> Result<(), SyntaxError> {
        let Some((table, key)) = self.follow_path(self.root, Origin::Implied)? else { return Ok(()) };
        self.section = self.tree.add(Value::Object(Vec::new()), key.span.clone());
        let origin = Origin::ArrayHeader(self.section);
        match self.member(table, &key) {
            None => {
                let array = self.tree.add(Value::Array(vec![self.section]), key.span.clone());
                self.insert(table, key, array, origin);
            }
            Some(Member { value, origin: Origin::ArrayHeader(_), .. }) => {
                self.tree.append(value, &[self.section]);
                self.record(table, key, value, origin);
            }
            Some(earlier) => return Err(self.duplicate(&key, earlier)),
        }
        Ok(())
    }

    pub(super) fn finish(self) -> Result<Document<'a>, SyntaxError> {
        self.tree.to_document(self.root, self.source, self.options)
    }

    /// Takes the dotted key, and gives its last part with the table that it names a member of.
    /// Tables that are missing on the way are made, with this origin.
    fn follow_path(&mut self, mut table: Id, origin: Origin) -> Result<Option<(Id, Key<'a>)>, SyntaxError> {
        let mut path = mem::take(&mut self.path);
        let last = path.pop();
        for key in path {
            table = match self.member(table, &key) {
                None => self.new_table(table, key, origin),
                Some(member) => match (member.origin, origin) {
                    (Origin::Dotted, _) | (Origin::Implied | Origin::Header, Origin::Implied) => member.value,
                    (Origin::ArrayHeader(latest), Origin::Implied) => latest,
                    (Origin::Implied, _) => {
                        self.record(table, key, member.value, origin);
                        member.value
                    }
                    _ => return Err(self.duplicate(&key, member)),
                },
            };
        }
        Ok(last.map(|key| (table, key)))
    }

    fn member(&self, table: Id, key: &Key<'a>) -> Option<Member> {
        self.members.get(&(table, key.name.clone())).copied()
    }

    fn new_table(&mut self, parent: Id, key: Key<'a>, origin: Origin) -> Id {
        let table = self.tree.add(Value::Object(Vec::new()), key.span.clone());
        self.insert(parent, key, table, origin);
        table
    }

    fn insert(&mut self, table: Id, key: Key<'a>, value: Id, origin: Origin) {
        let name = self.tree.add(Value::String(key.name.clone()), key.span.clone());
        self.tree.append(table, &[name, value]);
        self.record(table, key, value, origin);
    }

    fn record(&mut self, table: Id, key: Key<'a>, value: Id, origin: Origin) {
        let fresh = Member { value, origin, key_start: key.span.start };
        let update = |member: &mut Member| *member = Member { key_start: member.key_start, ..fresh };
        self.members.entry((table, key.name)).and_modify(update).or_insert(fresh);
    }

    fn duplicate(&self, key: &Key<'_>, earlier: Member) -> SyntaxError {
        let first = self.source.position(earlier.key_start);
        self.source.error(SyntaxErrorKind::duplicate_key(Some(key.name.to_string()), first), key.span.start)
    }
}
