//! Puts events together into a tree: anchors, aliases, keys and merges.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::ops::Range;

use granit_parser::Tag;
use plumbline_json::{SyntaxError, SyntaxErrorKind};

use super::scalar::Scalar;
use super::{YamlTags, YamlVersion};
use crate::Options;
use crate::source::Source;
use crate::tree::{Id, Tree, Value};

/// About what one value takes in a document.
const BYTES_PER_VALUE: usize = 32;

/// How much aliases have added to a text, over all its documents.
pub(crate) struct AliasBudget {
    limit: u64,
    spent: u64,
}

impl AliasBudget {
    pub(crate) fn new(options: Options) -> Self {
        Self { limit: options.max_alias_values, spent: 0 }
    }

    fn spend(&mut self, values: u64) -> Result<(), SyntaxErrorKind> {
        let spent = self.spent.checked_add(values).filter(|&spent| spent <= self.limit);
        self.spent = spent.ok_or(SyntaxErrorKind::too_many_alias_values(self.limit))?;
        Ok(())
    }
}

/// A finished value.
#[derive(Clone)]
struct Node<'a> {
    id: Id,
    /// The number of values in it with aliases expanded. It is known before any is copied.
    weight: u64,
    /// What it reads as when it is a key.
    as_key: Cow<'a, str>,
    end: usize,
}

enum Awaiting {
    Item,
    Key,
    Value { key: Id },
    Merge,
}

struct Collection {
    id: Id,
    anchor: usize,
    weight: u64,
    end: usize,
    awaiting: Awaiting,
    /// The values of its `<<` keys.
    merges: Vec<Id>,
}

/// A whole document.
pub(super) struct Composed<'a> {
    pub(super) tree: Tree<'a>,
    /// `None` if nothing is written.
    pub(super) root: Option<Id>,
    pub(super) version: YamlVersion,
    /// The tools' own tags, as they are written.
    pub(super) tags: HashMap<Id, String>,
}

pub(super) struct Composer<'a, 'b> {
    source: Source<'a>,
    options: Options,
    version: YamlVersion,
    tags: HashMap<Id, String>,
    aliases: &'b mut AliasBudget,
    tree: Tree<'a>,
    open: Vec<Collection>,
    anchors: HashMap<usize, Node<'a>>,
    root: Option<Id>,
}

impl<'a, 'b> Composer<'a, 'b> {
    pub(super) fn new(source: Source<'a>, options: Options, aliases: &'b mut AliasBudget) -> Self {
        let (tags, tree, open, anchors) = Default::default();
        Self { source, options, version: YamlVersion::V1_2, tags, aliases, tree, open, anchors, root: None }
    }

    /// Starts a document, which may have a `%YAML` directive. Empty ones may follow the one that counts.
    pub(super) fn start(&mut self, directive: Option<granit_parser::YamlVersion>) {
        let is_old = directive.is_some_and(|version| (version.major, version.minor) < (1, 2));
        let declared = if is_old { YamlVersion::V1_1 } else { YamlVersion::V1_2 };
        if self.root.is_none() {
            self.version = self.options.yaml_version.unwrap_or(declared);
        }
    }

    pub(super) fn is_in_mapping(&self) -> bool {
        self.open.last().is_some_and(|parent| !matches!(parent.awaiting, Awaiting::Item))
    }

    pub(super) fn scalar(&mut self, scalar: Scalar<'a>, anchor: usize, span: Range<usize>) -> Result<(), SyntaxError> {
        let span = match self.open.last_mut().map(|parent| &mut parent.awaiting) {
            Some(awaiting @ Awaiting::Key) if scalar.is_merge_key() => {
                *awaiting = Awaiting::Merge;
                return Ok(());
            }
            // With no text of its own, the value is shown by its key.
            Some(Awaiting::Value { key }) if scalar.is_omitted() => self.tree[*key].span.clone(),
            None if scalar.is_omitted() && scalar.tag.is_none() => return Ok(()),
            _ => span,
        };
        let (end, weight) = (span.end, weight_of(&scalar.text));
        let id = self.add(scalar.to_value(self.version), scalar.tag.as_deref(), span);
        self.tree[id].is_bare = scalar.is_bare();
        self.place(Node { id, weight, as_key: scalar.into_key(self.version), end }, anchor)
    }

    pub(super) fn alias(&mut self, anchor: usize, span: Range<usize>) -> Result<(), SyntaxError> {
        let Some(target) = self.anchors.get(&anchor) else {
            let message = "this alias is inside the value that it stands for, and JSON cannot hold a cycle";
            return Err(self.source.malformed(message, span.start));
        };
        self.aliases.spend(target.weight).map_err(|kind| self.source.error(kind, span.start))?;
        let node = Node { end: span.end, id: self.tree.add(Value::Alias(target.id), span), ..target.clone() };
        self.place(node, 0)
    }

    pub(super) fn open_sequence(&mut self, anchor: usize, tag: Option<&Tag>, span: Range<usize>) {
        self.open(Value::Array(Vec::new()), Awaiting::Item, anchor, tag, span);
    }

    pub(super) fn open_mapping(&mut self, anchor: usize, tag: Option<&Tag>, span: Range<usize>) {
        self.open(Value::Object(Vec::new()), Awaiting::Key, anchor, tag, span);
    }

    fn open(&mut self, value: Value<'a>, awaiting: Awaiting, anchor: usize, tag: Option<&Tag>, span: Range<usize>) {
        let (end, id) = (span.end, self.add(value, tag, span));
        self.open.push(Collection { id, anchor, weight: 1, end, awaiting, merges: Vec::new() });
    }

