use serde_json::Value;

/// The kind of a JSON value, with numbers told apart by how they are written.
// Each discriminant is one bit, so a set of shapes fits a byte.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Shape {
    /// `null`.
    #[default]
    Null = 1,
    /// `true` or `false`.
    Boolean = 1 << 1,
    /// A number written without a fraction or an exponent.
    Integer = 1 << 2,
    /// A number written with a fraction or an exponent. Its value may be whole, as in `1.0`.
    Decimal = 1 << 3,
    /// A string.
    String = 1 << 4,
    /// An array.
    Array = 1 << 5,
    /// An object.
    Object = 1 << 6,
}

impl Shape {
    /// Every shape, in the order of their bits.
    #[doc(hidden)]
    pub const ALL: [Self; 7] =
        [Self::Null, Self::Boolean, Self::Integer, Self::Decimal, Self::String, Self::Array, Self::Object];

    /// The shape of a `serde_json` value.
    #[doc(hidden)]
    #[inline]
    pub fn of(value: &Value) -> Self {
        // Numbers are taken apart, so that the rest is a table and no jump.
        if let Value::Number(number) = value
            && !(number.is_i64() || number.is_u64())
        {
            return Self::of_other_number(number);
        }
        match value {
            Value::Null => Self::Null,
            Value::Bool(_) => Self::Boolean,
            Value::Number(_) => Self::Integer,
            Value::String(_) => Self::String,
            Value::Array(_) => Self::Array,
            Value::Object(_) => Self::Object,
        }
    }

    /// `serde_json` reads an integer beyond 64 bits as a float, so one that large counts as one.
    #[inline]
    fn of_other_number(number: &serde_json::Number) -> Self {
        let is_large = |float: f64| float.abs() >= i64::MAX as f64;
        // A float that large is whole. With `arbitrary_precision` a number need be no float.
        let is_float = size_of::<serde_json::Number>() <= 2 * size_of::<f64>();
        let is_whole = || is_float || crate::Number::from(number).is_integer();
        if number.as_f64().is_none_or(is_large) && is_whole() { Self::Integer } else { Self::Decimal }
    }

    /// Whether this is an array or an object.
    #[inline]
    pub fn is_container(self) -> bool {
        matches!(self, Self::Array | Self::Object)
    }
}
