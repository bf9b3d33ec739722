//! Exact arithmetic on JSON numbers.
//!
//! A number means the decimal that spells it. For a float in a `serde_json::Value`, that is the
//! shortest decimal that reads back as the float. Machine integers and floats answer when they
//! are sure to be right, and digits answer the rest.

mod digits;
mod not_finite;

use std::cmp::Ordering;
use std::fmt::{self, Write};
use std::hash::{Hash, Hasher};
use std::str::FromStr;
use std::sync::Arc;

use self::digits::Digits;
pub(crate) use self::not_finite::NotFinite;
use crate::{Position, Shape, SyntaxError, SyntaxErrorKind};

/// Exponents up to this length fit an `i64` with room for the number's own digits.
pub(crate) const MAX_EXPONENT_DIGITS: usize = 18;

/// Checks that all of `text` is a JSON number.
pub(crate) fn shape_of(text: &str) -> Result<Shape, SyntaxErrorKind> {
    match crate::scan::number(text.as_bytes()) {
        Ok((shape, end)) if end == text.len() => Ok(shape),
        Err(crate::scan::Fault { problem: crate::scan::Problem::ExponentTooLong, .. }) => {
            Err(SyntaxErrorKind::ExponentTooLong)
        }
        _ => Err(SyntaxErrorKind::InvalidNumber),
    }
}

/// A borrowed JSON number. Equality, order and hash go by value: `1`, `1.0` and `10e-1` are one.
///
/// One from YAML, TOML or JSON5 may not be [finite](Self::is_finite), and prints as it was written. The order
/// stays total: NaN equals itself, and comes after positive infinity.
#[derive(Clone, Copy)]
pub struct Number<'a>(Spelling<'a>);

#[derive(Clone, Copy)]
enum Spelling<'a> {
    Text(&'a [u8]),
    Serde(&'a serde_json::Number),
}

impl<'a> From<&'a serde_json::Number> for Number<'a> {
    #[inline]
    fn from(number: &'a serde_json::Number) -> Self {
        Self(Spelling::Serde(number))
    }
}

impl<'a> Number<'a> {
    #[inline]
    pub(crate) fn from_valid_text(text: &'a [u8]) -> Self {
        Self(Spelling::Text(text))
    }

    /// The value, if it is written as an integer and is short enough to read at once.
    #[inline]
    fn small(self) -> Option<i64> {
        match self.0 {
            Spelling::Serde(number) => number.as_i64(),
            Spelling::Text(text) => {
                let (sign, digits) = text.strip_prefix(b"-").map_or((1, text), |digits| (-1, digits));
                if digits.len() > 18 {
                    return None;
                }
                let append =
                    |value: i64, &byte: &u8| byte.is_ascii_digit().then(|| value * 10 + i64::from(byte - b'0'));
                digits.iter().try_fold(0, append).map(|value| sign * value)
            }
        }
    }

    /// Lends the number's text, which for a machine number is made on the stack.
    #[doc(hidden)]
    #[inline]
    pub fn with_text<T>(self, read: impl FnOnce(&[u8]) -> T) -> T {
        match self.0 {
            Spelling::Text(text) => read(text),
            Spelling::Serde(number) => {
                if let Some(whole) = number.as_u64() {
                    return read(itoa::Buffer::new().format(whole).as_bytes());
                }
                let mut buffer = ShortText::default();
                match write!(buffer, "{number}") {
                    Ok(()) => read(&buffer.bytes[..buffer.len]),
                    // Only with `serde_json`'s `arbitrary_precision` is a number this long.
                    Err(_) => read(number.to_string().as_bytes()),
                }
            }
        }
    }

