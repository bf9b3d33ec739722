//! The grammar of numbers, literals and escapes.

use std::hint::select_unpredictable;

use super::view::{View, Words};
use super::{Fault, Problem};
use crate::document::Tape;
use crate::number::MAX_EXPONENT_DIGITS;
use crate::{Expected, Shape};

#[inline(always)]
pub(crate) fn is_whitespace(byte: u8) -> bool {
    matches!(byte, b' ' | b'\n' | b'\r' | b'\t')
}

/// The byte at `offset`. Past the end of the text it is zero, which no rule accepts.
#[inline(always)]
pub(super) fn peek(text: &[u8], offset: usize) -> u8 {
    text.get(offset).copied().unwrap_or(0)
}

/// Reads `true`, `false` or `null` at `start`, whose byte is `first`, and returns its shape and where it ends.
#[inline(always)]
pub(super) fn literal(text: &[u8], start: usize, first: u8) -> Result<(Shape, usize), Fault> {
    // Which boolean comes next cannot be predicted, so its last four letters are chosen with no branch.
    // Adding the comparison to `start` and also testing it risks rust-lang/rust#158206: see `Pass::skip`.
    let (tail, letters) = select_unpredictable(
        first == b'f',
        (start + 1, u32::from_le_bytes(*b"alse")),
        (start, u32::from_le_bytes(*b"true")),
    );
    match text.get(tail..tail + 4) {
        Some(found) if found.try_into().map(u32::from_le_bytes).is_ok_and(|found| found == letters) => {
            Ok((Shape::Boolean, tail + 4))
        }
        _ if text[start..].starts_with(b"null") => Ok((Shape::Null, start + 4)),
        _ => Err(no_literal(text, start)),
    }
}

#[cold]
fn no_literal(text: &[u8], start: usize) -> Fault {
    let is_cut_short = ["true", "false", "null"].iter().any(|word| word.as_bytes().starts_with(&text[start..]));
    Fault::new(Problem::Expected(Expected::Value), if is_cut_short { text.len() } else { start })
}

/// Reads the number at `start`, whose byte is `first`, and returns its shape and where it ends.
#[inline(always)]
pub(super) fn number(view: &impl View, text: &[u8], start: usize, first: u8) -> Result<(Shape, usize), Fault> {
    let whole = start + usize::from(first == b'-');
    let mut end = digits(view, text, whole)?;
    // Neither a number's first digit nor its length can be predicted.
    if end > select_unpredictable(peek(text, whole) == b'0', whole + 1, end) {
        return Err(Fault::new(Problem::InvalidNumber, whole));
    }
    let mut shape = Shape::Integer;
    if peek(text, end) == b'.' {
        (shape, end) = (Shape::Decimal, digits(view, text, end + 1)?);
    }
    if peek(text, end) | 0x20 == b'e' {
        (shape, end) = (Shape::Decimal, exponent(text, end + 1)?);
    }
    Ok((shape, end))
}

fn exponent(text: &[u8], start: usize) -> Result<usize, Fault> {
    let first = start + usize::from(matches!(peek(text, start), b'+' | b'-'));
    let end = digits(&Words, text, first)?;
    if text[first..end].iter().skip_while(|&&digit| digit == b'0').count() > MAX_EXPONENT_DIGITS {
        return Err(Fault::new(Problem::ExponentTooLong, first));
    }
    Ok(end)
}

/// Reads one or more digits, and returns where they end.
#[inline(always)]
fn digits(view: &impl View, text: &[u8], start: usize) -> Result<usize, Fault> {
    let end = view.digits_end(text, start);
    if end == start { Err(Fault::new(Problem::InvalidNumber, start)) } else { Ok(end) }
}

/// Decodes the string that opens at `cursor` into the tape, and returns the cursor past it. Its span in the
/// source is recorded under `token`, the index that its token will get.
///
/// It is a call, which leaves the main loop its registers.
#[inline(never)]
pub(super) fn unescape(
    view: &mut impl View,
    source: &str,
    mut cursor: usize,
    token: usize,
    tape: &mut Tape,
) -> Result<usize, Fault> {
    let (text, decoded) = (source.as_bytes(), &mut tape.decoded);
    let quote = view.offset(cursor);
    let mut offset = quote + 1;
    loop {
        cursor = view.string_stop(text, cursor, offset);
        let stop = view.offset(cursor);
        decoded.push_str(&source[offset..stop]);
        match peek(text, stop) {
            b'"' => {
                tape.spans.push((token as u32, quote as u32..stop as u32 + 1));
                return Ok(cursor + 1);
            }
            b'\\' => {
                offset = stop;
                // Text that is not Latin is often all escapes, with nothing between them to search.
                while peek(text, offset) == b'\\' {
                    let character;
                    (character, offset) = escape(text, offset)?;
                    decoded.push(character);
                }
            }
            _ => return Err(Fault::new(Problem::ControlCharacter, stop)),
        }
    }
}

/// Reads the escape whose backslash is at `start`, and returns its character and where it ends.
#[inline(always)]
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

#[inline(always)]
fn unicode_escape(text: &[u8], start: usize) -> Result<(char, usize), Fault> {
    let first = code_unit(text, start)?;
    match char::from_u32(first.into()) {
        Some(character) => Ok((character, start + 6)),
        None => surrogate_pair(text, start, first),
    }
}

fn surrogate_pair(text: &[u8], start: usize, first: u16) -> Result<(char, usize), Fault> {
    let second_start = start + 6;
    let lone = |reached| fault_unless_cut_short(Problem::LoneSurrogate, text, start, reached);
    if let Some(mismatch) = (0..2).find(|&at| peek(text, second_start + at) != b"\\u"[at]) {
        return Err(lone(second_start + mismatch));
    }
    match char::decode_utf16([first, code_unit(text, second_start)?]).next() {
        Some(Ok(character)) => Ok((character, second_start + 6)),
        _ => Err(lone(start)),
    }
}

#[inline(always)]
fn code_unit(text: &[u8], start: usize) -> Result<u16, Fault> {
    const NOT_HEX: u8 = 0xFF;
    const VALUES: [u8; 256] = {
        let mut values = [NOT_HEX; 256];
        let mut value = 0;
        while value < 16 {
            values[b"0123456789abcdef"[value] as usize] = value as u8;
            values[b"0123456789ABCDEF"[value] as usize] = value as u8;
            value += 1;
        }
        values
    };
    if let Some(digits) = text.get(start + 2..start + 6) {
        let values = [0, 1, 2, 3].map(|at| VALUES[usize::from(digits[at])]);
        if values.iter().fold(0, |all, value| all | value) != NOT_HEX {
            return Ok(values.iter().fold(0, |unit, &value| unit << 4 | u16::from(value)));
        }
    }
    let digits = text[start + 2..].iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
    Err(fault_unless_cut_short(Problem::InvalidEscape, text, start, start + 2 + digits))
}

/// A fault at `start`. If reading `reached` the end of the text, the fault is placed there instead,
/// which tells a stream that more text could mend it.
fn fault_unless_cut_short(problem: Problem, text: &[u8], start: usize, reached: usize) -> Fault {
    Fault::new(problem, if reached >= text.len() { text.len() } else { start })
}