    pub(super) fn close(&mut self, span: Range<usize>) -> Result<(), SyntaxError> {
        let Some(Collection { id, anchor, weight, end, merges, .. }) = self.open.pop() else { return Ok(()) };
        if let Some(tagged) = self.unknown_donor(&merges) {
            // What it brings in is unknown, and so is which members the mapping has.
            self.tree[id].is_unknown = true;
            self.tags.extend(self.tags.get(&tagged).map(|tag| (id, tag.clone())));
        } else if !merges.is_empty() {
            let inherited = self.inherited(id, &merges)?;
            // Merges that nest copy the same members at each level, with or without an alias.
            let (copies, start) = (inherited.len() as u64 / 2, self.tree[id].span.start);
            self.aliases.spend(copies).map_err(|kind| self.source.error(kind, start))?;
            self.tree.append(id, &inherited);
        }
        let end = if span.is_empty() { end } else { span.end };
        let as_key = self.source.0.get(self.tree[id].span.start..end).unwrap_or_default().into();
        self.place(Node { id, weight, as_key, end }, anchor)
    }

    pub(super) fn finish(self) -> Composed<'a> {
        Composed { tree: self.tree, root: self.root, version: self.version, tags: self.tags }
    }

    /// Adds a value, and notes its tag if that is a tool's own.
    fn add(&mut self, value: Value<'a>, tag: Option<&Tag>, span: Range<usize>) -> Id {
        let id = self.tree.add(value, span);
        if let Some(tag) = tag.filter(|tag| is_of_tool(tag)) {
            self.tags.insert(id, tag.original());
            self.tree[id].is_unknown = self.options.yaml_tags == YamlTags::Unchecked;
        }
        id
    }

    fn place(&mut self, node: Node<'a>, anchor: usize) -> Result<(), SyntaxError> {
        if anchor != 0 {
            self.anchors.insert(anchor, node.clone());
        }
        let span = self.tree[node.id].span.clone();
        let Some(parent) = self.open.last_mut() else {
            return match self.root.replace(node.id) {
                Some(_) => Err(self.source.malformed("expected one YAML document, found a second", span.start)),
                None => Ok(()),
            };
        };
        let mut weight = node.weight;
        parent.awaiting = match parent.awaiting {
            Awaiting::Item => {
                self.tree.append(parent.id, &[node.id]);
                Awaiting::Item
            }
            Awaiting::Key => {
                weight = weight_of(&node.as_key);
                if let Value::Alias(_) = self.tree[node.id].value {
                    // The text of a collection may be far longer than its values.
                    self.aliases.spend(weight - 1).map_err(|kind| self.source.error(kind, span.start))?;
                }
                // A block mapping has no bracket, so its first key opens it.
                if self.tree[parent.id].span.is_empty() {
                    self.tree[parent.id].span.end = span.end;
                }
                Awaiting::Value { key: self.tree.add(Value::String(node.as_key), span) }
            }
            Awaiting::Value { key } => {
                self.tree.append(parent.id, &[key, node.id]);
                Awaiting::Key
            }
            Awaiting::Merge => {
                parent.merges.push(node.id);
                Awaiting::Key
            }
        };
        parent.weight = parent.weight.saturating_add(weight);
        parent.end = parent.end.max(node.end);
        Ok(())
    }

    /// The first unknown value among those of `<<` keys, and the items of their lists.
    fn unknown_donor(&self, merges: &[Id]) -> Option<Id> {
        let candidates = merges.iter().chain(self.donors(merges));
        candidates.map(|&donor| self.tree.target(donor)).find(|&donor| self.tree[donor].is_unknown)
    }

    fn donors<'s>(&'s self, merges: &'s [Id]) -> impl Iterator<Item = &'s Id> {
        merges.iter().flat_map(|merge| match self.tree.resolve(*merge) {
            Value::Array(items) => items,
            _ => std::slice::from_ref(merge),
        })
    }

    /// The members that `<<` brings into a mapping. Its own keys win, and then those merged first.
    fn inherited(&self, mapping: Id, merges: &[Id]) -> Result<Vec<Id>, SyntaxError> {
        let name = |member: &[Id]| match &self.tree[member[0]].value {
            Value::String(name) => &**name,
            _ => "",
        };
        let members = |id: Id| match self.tree.resolve(id) {
            Value::Object(children) => Ok(children.chunks_exact(2)),
            _ => Err(self.source.malformed("`<<` merges only a mapping, or a list of them", self.tree[id].span.start)),
        };
        let mut taken: HashSet<_> = members(mapping)?.map(name).collect();
        let mut inherited = Vec::new();
        for &donor in self.donors(merges) {
            inherited.extend(members(donor)?.filter(|member| !taken.contains(name(member))).flatten());
            taken.extend(members(donor)?.map(name));
        }
        Ok(inherited)
    }
}

/// Whether a tag is neither one of YAML's own types, nor the bare `!` that makes a scalar a string.
fn is_of_tool(tag: &Tag) -> bool {
    const TYPES: [&str; 15] = [
        "binary",
        "bool",
        "float",
        "int",
        "map",
        "merge",
        "null",
        "omap",
        "pairs",
        "seq",
        "set",
        "str",
        "timestamp",
        "value",
        "yaml",
    ];
    let is_type = tag.suffix_in_namespace("tag:yaml.org,2002:").is_some_and(|name| TYPES.contains(&&*name));
    !is_type && tag.original() != "!"
}

fn weight_of(text: &str) -> u64 {
    (1 + text.len() / BYTES_PER_VALUE) as u64
}