    fn with_digits<T>(self, read: impl FnOnce(Digits<'_>) -> T) -> T {
        self.with_text(|text| read(Digits::of(text)))
    }

    /// The length of the text that arithmetic must read. It is zero for a machine number.
    #[doc(hidden)]
    #[inline]
    pub fn text_len(self) -> usize {
        match self.0 {
            Spelling::Text(text) => text.len(),
            Spelling::Serde(_) => 0,
        }
    }

    /// How the value compares with zero.
    #[doc(hidden)]
    pub fn sign(self) -> Ordering {
        self.cmp(&Number::from_valid_text(b"0"))
    }

    #[inline]
    pub(crate) fn not_finite(self) -> Option<NotFinite> {
        match self.0 {
            Spelling::Text(text) => NotFinite::of(text),
            Spelling::Serde(_) => None,
        }
    }

    /// Whether the value is neither infinite nor NaN. Every number in JSON is finite, however large.
    pub fn is_finite(self) -> bool {
        self.not_finite().is_none()
    }

    /// Whether the value is whole, however it is written.
    pub fn is_integer(self) -> bool {
        let has_fraction = |number: &serde_json::Number| number.as_f64().is_some_and(|float| float.fract() != 0.0);
        match self.0 {
            Spelling::Serde(number) if has_fraction(number) => false,
            _ => self.with_digits(|digits| digits.is_integer()),
        }
    }

    /// The value, if it is whole and fits.
    pub fn as_i64(self) -> Option<i64> {
        self.small().or_else(|| self.with_digits(|digits| digits.to_i128())?.try_into().ok())
    }

    /// The value, if it is whole and fits.
    pub fn as_u64(self) -> Option<u64> {
        self.small().map(i128::from).or_else(|| self.with_digits(|digits| digits.to_i128()))?.try_into().ok()
    }

    /// The nearest float, which is infinite for a number too large.
    pub fn to_f64(self) -> f64 {
        let parse = |text: &str| text.parse().unwrap_or(f64::NAN);
        match self.0 {
            Spelling::Serde(number) => number.as_f64().unwrap_or_else(|| parse(&number.to_string())),
            Spelling::Text(text) => {
                NotFinite::of(text).map_or_else(|| parse(&String::from_utf8_lossy(text)), NotFinite::to_f64)
            }
        }
    }

    pub(crate) fn to_serde(self) -> serde_json::Number {
        let nearest = || serde_json::Number::from_f64(self.to_f64().clamp(f64::MIN, f64::MAX));
        self.to_string().parse().ok().or_else(nearest).unwrap_or_else(|| 0.into())
    }

    /// Compares with a number from a schema, which is quicker than comparing two `Number`s.
    #[inline]
    pub fn compare(self, other: &Decimal) -> Ordering {
        self.compare_unless_nan(other).unwrap_or_else(|| self.cmp_digits(other.as_number()))
    }

    /// As [`compare`](Self::compare), but `None` if this number is NaN, which is within no bound.
    #[doc(hidden)]
    #[inline]
    pub fn compare_unless_nan(self, other: &Decimal) -> Option<Ordering> {
        if let Some(other) = other.small
            && let Some(small) = self.small()
        {
            return Some(small.cmp(&other));
        }
        // Rounding keeps order, so floats that differ settle it.
        if let Spelling::Serde(number) = self.0
            && let Some(float) = number.as_f64()
            && float != other.nearest
        {
            return Some(float.total_cmp(&other.nearest));
        }
        (self.not_finite() != Some(NotFinite::Nan)).then(|| self.cmp_digits(other.as_number()))
    }

    fn cmp_digits(self, other: Number<'_>) -> Ordering {
        self.with_digits(|left| other.with_digits(|right| left.compare(&right)))
    }

    /// Whether dividing by `divisor` gives a whole number. Nothing is a multiple of zero.
    ///
    /// The time grows with the product of the two numbers' lengths, whatever their exponents.
    pub fn is_multiple_of(self, divisor: &Decimal) -> bool {
        match (self.small(), divisor.small) {
            (Some(value), Some(divisor @ 1..)) => value % divisor == 0,
            _ => self.with_digits(|digits| digits.is_multiple_of(&Digits::of(divisor.text.as_bytes()))),
        }
    }
}

impl Ord for Number<'_> {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.small(), other.small()) {
            (Some(left), Some(right)) => left.cmp(&right),
            _ => self.cmp_digits(*other),
        }
    }
}

impl PartialOrd for Number<'_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Number<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Number<'_> {}

impl Hash for Number<'_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self.as_i64() {
            Some(small) => (0_u8, small).hash(state),
            None => self.with_digits(|digits| (1_u8, digits).hash(state)),
        }
    }
}

impl fmt::Display for Number<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            Spelling::Text(text) => out.write_str(&String::from_utf8_lossy(text)),
            Spelling::Serde(number) => number.fmt(out),
        }
    }
}

impl fmt::Debug for Number<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

/// An owned JSON number, cheap to clone and prepared for many comparisons. It prints as written.
///
/// ```
/// use plumbline_json::Decimal;
///
/// let (price, cent): (Decimal, Decimal) = ("19.99".parse()?, "0.01".parse()?);
/// assert!(price.as_number().is_multiple_of(&cent));
/// # Ok::<(), plumbline_json::SyntaxError>(())
/// ```
#[derive(Clone)]
pub struct Decimal {
    text: Arc<str>,
    small: Option<i64>,
    nearest: f64,
}

impl Decimal {
    /// Borrows the number.
    #[inline]
    pub fn as_number(&self) -> Number<'_> {
        Number::from_valid_text(self.text.as_bytes())
    }

    /// The number as written.
    pub fn as_str(&self) -> &str {
        &self.text
    }
}

impl From<Number<'_>> for Decimal {
    fn from(number: Number<'_>) -> Self {
        let small = number.as_i64();
        let nearest = small.map_or_else(|| number.to_f64(), |small| small as f64);
        Self { text: number.to_string().into(), small, nearest }
    }
}

impl FromStr for Decimal {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Self, SyntaxError> {
        shape_of(text).map_err(|kind| SyntaxError::new(kind, Position::START))?;
        Ok(Number::from_valid_text(text.as_bytes()).into())
    }
}

impl PartialEq for Decimal {
    fn eq(&self, other: &Self) -> bool {
        self.as_number().compare(other).is_eq()
    }
}

impl Eq for Decimal {}

impl fmt::Display for Decimal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}

impl fmt::Debug for Decimal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text)
    }
}

/// Room on the stack for any 64-bit number's text.
#[derive(Default)]
struct ShortText {
    bytes: [u8; 32],
    len: usize,
}

impl Write for ShortText {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        let end = self.len + text.len();
        self.bytes.get_mut(self.len..end).ok_or(fmt::Error)?.copy_from_slice(text.as_bytes());
        self.len = end;
        Ok(())
    }
}
