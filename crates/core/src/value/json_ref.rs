use std::fmt;

use plumbline_json::{Document, Node, Number};
use serde_json::Value;

use super::{Instance, JsonType, Uncertain};

/// A borrowed JSON value, whether a `serde_json::Value` or a [`Document`] holds it.
///
/// Make one with `into`. It prints as compact JSON.
#[derive(Clone, Copy)]
pub struct JsonRef<'a>(pub(crate) Holder<'a>);

#[derive(Clone, Copy)]
pub(crate) enum Holder<'a> {
    Value(&'a Value),
    Node(Node<'a>),
    Text(&'a str),
}

/// Evaluates `$body` with `$instance` bound to whichever [`Instance`] a [`JsonRef`] holds.
macro_rules! with_instance {
    ($json:expr, |$instance:ident| $body:expr) => {
        match $json.0 {
            $crate::value::Holder::Value($instance) => $body,
            $crate::value::Holder::Node($instance) => $body,
            $crate::value::Holder::Text($instance) => $body,
        }
    };
}
pub(crate) use with_instance;

impl<'a> JsonRef<'a> {
    /// The value's type. That of every number is [`JsonType::Number`].
    pub fn json_type(self) -> JsonType {
        JsonType::of(with_instance!(self, |instance| instance.shape()))
    }

    /// The value, if it is a boolean.
    pub fn as_bool(self) -> Option<bool> {
        with_instance!(self, |instance| Instance::as_bool(instance))
    }

    /// The value, if it is a number.
    pub fn as_number(self) -> Option<Number<'a>> {
        match self.0 {
            Holder::Value(value) => value.as_number().map(Number::from),
            Holder::Node(node) => node.as_number(),
            Holder::Text(_) => None,
        }
    }

    /// The value, if it is a string.
    pub fn as_str(self) -> Option<&'a str> {
        match self.0 {
            Holder::Value(value) => value.as_str(),
            Holder::Node(node) => node.as_str(),
            Holder::Text(text) => Some(text),
        }
    }

    /// The value of an object's member.
    pub fn get(self, name: &str) -> Option<Self> {
        with_instance!(self, |instance| Instance::get(instance, name).map(Self::from))
    }

    /// An array's items. Any other value has none.
    pub fn items(self) -> impl Iterator<Item = Self> {
        let (value, node) = self.split();
        let of_value = value.and_then(Value::as_array).into_iter().flatten().map(Self::from);
        of_value.chain(node.into_iter().flat_map(Node::items).map(Self::from))
    }

    /// An object's names and values. Any other value has none.
    pub fn members(self) -> impl Iterator<Item = (&'a str, Self)> {
        let (value, node) = self.split();
        let of_value = value.into_iter().flat_map(Instance::members).map(|(name, value)| (name, value.into()));
        of_value.chain(node.into_iter().flat_map(Node::entries).map(|(name, value)| (name, value.into())))
    }

    /// Copies the value. For a number that a `Value` cannot hold, see [`Node::to_value`].
    pub fn to_value(self) -> Value {
        match self.0 {
            Holder::Value(value) => value.clone(),
            Holder::Node(node) => node.to_value(),
            Holder::Text(text) => text.into(),
        }
    }

    fn split(self) -> (Option<&'a Value>, Option<Node<'a>>) {
        match self.0 {
            Holder::Value(value) => (Some(value), None),
            Holder::Node(node) => (None, Some(node)),
            Holder::Text(_) => (None, None),
        }
    }

    pub(crate) fn as_uncertain(self) -> Option<Uncertain<'a>> {
        Uncertain::of(self.split().1?)
    }

    pub(crate) fn source(self) -> &'a str {
        self.split().1.map_or("", |node| node.document().source())
    }
}

impl<'a> From<&'a Value> for JsonRef<'a> {
    fn from(value: &'a Value) -> Self {
        Self(Holder::Value(value))
    }
}

impl<'a> From<Node<'a>> for JsonRef<'a> {
    fn from(node: Node<'a>) -> Self {
        Self(Holder::Node(node))
    }
}

impl<'a> From<&'a Document<'_>> for JsonRef<'a> {
    fn from(document: &'a Document<'_>) -> Self {
        document.root().into()
    }
}

/// A JSON string with this content. It is not parsed: `"[1]"` is a string, and no array.
impl<'a> From<&'a str> for JsonRef<'a> {
    fn from(text: &'a str) -> Self {
        Self(Holder::Text(text))
    }
}

impl fmt::Display for JsonRef<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Holder::Value(value) => value.fmt(out),
            Holder::Node(node) => node.fmt(out),
            Holder::Text(text) => Value::from(text).fmt(out),
        }
    }
}

impl fmt::Debug for JsonRef<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
