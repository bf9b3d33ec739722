//! The grammar of numbers, literals and escapes.

use super::vector::Search;
use super::{Fault, Problem};
use crate::number::MAX_EXPONENT_DIGITS;
use crate::{Expected, Shape};

#[inline(always)]
pub(crate) fn is_whitespace(byte: u8) -> bool {
    matches!(byte, b' ' | b'\n' | b'\r' | b'\t')
}

/// The byte at `offset`, or past the end a zero, which no rule accepts.
#[inline(always)]
pub(super) fn peek(text: &[u8], offset: usize) -> u8 {
    text.get(offset).copied().unwrap_or(0)
}

/// Reads `word` at `start`, and returns where it ends.
#[inline(always)]
pub(super) fn literal(text: &[u8], start: usize, word: &[u8]) -> Result<usize, Fault> {
    let rest = &text[start..];
    if rest.starts_with(word) {
        return Ok(start + word.len());
    }
    let is_cut_short = word.starts_with(rest);
    Err(Fault::new(Problem::Expected(Expected::Value), if is_cut_short { text.len() } else { start }))
}

/// Reads the number at `start`, and returns its shape and where it ends.
#[inline(always)]
pub(crate) fn number(text: &[u8], start: usize) -> Result<(Shape, usize), Fault> {
    let whole = start + usize::from(peek(text, start) == b'-');
    let mut end = digits(text, whole)?;
    if end > whole + 1 && peek(text, whole) == b'0' {
        return Err(Fault::new(Problem::InvalidNumber, whole));
    }
    let mut shape = Shape::Integer;
    if peek(text, end) == b'.' {
        (shape, end) = (Shape::Decimal, digits(text, end + 1)?);
    }
    if peek(text, end) | 0x20 == b'e' {
        (shape, end) = (Shape::Decimal, exponent(text, end + 1)?);
    }
    Ok((shape, end))
}

fn exponent(text: &[u8], start: usize) -> Result<usize, Fault> {
    let first = start + usize::from(matches!(peek(text, start), b'+' | b'-'));
    let end = digits(text, first)?;
    if text[first..end].iter().skip_while(|&&digit| digit == b'0').count() > MAX_EXPONENT_DIGITS {
        return Err(Fault::new(Problem::ExponentTooLong, first));
    }
    Ok(end)
}

/// Reads one or more digits, eight at a time, and returns where they end.
#[inline(always)]
fn digits(text: &[u8], start: usize) -> Result<usize, Fault> {
    const EACH: u64 = u64::from_le_bytes([1; 8]);
    let mut end = start;
    loop {
        let Some(chunk) = text.get(end..).and_then(|rest| rest.first_chunk()) else {
            while peek(text, end).is_ascii_digit() {
                end += 1;
            }
            break;
        };
        // A digit becomes 0 to 9. Anything else has, or gains, its top bit. A carry only spoils
        // bytes after the first that is no digit.
        let values = u64::from_le_bytes(*chunk) ^ (EACH * 0x30);
        let others = (values | values.wrapping_add(EACH * 0x76)) & (EACH * 0x80);
        if others != 0 {
            end += others.trailing_zeros() as usize / 8;
            break;
        }
        end += 8;
    }
    if end == start { Err(Fault::new(Problem::InvalidNumber, start)) } else { Ok(end) }
}

/// Appends to `decoded` the string whose content starts at `start`, and returns the offset of its
/// closing quote.
#[inline(always)]
pub(super) fn unescape(search: impl Search, source: &str, start: usize, decoded: &mut String) -> Result<usize, Fault> {
    let text = source.as_bytes();
    let mut offset = start;
    loop {
        let stop = search.string_stop(text, offset);
        decoded.push_str(&source[offset..stop]);
        match peek(text, stop) {
            b'"' => return Ok(stop),
            b'\\' => {
                let character;
                (character, offset) = escape(text, stop)?;
                decoded.push(character);
            }
            _ => return Err(Fault::new(Problem::ControlCharacter, stop)),
        }
    }
}

/// Reads the escape whose backslash is at `start`, and returns its character and where it ends.
#[inline]
fn escape(text: &[u8], start: usize) -> Result<(char, usize), Fault> {
    let character = match peek(text, start + 1) {
        b'u' => return unicode_escape(text, start),
        same @ (b'"' | b'\\' | b'/') => char::from(same),
        b'n' => '\n',
        b'r' => '\r',
        b't' => '\t',
        b'b' => '\u{8}',
        b'f' => '\u{c}',
        _ => return Err(fault_unless_cut_short(Problem::InvalidEscape, text, start, start + 1)),
    };
    Ok((character, start + 2))
}

fn unicode_escape(text: &[u8], start: usize) -> Result<(char, usize), Fault> {
    let first = code_unit(text, start)?;
    let second_start = start + 6;
    if let Some(character) = char::from_u32(first.into()) {
        return Ok((character, second_start));
    }
    let lone = |reached| fault_unless_cut_short(Problem::LoneSurrogate, text, start, reached);
    if let Some(mismatch) = (0..2).find(|&at| peek(text, second_start + at) != b"\\u"[at]) {
        return Err(lone(second_start + mismatch));
    }
    match char::decode_utf16([first, code_unit(text, second_start)?]).next() {
        Some(Ok(character)) => Ok((character, second_start + 6)),
        _ => Err(lone(start)),
    }
}

fn code_unit(text: &[u8], start: usize) -> Result<u16, Fault> {
    (start + 2..start + 6).try_fold(0, |unit, offset| match char::from(peek(text, offset)).to_digit(16) {
        Some(digit) => Ok(unit << 4 | digit as u16),
        None => Err(fault_unless_cut_short(Problem::InvalidEscape, text, start, offset)),
    })
}

/// A fault at `start`, or at the end of the text if reading `reached` it: more text could mend that.
fn fault_unless_cut_short(problem: Problem, text: &[u8], start: usize, reached: usize) -> Fault {
    Fault::new(problem, if reached >= text.len() { text.len() } else { start })
}
