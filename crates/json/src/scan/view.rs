//! How the grammar finds its way through a text, and the way that needs no vector instructions.

use super::scalar::{is_whitespace, peek};

/// The bytes of a text that the grammar must see, in order.
///
/// A *cursor* names one of them, and `cursor + 1` is past it. Past the end of the text, the byte is zero and
/// the offset is the text's length.
pub(super) trait View {
    /// Makes ready the bytes of one step, and returns the cursor, which may be renumbered. The longest step
    /// is a member: `"":"",`.
    fn prepare(&mut self, text: &[u8], cursor: usize) -> usize;

    /// Skips whitespace, and returns the cursor and its byte.
    fn next_byte(&self, text: &[u8], cursor: usize) -> (usize, u8);

    /// Where the cursor's byte is in the text.
    fn offset(&self, cursor: usize) -> usize;

    /// The quote that closes the string at `cursor`, if no escape or control character comes first.
    fn closing_quote(&self, text: &[u8], cursor: usize) -> Option<usize>;

    /// In the string that `cursor` is in: the first quote, backslash or control character from `offset` on.
    fn string_stop(&mut self, text: &[u8], cursor: usize, offset: usize) -> usize;

    /// The cursor past the number or literal at `cursor`, which ends at the offset `end`.
    fn past_scalar(&mut self, text: &[u8], cursor: usize, end: usize) -> usize;

    /// The offset of the first byte from `offset` on that is not a digit, where many may come first.
    fn digits_end(&self, text: &[u8], offset: usize) -> usize;
}

/// The text itself, searched in 64-bit words. A cursor is an offset.
pub(super) struct Words;

const EACH: u64 = u64::from_le_bytes([1; 8]);

/// Sets the top bit of the first byte that is less than `bound`. Later bits mean nothing.
#[inline(always)]
fn first_below(word: u64, bound: u8) -> u64 {
    word.wrapping_sub(EACH * u64::from(bound)) & !word & (EACH * 0x80)
}

impl View for Words {
    #[inline(always)]
    fn prepare(&mut self, _: &[u8], cursor: usize) -> usize {
        cursor
    }

    #[inline(always)]
    fn next_byte(&self, text: &[u8], mut cursor: usize) -> (usize, u8) {
        let mut byte = peek(text, cursor);
        if byte > b' ' {
            return (cursor, byte);
        }
        if byte == b' ' {
            cursor += 1;
            byte = peek(text, cursor);
        }
        if byte <= b' ' && is_whitespace(byte) {
            cursor += 1;
            while text[cursor..].starts_with(b"    ") {
                cursor += 4;
            }
            cursor += text[cursor..].iter().take_while(|&&byte| is_whitespace(byte)).count();
            byte = peek(text, cursor);
        }
        (cursor, byte)
    }

    #[inline(always)]
    fn offset(&self, cursor: usize) -> usize {
        cursor
    }

    #[inline(always)]
    fn closing_quote(&self, text: &[u8], cursor: usize) -> Option<usize> {
        Some(Self.string_stop(text, cursor, cursor + 1)).filter(|&stop| peek(text, stop) == b'"')
    }

    #[inline(always)]
    fn string_stop(&mut self, text: &[u8], _: usize, mut offset: usize) -> usize {
        while let Some(chunk) = text[offset..].first_chunk() {
            let word = u64::from_le_bytes(*chunk);
            let first_equal = |byte: u8| first_below(word ^ (EACH * u64::from(byte)), 1);
            let stops = first_equal(b'"') | first_equal(b'\\') | first_below(word, b' ');
            if stops != 0 {
                return offset + stops.trailing_zeros() as usize / 8;
            }
            offset += 8;
        }
        offset + text[offset..].iter().take_while(|byte| !matches!(byte, b'"' | b'\\' | ..b' ')).count()
    }

    #[inline(always)]
    fn past_scalar(&mut self, _: &[u8], _: usize, end: usize) -> usize {
        end
    }

    #[inline(always)]
    fn digits_end(&self, text: &[u8], offset: usize) -> usize {
        digits_in_word(text, offset).map_or_else(|| many_digits_end(text, offset), |count| offset + count)
    }
}

/// The number of digits at `offset`, if the text has a word there that is not all digits.
#[inline(always)]
fn digits_in_word(text: &[u8], offset: usize) -> Option<usize> {
    // A digit becomes 0 to 9. Anything else has, or gains, its top bit. A carry only spoils
    // bytes after the first that is no digit.
    let values = u64::from_le_bytes(*text.get(offset..offset + 8)?.first_chunk()?) ^ (EACH * 0x30);
    let others = (values | values.wrapping_add(EACH * 0x76)) & (EACH * 0x80);
    (others != 0).then(|| others.trailing_zeros() as usize / 8)
}

/// [`View::digits_end`] as a call, for a long run or the end of the text.
#[inline(never)]
pub(super) fn many_digits_end(text: &[u8], mut offset: usize) -> usize {
    while offset + 8 <= text.len() {
        if let Some(count) = digits_in_word(text, offset) {
            return offset + count;
        }
        offset += 8;
    }
    offset + text[offset..].iter().take_while(|byte| byte.is_ascii_digit()).count()
}
