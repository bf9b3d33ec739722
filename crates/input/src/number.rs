//! Other syntaxes' numbers, spelt as JSON spells them. No digit is lost.

use std::borrow::Cow;

use num_bigint::BigUint;
use plumbline_json::SyntaxErrorKind;

/// Changing base takes time that grows with the square of the length.
const MAX_RADIX_DIGITS: usize = 4096;

/// A number as JSON spells it, or why it cannot be read.
pub(crate) type Spelt = Result<String, SyntaxErrorKind>;

/// Whether a number starts with a minus, and the rest of it after any sign.
pub(crate) fn split_sign(text: &str) -> (bool, &str) {
    (text.starts_with('-'), text.strip_prefix(['-', '+']).unwrap_or(text))
}

pub(crate) fn is_digits(text: &str, radix: u32) -> bool {
    !text.is_empty() && text.chars().all(|digit| digit.is_digit(radix))
}

/// A decimal number that may have a `+`, leading zeros, or no digits on one side of its point.
pub(crate) fn decimal(text: &str) -> Option<Cow<'_, str>> {
    let (is_negative, unsigned) = split_sign(text);
    let (mantissa, exponent) = unsigned.split_at(unsigned.find(['e', 'E']).unwrap_or(unsigned.len()));
    let (whole, fraction) = mantissa.split_at(mantissa.find('.').unwrap_or(mantissa.len()));
    let sides = [whole, fraction.get(1..).unwrap_or_default()];
    let is_number = sides != ["", ""]
        && sides.iter().all(|side| side.is_empty() || is_digits(side, 10))
        && (exponent.is_empty() || is_digits(split_sign(&exponent[1..]).1, 10));
    if !is_number {
        return None;
    }
    let significant = Some(whole.trim_start_matches('0')).filter(|digits| !digits.is_empty()).unwrap_or("0");
    if significant == whole && fraction != "." && !text.starts_with('+') {
        return Some(text.into());
    }
    let fraction = if fraction == "." { ".0" } else { fraction };
    Some([if is_negative { "-" } else { "" }, significant, fraction, exponent].concat().into())
}

/// An unsigned integer in base 2, 8 or 16.
pub(crate) fn from_radix(digits: &str, radix: u32) -> Spelt {
    if digits.len() > MAX_RADIX_DIGITS {
        return Err(SyntaxErrorKind::too_many_digits(radix, MAX_RADIX_DIGITS));
    }
    let value = is_digits(digits, radix).then(|| BigUint::parse_bytes(digits.as_bytes(), radix)).flatten();
    value.map(|value| value.to_string()).ok_or(SyntaxErrorKind::InvalidNumber)
}

/// An unsigned integer in base 60, whose first place is any decimal number.
pub(crate) fn from_sexagesimal(first: &str, places: &[u8]) -> Spelt {
    if first.len() + places.len() > MAX_RADIX_DIGITS {
        return Err(SyntaxErrorKind::too_many_digits(60, MAX_RADIX_DIGITS));
    }
    let first = BigUint::parse_bytes(first.as_bytes(), 10).ok_or(SyntaxErrorKind::InvalidNumber)?;
    Ok(places.iter().fold(first, |value, &place| value * 60_u8 + place).to_string())
}
