//! Values that another language holds, read where they are.

use plumbline_json::{Number, Shape};
use serde_json::Value;

use super::{Instance, JsonRef, Key};

/// A cheap handle on another language's value. An accessor for another shape gives `None` or nothing.
///
/// A handle that meets what it cannot read may answer anything, as long as its owner then throws the verdict away.
#[doc(hidden)]
pub trait Foreign: Copy + Send {
    fn shape(self) -> Shape;
    /// Values with the same address must be equal.
    fn address(self) -> usize;
    fn as_bool(self) -> Option<bool>;
    fn as_number(&self) -> Option<Number<'_>>;
    fn as_str(&self) -> Option<&str>;
    /// The number of items or members.
    fn child_count(self) -> usize;
    fn items(self) -> impl Iterator<Item = Self> + Clone;
    /// Each key, as a string, with its value.
    fn members(self) -> impl Iterator<Item = (Self, Self)>;
    /// Tells the owner that the verdict is of no use, since a custom keyword cannot see such a value.
    fn spoil(self);
}

#[derive(Clone, Copy)]
pub(crate) struct InPlace<F>(pub(crate) F);

impl<F: Foreign> Key for InPlace<F> {}

impl<F: Foreign> Instance for InPlace<F> {
    type Key = Self;
    type Child = Self;

    #[inline]
    fn shape(self) -> Shape {
        self.0.shape()
    }

    #[inline]
    fn address(self) -> usize {
        self.0.address()
    }

    fn view<T>(self, read: impl FnOnce(JsonRef<'_>) -> T) -> T {
        self.0.spoil();
        read((&Value::Null).into())
    }

    #[inline]
    fn as_bool(self) -> Option<bool> {
        self.0.as_bool()
    }

    #[inline]
    fn as_number(&self) -> Option<Number<'_>> {
        self.0.as_number()
    }

    #[inline]
    fn as_str(&self) -> Option<&str> {
        self.0.as_str()
    }

    #[inline]
    fn len(self) -> usize {
        self.0.child_count()
    }

    #[inline]
    fn items(self) -> impl Iterator<Item = (usize, Self)> + Clone {
        self.0.items().map(Self).enumerate()
    }

    #[inline]
    fn members(self) -> impl Iterator<Item = (Self, Self)> {
        self.0.members().map(|(key, value)| (Self(key), Self(value)))
    }

    #[inline]
    fn get(self, name: &str) -> Option<Self> {
        self.members().find(|(key, _)| key.name() == name).map(|(_, value)| value)
    }
}
