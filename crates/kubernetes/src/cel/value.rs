//! CEL's values. Each is cheap to clone, and borrows its strings from the document or the rule.

use std::cmp::Ordering;
use std::ops::Deref;
use std::rc::Rc;
use std::sync::Arc;

use chrono::{DateTime, FixedOffset};
use kube_cel::cel::objects::Opaque;

use super::functions::{Pattern, Url};
use super::meter::{Meter, Outcome, Stop};

/// The most levels of lists and maps that are converted or compared, as both recurse.
pub(super) const DEEPEST: usize = 100;

/// The types that a rule can name.
#[rustfmt::skip]
pub(super) const TYPE_NAMES: [&str; 19] = [
    "bool", "bytes", "double", "int", "list", "map", "null_type", "optional_type", "string", "type", "uint",
    "google.protobuf.Duration", "google.protobuf.Timestamp", "kubernetes.Format", "kubernetes.Quantity",
    "kubernetes.Semver", "kubernetes.URL", "net.CIDR", "net.IP",
];

#[derive(Clone)]
pub(super) enum Value<'a> {
    Null,
    Bool(bool),
    Int(i64),
    Uint(u64),
    Double(f64),
    String(Text<'a>),
    Bytes(Rc<[u8]>),
    Timestamp(DateTime<FixedOffset>),
    /// In nanoseconds.
    Duration(i64),
    List(Rc<List<'a>>),
    Map(Rc<Map<'a>>),
    /// Like a map, but its properties are selected by their escaped names.
    Object(Rc<Map<'a>>),
    Optional(Option<Rc<Value<'a>>>),
    Type(&'static str),
    Pattern(&'a Pattern),
    Url(Rc<Url>),
    /// A quantity, address, network, version or format of `kube-cel`'s.
    Opaque(Arc<dyn Opaque>),
    /// A part of the document that has no value. Only a rule that reads it is affected.
    Unreadable(Flaw),
}

#[derive(Clone, Copy)]
pub(super) enum Flaw {
    /// It is not what its schema says, which is this.
    IsNot(&'static str),
    TooDeep,
}

#[derive(Clone)]
pub(super) enum Text<'a> {
    Borrowed(&'a str),
    Shared(Rc<str>),
}

pub(super) struct List<'a> {
    pub(super) items: Vec<Value<'a>>,
    pub(super) kind: &'a ListKind,
}

/// `x-kubernetes-list-type`. The order of a set or a map does not count in `==`, and `+` merges them.
pub(super) enum ListKind {
    Atomic,
    Set,
    Map { keys: Vec<Box<str>> },
}

/// Entries in the order of their keys.
pub(super) struct Map<'a>(Vec<(Value<'a>, Value<'a>)>);

/// A value that can be a key. Equal numbers are one key.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Key<'v> {
    Bool(bool),
    Number(i128),
    String(&'v str),
}

impl<'a> Value<'a> {
    pub(super) fn string(text: impl Into<Rc<str>>) -> Self {
        Self::String(Text::Shared(text.into()))
    }

    pub(super) fn borrowed(text: &'a str) -> Self {
        Self::String(Text::Borrowed(text))
    }

    pub(super) fn list(items: Vec<Self>) -> Self {
        Self::List(Rc::new(List { items, kind: &ListKind::Atomic }))
    }

    pub(super) fn optional(value: Option<Self>) -> Self {
        Self::Optional(value.map(Rc::new))
    }

    pub(super) fn count(count: usize) -> Self {
        Self::Int(count as i64)
    }

    /// The value, unless it is [unreadable](Self::Unreadable).
    pub(super) fn readable(self) -> Outcome<Self> {
        if let Self::Unreadable(flaw) = self { Err(flaw.into()) } else { Ok(self) }
    }

    pub(super) fn as_key(&self) -> Option<Key<'_>> {
        match *self {
            Self::Bool(value) => Some(Key::Bool(value)),
            Self::Int(value) => Some(Key::Number(value.into())),
            Self::Uint(value) => Some(Key::Number(value.into())),
            Self::Double(value) if value.fract() == 0.0 => Some(Key::Number(value as i128)),
            Self::String(ref text) => Some(Key::String(text)),
            _ => None,
        }
    }

    /// The length of a string or of bytes, and zero for other values.
    pub(super) fn byte_len(&self) -> usize {
        match self {
            Self::String(text) => text.len(),
            Self::Bytes(bytes) => bytes.len(),
            Self::Url(url) => url.len(),
            _ => 0,
        }
    }

    pub(super) fn type_name(&self) -> &'static str {
        match self {
            Self::Null => "null_type",
            Self::Bool(_) => "bool",
            Self::Int(_) => "int",
            Self::Uint(_) => "uint",
            Self::Double(_) => "double",
            Self::String(_) | Self::Pattern(_) => "string",
            Self::Bytes(_) => "bytes",
            Self::Timestamp(_) => "google.protobuf.Timestamp",
            Self::Duration(_) => "google.protobuf.Duration",
            Self::List(_) => "list",
            Self::Map(_) => "map",
            Self::Object(_) => "object",
            Self::Optional(_) => "optional_type",
            Self::Type(_) => "type",
            Self::Url(_) => "kubernetes.URL",
            Self::Opaque(it) => TYPE_NAMES.into_iter().find(|&name| name == it.runtime_type_name()).unwrap_or("dyn"),
            Self::Unreadable(_) => "dyn",
        }
    }
}

impl<'a> Map<'a> {
    pub(super) fn new(mut entries: Vec<(Value<'a>, Value<'a>)>, meter: &mut Meter<'_>) -> Outcome<Rc<Self>> {
        meter.values(2 * entries.len())?;
        for (key, _) in &entries {
            meter.bytes(key.byte_len())?;
            key.as_key().ok_or_else(|| Stop::no_overload("a map's key", std::slice::from_ref(key)))?;
        }
        entries.sort_by(|(left, _), (right, _)| left.as_key().cmp(&right.as_key()));
        Ok(Rc::new(Self(entries)))
    }

    pub(super) fn has_repeated_key(&self) -> bool {
        self.0.windows(2).any(|pair| pair[0].0.as_key() == pair[1].0.as_key())
    }

    pub(super) fn entries(&self) -> &[(Value<'a>, Value<'a>)] {
        &self.0
    }

    pub(super) fn get(&self, key: Key<'_>) -> Option<&Value<'a>> {
        let order = |(own, _): &(Value<'_>, _)| own.as_key().map_or(Ordering::Less, |own| own.cmp(&key));
        self.0.binary_search_by(order).ok().map(|position| &self.0[position].1)
    }
}

impl Deref for Text<'_> {
    type Target = str;

    fn deref(&self) -> &str {
        match self {
            Self::Borrowed(text) => text,
            Self::Shared(text) => text,
        }
    }
}

impl From<Flaw> for Stop {
    fn from(flaw: Flaw) -> Self {
        match flaw {
            Flaw::IsNot(expected) => Self::Failed(format!("invalid {expected}")),
            Flaw::TooDeep => Self::Unsupported(format!("a value nests deeper than {DEEPEST} levels")),
        }
    }
}
