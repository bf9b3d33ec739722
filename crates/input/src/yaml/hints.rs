//! How a value was written, where that may be why it is invalid.

use std::collections::HashMap;

use plumbline_json::{Decimal, pointer};

use super::resolve::resolve;
use super::{AliasBudget, Composed, YamlVersion, compose};
use crate::Options;
use crate::source::Source;
use crate::tree::{Id, Value};

/// A way of writing a value that may not mean what its author thinks.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Hint {
    /// The value, or one that it is inside, has this tag of a tool's own, such as `!reference`.
    Tagged(String),
    /// It was read by YAML 1.2, and is another boolean or number in 1.1. This is that value as JSON, such as
    /// `true` for `yes` and `420` for `0644`.
    OtherIn1_1(String),
    /// It was read by YAML 1.1 as a boolean or number, and is a string in 1.2. This is that string, such as `no`.
    StringIn1_2(String),
    /// It was read by YAML 1.1 as a string, and is a number in 1.2, as `1e3` is.
    NumberIn1_2,
    /// It is, or is inside, a template's `{{ … }}`, which YAML takes for a mapping.
    Template,
}

/// The [`Hint`]s of one YAML document. See [`Part::hints`](crate::Part::hints).
#[doc(hidden)]
pub struct Hints<'a> {
    text: &'a str,
    document: Composed<'a>,
    members: HashMap<Id, HashMap<String, Id>>,
}

impl<'a> Hints<'a> {
    pub(crate) fn new(text: &'a str, options: Options) -> Option<Self> {
        let document = compose(Source(text), options, &mut AliasBudget::new(options)).ok()?;
        Some(Self { text, document, members: HashMap::new() })
    }

    /// The hint for the value at a JSON Pointer.
    pub fn at(&mut self, location: &str) -> Option<Hint> {
        let mut id = self.document.root?;
        for segment in pointer::segments(location) {
            if let Some(hint) = self.for_all_inside(id) {
                return Some(hint);
            }
            id = self.child(id, &segment)?;
        }
        self.for_all_inside(id).or_else(|| self.of_version(id))
    }

    fn child(&mut self, parent: Id, segment: &str) -> Option<Id> {
        let tree = &self.document.tree;
        let member = |member: &[Id]| match &tree[member[0]].value {
            Value::String(name) => Some((name.to_string(), member[1])),
            _ => None,
        };
        match tree.resolve(parent) {
            Value::Array(items) => items.get(pointer::index(segment)?).copied(),
            Value::Object(children) => {
                let by_name = || children.chunks_exact(2).filter_map(member).collect();
                self.members.entry(parent).or_insert_with(by_name).get(segment).copied()
            }
            _ => None,
        }
    }

    fn for_all_inside(&self, id: Id) -> Option<Hint> {
        let Composed { tree, tags, .. } = &self.document;
        let id = tree.target(id);
        let is_template =
            matches!(tree[id].value, Value::Object(_)) && self.text[tree[id].span.start..].starts_with("{{");
        tags.get(&id).cloned().map(Hint::Tagged).or(is_template.then_some(Hint::Template))
    }

    fn of_version(&self, id: Id) -> Option<Hint> {
        let Composed { tree, version, .. } = &self.document;
        let entry = &tree[tree.target(id)];
        let written = self.text.get(entry.span.clone()).filter(|_| entry.is_bare)?;
        let old = if *version == YamlVersion::V1_2 { YamlVersion::V1_1 } else { *version };
        let (old, new) = (resolve(written, old), resolve(written, YamlVersion::V1_2));
        if matches!((&entry.value, &old, &new), (Value::String(_), None, Some(Value::Number(_)))) {
            return (*version != YamlVersion::V1_2).then_some(Hint::NumberIn1_2);
        }
        let old = json_of(&old?)?;
        match (version, &entry.value, new) {
            (YamlVersion::V1_1 | YamlVersion::Kubectl, Value::Boolean(_) | Value::Number(_), None) => {
                Some(Hint::StringIn1_2(written.into()))
            }
            (YamlVersion::V1_2, Value::String(_), _) => Some(Hint::OtherIn1_1(old)),
            (YamlVersion::V1_2, Value::Number(new), _) => {
                (old.parse::<Decimal>().ok()? != new.parse().ok()?).then_some(Hint::OtherIn1_1(old))
            }
            _ => None,
        }
    }
}

fn json_of(value: &Value<'_>) -> Option<String> {
    match value {
        Value::Boolean(truth) => Some(truth.to_string()),
        Value::Number(json) => Some(json.to_string()),
        _ => None,
    }
}
