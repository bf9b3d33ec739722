use std::fmt;

use plumbline_json::Shape;

/// A name that the `type` keyword takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum JsonType {
    String,
    Integer,
    Number,
    Boolean,
    Array,
    Object,
    Null,
}

impl JsonType {
    pub(crate) const ALL: [Self; 7] =
        [Self::String, Self::Integer, Self::Number, Self::Boolean, Self::Array, Self::Object, Self::Null];

    /// The type with this name.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|json_type| json_type.name() == name)
    }

    /// The type's name in a schema.
    pub fn name(self) -> &'static str {
        match self {
            Self::String => "string",
            Self::Integer => "integer",
            Self::Number => "number",
            Self::Boolean => "boolean",
            Self::Array => "array",
            Self::Object => "object",
            Self::Null => "null",
        }
    }

    pub(crate) fn of(shape: Shape) -> Self {
        match shape {
            Shape::Null => Self::Null,
            Shape::Boolean => Self::Boolean,
            Shape::Integer | Shape::Decimal => Self::Number,
            Shape::String => Self::String,
            Shape::Array => Self::Array,
            Shape::Object => Self::Object,
        }
    }

    /// The shapes that have this type whatever their value.
    pub(crate) fn shapes(self) -> Shapes {
        match self {
            Self::String => Shape::String.into(),
            Self::Integer => Shape::Integer.into(),
            Self::Number => Shapes::NUMBERS,
            Self::Boolean => Shape::Boolean.into(),
            Self::Array => Shape::Array.into(),
            Self::Object => Shape::Object.into(),
            Self::Null => Shape::Null.into(),
        }
    }
}

impl fmt::Display for JsonType {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())
    }
}

/// A set of [`JsonType`]s. Make one with `collect`.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct JsonTypes(u8);

impl JsonTypes {
    /// Whether the set names this type. A set with `number` does not name `integer`.
    pub fn contains(self, json_type: JsonType) -> bool {
        self.0 & 1 << json_type as u8 != 0
    }

    /// The types in the set.
    pub fn iter(self) -> impl Iterator<Item = JsonType> {
        let mut bits = self.0;
        std::iter::from_fn(move || {
            let lowest = *JsonType::ALL.get(bits.trailing_zeros() as usize)?;
            bits &= bits - 1;
            Some(lowest)
        })
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl FromIterator<JsonType> for JsonTypes {
    fn from_iter<T: IntoIterator<Item = JsonType>>(types: T) -> Self {
        Self(types.into_iter().fold(0, |bits, json_type| bits | 1 << json_type as u8))
    }
}

impl fmt::Debug for JsonTypes {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_set().entries(self.iter()).finish()
    }
}

/// A set of [`Shape`]s.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Shapes(u8);

impl Shapes {
    pub(crate) const NONE: Self = Self(0);
    pub(crate) const ALL: Self = Self(0x7F);
    pub(crate) const NUMBERS: Self = Self(Shape::Integer as u8 | Shape::Decimal as u8);

    #[inline]
    pub(crate) fn contains(self, shape: Shape) -> bool {
        self.0 & shape as u8 != 0
    }

    /// The position in [`Shape::ALL`] of the first shape, or of the last if there is none.
    #[inline]
    pub(crate) fn first(self) -> usize {
        (self.0 | Shape::Object as u8).trailing_zeros() as usize
    }

    #[inline]
    pub(crate) fn includes(self, other: Self) -> bool {
        other.0 & !self.0 == 0
    }

    pub(crate) fn iter(self) -> impl Iterator<Item = Shape> {
        Shape::ALL.into_iter().filter(move |&shape| self.contains(shape))
    }

    pub(crate) fn without(self, other: Self) -> Self {
        Self(self.0 & !other.0)
    }
}

impl From<Shape> for Shapes {
    #[inline]
    fn from(shape: Shape) -> Self {
        Self(shape as u8)
    }
}

impl std::ops::BitOr for Shapes {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl std::ops::BitAnd for Shapes {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}
