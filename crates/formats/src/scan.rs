//! Pieces of grammar that several formats share.
//!
//! Like [`str::strip_prefix`], a `strip_*` function in this crate returns what follows the match.

/// Strips one or more ASCII digits.
pub(crate) fn strip_digits(text: &str) -> Option<&str> {
    let digits = text.bytes().take_while(u8::is_ascii_digit).count();
    (digits > 0).then(|| &text[digits..])
}

/// Strips a non-negative integer that has no leading zero.
pub(crate) fn strip_integer(text: &str) -> Option<&str> {
    text.strip_prefix('0').or_else(|| strip_digits(text))
}

/// Strips an ASCII prefix in either case, which is how ABNF matches quoted text.
pub(crate) fn strip_caseless<'a>(text: &'a str, prefix: &str) -> Option<&'a str> {
    let (start, rest) = text.split_at_checked(prefix.len())?;
    start.eq_ignore_ascii_case(prefix).then_some(rest)
}

/// The value of a few ASCII digits, if it fits a `T`. Unlike [`str::parse`], this allows no sign.
pub(crate) fn decimal<T: TryFrom<u16>>(digits: &[u8]) -> Option<T> {
    if digits.is_empty() {
        return None;
    }
    let value = digits.iter().try_fold(0_u16, |value, &byte| {
        let digit = byte.is_ascii_digit().then(|| u16::from(byte - b'0'))?;
        value.checked_mul(10)?.checked_add(digit)
    });
    value?.try_into().ok()
}
