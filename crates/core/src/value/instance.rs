//! The one interface through which checks see a value, whatever holds it.

use std::ops::Range;

use plumbline_json::{Node, Number, Shape};
use serde_json::Value;

use super::{JsonRef, Shapes, StreamedChild, StreamedContainer, Uncertain};

/// A cheap handle on a JSON value. An accessor for another shape gives `None` or nothing.
pub(crate) trait Instance: Copy + Send {
    /// A member's key, which `propertyNames` takes as a value.
    type Key: Key;
    type Child: Instance;

    fn shape(self) -> Shape;

    /// Its shape, and perhaps others that take a branch to rule out.
    #[inline]
    fn possible_shapes(self) -> Shapes {
        self.shape().into()
    }

    #[inline(always)]
    fn has_shape(self, shape: Shape) -> bool {
        self.shape() == shape
    }

    /// Whether it surely has one of these shapes. An uncertain value's may be a stand-in.
    #[inline(always)]
    fn is_plainly_among(self, shapes: Shapes) -> bool {
        self.as_uncertain().is_none() && shapes.includes(self.possible_shapes())
    }

    /// Tells this value from every other that is alive.
    fn address(self) -> usize;

    /// The value as a custom keyword sees it.
    fn view<T>(self, read: impl FnOnce(JsonRef<'_>) -> T) -> T;

    fn as_bool(self) -> Option<bool> {
        None
    }

    fn as_number(&self) -> Option<Number<'_>> {
        None
    }

    fn as_str(&self) -> Option<&str> {
        None
    }

    #[inline]
    fn as_bytes(&self) -> Option<&[u8]> {
        self.as_str().map(str::as_bytes)
    }

    /// The number of items or members.
    fn len(self) -> usize {
        0
    }

    fn items(self) -> impl Iterator<Item = (usize, Self::Child)> + Clone {
        std::iter::empty()
    }

    fn members(self) -> impl Iterator<Item = (Self::Key, Self::Child)> {
        std::iter::empty()
    }

    fn get(self, _name: &str) -> Option<Self::Child> {
        None
    }

    /// Where the value is in its source.
    fn span(self) -> Option<Range<usize>> {
        None
    }

    /// The number of items or members that a pass over them meets.
    #[inline]
    fn listed(self) -> usize {
        self.len()
    }

    /// The value, if it is a streamed container, which lists only the children that matter.
    #[inline]
    fn as_summary(&self) -> Option<&dyn StreamedContainer> {
        None
    }

    /// The value, if it is such a child, which has its verdicts and no longer its content.
    #[inline]
    fn as_settled(&self) -> Option<&dyn StreamedChild> {
        None
    }

    /// The value, if it is unknown or has an unknown value inside it.
    #[inline]
    fn as_uncertain(&self) -> Option<Uncertain<'_>> {
        None
    }

    /// The value, if it is a part of an uncertain document that is itself wholly known.
    #[inline]
    fn as_known(&self) -> Option<Node<'_>> {
        None
    }
}

pub(crate) trait Key: Instance {
    #[inline]
    fn name(&self) -> &str {
        self.as_str().unwrap_or_default()
    }

    #[inline]
    fn name_bytes(&self) -> &[u8] {
        self.as_bytes().unwrap_or_default()
    }
}

/// The way from a value to the one that a subschema is applied to.
#[derive(Clone, Copy)]
pub(crate) enum Step<K> {
    Stay,
    Item(usize),
    Member(K),
}

/// [`Step::Stay`] and [`Step::Item`] have no key to give them a type.
pub(crate) type Keyless = Step<&'static str>;

impl<'a> Instance for &'a Value {
    type Key = &'a str;
    type Child = Self;

    #[inline]
    fn shape(self) -> Shape {
        Shape::of(self)
    }

    #[inline]
    fn possible_shapes(self) -> Shapes {
        match self {
            Value::Null => Shape::Null.into(),
            Value::Bool(_) => Shape::Boolean.into(),
            Value::Number(_) => Shapes::NUMBERS,
            Value::String(_) => Shape::String.into(),
            Value::Array(_) => Shape::Array.into(),
            Value::Object(_) => Shape::Object.into(),
        }
    }

