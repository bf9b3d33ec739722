//! Values as generated code reads them.

use std::iter::Empty;

use plumbline_json::{Items, Members, Node, Shape};
use serde_json::Value;

use super::Run;
use crate::value::Instance;

/// A cheap handle on a value or a key. Generated code is generic over it, so that a user's crate builds only the
/// code that it calls. An accessor for another shape may answer anything.
///
/// The methods that reach the evaluator are neither generic nor inlined, so no user's crate builds that again.
pub trait Json: Copy {
    type Key: Json;
    type Items: ExactSizeIterator<Item = Self>;
    type Members: ExactSizeIterator<Item = (Self::Key, Self)>;

    /// Whether its shape is among these bits.
    fn is<const SHAPES: u8>(self) -> bool;

    fn bytes(&self) -> &[u8];

    /// Runs the delegated check with this number.
    fn passes(self, run: &mut Run<'_>, check: usize) -> bool;

    /// Its position among the tags of the delegated table with this number.
    fn case(self, _run: &mut Run<'_>, _table: usize) -> Option<usize> {
        None
    }

    fn boolean(self) -> Option<bool> {
        None
    }

    /// Its value, if it is an integer that is quick to read.
    fn integer(self) -> Option<i64> {
        None
    }

    /// The number of items or members.
    fn children(self) -> usize {
        0
    }

    fn items(self) -> Option<Self::Items> {
        None
    }

    fn members(self) -> Option<Self::Members> {
        None
    }

    fn member(self, _name: &str) -> Option<Self> {
        None
    }
}

impl<'a> Json for &'a Value {
    type Key = &'a String;
    type Items = std::slice::Iter<'a, Value>;
    type Members = serde_json::map::Iter<'a>;

    #[inline]
    fn is<const SHAPES: u8>(self) -> bool {
        let has = |shape: Shape| SHAPES & shape as u8 != 0;
        match self {
            Value::Null => has(Shape::Null),
            Value::Bool(_) => has(Shape::Boolean),
            Value::Number(_) if has(Shape::Integer) == has(Shape::Decimal) => has(Shape::Integer),
            Value::Number(_) => has(Shape::of(self)),
            Value::String(_) => has(Shape::String),
            Value::Array(_) => has(Shape::Array),
            Value::Object(_) => has(Shape::Object),
        }
    }

    #[inline]
    fn bytes(&self) -> &[u8] {
        self.as_bytes().unwrap_or_default()
    }

    #[inline(never)]
    fn passes(self, run: &mut Run<'_>, check: usize) -> bool {
        run.delegate(check, self)
    }

    #[inline(never)]
    fn case(self, run: &mut Run<'_>, table: usize) -> Option<usize> {
        run.look_up(table, self)
    }

    #[inline]
    fn boolean(self) -> Option<bool> {
        if let Value::Bool(value) = self { Some(*value) } else { None }
    }

    #[inline]
    fn integer(self) -> Option<i64> {
        if let Value::Number(number) = self { number.as_i64() } else { None }
    }

    #[inline]
    fn children(self) -> usize {
        Instance::len(self)
    }

    #[inline]
    fn items(self) -> Option<Self::Items> {
        if let Value::Array(items) = self { Some(items.iter()) } else { None }
    }

    #[inline]
    fn members(self) -> Option<Self::Members> {
        if let Value::Object(members) = self { Some(members.iter()) } else { None }
    }

    #[inline]
    fn member(self, name: &str) -> Option<Self> {
        Instance::get(self, name)
    }
}

impl Json for &String {
    type Key = Self;
    type Items = Empty<Self>;
    type Members = Empty<(Self, Self)>;

    #[inline]
    fn is<const SHAPES: u8>(self) -> bool {
        SHAPES & Shape::String as u8 != 0
    }

    #[inline]
    fn bytes(&self) -> &[u8] {
        String::as_bytes(self)
    }

    #[inline(never)]
    fn passes(self, run: &mut Run<'_>, check: usize) -> bool {
        run.delegate(check, self.as_str())
    }
}

impl<'a> Json for Node<'a> {
    type Key = Self;
    type Items = Items<'a>;
    type Members = Members<'a>;

    #[inline]
    fn is<const SHAPES: u8>(self) -> bool {
        SHAPES & self.shape() as u8 != 0
    }

    #[inline]
    fn bytes(&self) -> &[u8] {
        Node::bytes(*self)
    }

    #[inline(never)]
    fn passes(self, run: &mut Run<'_>, check: usize) -> bool {
        run.delegate(check, self)
    }

    #[inline(never)]
    fn case(self, run: &mut Run<'_>, table: usize) -> Option<usize> {
        run.look_up(table, self)
    }

    #[inline]
    fn boolean(self) -> Option<bool> {
        self.as_bool()
    }

    fn integer(self) -> Option<i64> {
        const LONGEST: usize = "-9223372036854775808".len();
        self.as_number().filter(|number| number.text_len() <= LONGEST)?.as_i64()
    }

    #[inline]
    fn children(self) -> usize {
        self.child_count()
    }

    #[inline]
    fn items(self) -> Option<Self::Items> {
        Some(Node::items(self))
    }

    #[inline]
    fn members(self) -> Option<Self::Members> {
        Some(Node::members(self))
    }

    #[inline]
    fn member(self, name: &str) -> Option<Self> {
        Node::get(self, name)
    }
}