    #[inline(always)]
    fn has_shape(self, shape: Shape) -> bool {
        match shape {
            Shape::Object => self.is_object(),
            Shape::Array => self.is_array(),
            _ => self.shape() == shape,
        }
    }

    #[inline]
    fn address(self) -> usize {
        std::ptr::from_ref(self).addr()
    }

    fn view<T>(self, read: impl FnOnce(JsonRef<'_>) -> T) -> T {
        read(self.into())
    }

    #[inline]
    fn as_bool(self) -> Option<bool> {
        Value::as_bool(self)
    }

    #[inline]
    fn as_number(&self) -> Option<Number<'_>> {
        Value::as_number(self).map(Number::from)
    }

    #[inline]
    fn as_str(&self) -> Option<&str> {
        Value::as_str(self)
    }

    #[inline]
    fn len(self) -> usize {
        match self {
            Value::Array(items) => items.len(),
            Value::Object(members) => members.len(),
            _ => 0,
        }
    }

    #[inline]
    fn items(self) -> impl Iterator<Item = (usize, Self)> + Clone {
        self.as_array().map_or(&[][..], Vec::as_slice).iter().enumerate()
    }

    #[inline]
    fn members(self) -> impl Iterator<Item = (&'a str, Self)> {
        let mut members = self.as_object().map(serde_json::Map::iter);
        std::iter::from_fn(
            #[inline(always)]
            move || members.as_mut()?.next().map(|(name, value)| (name.as_str(), value)),
        )
    }

    #[inline]
    fn get(self, name: &str) -> Option<Self> {
        /// Up to this many members, comparing lengths beats the map's own search, which orders whole keys.
        const FEW: usize = 11;
        let members = self.as_object()?;
        if members.len() > FEW {
            return members.get(name);
        }
        members.iter().find(|(key, _)| key.len() == name.len() && *key == name).map(|(_, value)| value)
    }
}

impl Instance for Node<'_> {
    type Key = Self;
    type Child = Self;

    #[inline]
    fn shape(self) -> Shape {
        Node::shape(self)
    }

    #[inline]
    fn address(self) -> usize {
        Node::address(self)
    }

    fn view<T>(self, read: impl FnOnce(JsonRef<'_>) -> T) -> T {
        read(self.into())
    }

    #[inline]
    fn as_bool(self) -> Option<bool> {
        Node::as_bool(self)
    }

    #[inline]
    fn as_number(&self) -> Option<Number<'_>> {
        Node::as_number(*self)
    }

    #[inline]
    fn as_str(&self) -> Option<&str> {
        Node::as_str(*self)
    }

    #[inline]
    fn as_bytes(&self) -> Option<&[u8]> {
        Node::as_bytes(*self)
    }

    #[inline]
    fn len(self) -> usize {
        self.child_count()
    }

    #[inline]
    fn items(self) -> impl Iterator<Item = (usize, Self)> + Clone {
        Node::items(self).enumerate()
    }

    #[inline]
    fn members(self) -> impl Iterator<Item = (Self, Self)> {
        Node::members(self)
    }

    #[inline]
    fn get(self, name: &str) -> Option<Self> {
        Node::get(self, name)
    }

    fn span(self) -> Option<Range<usize>> {
        Node::span(self)
    }
}

impl Key for Node<'_> {
    #[inline]
    fn name_bytes(&self) -> &[u8] {
        self.bytes()
    }
}

impl Instance for &str {
    type Key = Self;
    type Child = Self;

    #[inline]
    fn shape(self) -> Shape {
        Shape::String
    }

    fn address(self) -> usize {
        self.as_ptr().addr()
    }

    fn view<T>(self, read: impl FnOnce(JsonRef<'_>) -> T) -> T {
        read(self.into())
    }

    #[inline]
    fn as_str(&self) -> Option<&str> {
        Some(self)
    }
}

impl Key for &str {}
