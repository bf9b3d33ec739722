use std::borrow::Cow;
use std::io::{self, Read};

use plumbline_json::{Position, SyntaxError, SyntaxErrorKind};

/// A byte that UTF-8 never holds. It stands where the input had no character.
const NO_CHARACTER: u8 = 0xFF;

/// A Unicode encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Encoding {
    /// UTF-8.
    Utf8,
    /// UTF-16, low byte first, as Windows writes it.
    Utf16Le,
    /// UTF-16, high byte first.
    Utf16Be,
    /// UTF-32, low byte first.
    Utf32Le,
    /// UTF-32, high byte first.
    Utf32Be,
}

impl Encoding {
    /// The encoding of a text that starts with these bytes, and the length of its byte-order mark.
    fn detect(start: &[u8]) -> (Self, usize) {
        match start {
            [0xEF, 0xBB, 0xBF, ..] => (Self::Utf8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Self::Utf32Le, 4),
            [0, 0, 0xFE, 0xFF, ..] => (Self::Utf32Be, 4),
            [0xFF, 0xFE, ..] => (Self::Utf16Le, 2),
            [0xFE, 0xFF, ..] => (Self::Utf16Be, 2),
            [0, 0, 0, 0, ..] => (Self::Utf8, 0),
            [0, 0, _, _, ..] => (Self::Utf32Be, 0),
            [_, _, 0, 0, ..] => (Self::Utf32Le, 0),
            _ => (Self::by_zeros(&start[..start.len().min(256)]), 0),
        }
    }

    /// UTF-8 text has no zero bytes, while UTF-16 has one beside each ASCII character. Every syntax
    /// needs some of those, even when its first character is not one.
    fn by_zeros(sample: &[u8]) -> Self {
        if !sample.contains(&0) {
            return Self::Utf8;
        }
        let ascii_in =
            |encoding: Self| sample.chunks_exact(2).filter(|unit| (1..0x80).contains(&encoding.unit(unit))).count();
        let (little, big) = (ascii_in(Self::Utf16Le), ascii_in(Self::Utf16Be));
        match little.max(big) * 16 >= sample.len() {
            true if little >= big => Self::Utf16Le,
            true => Self::Utf16Be,
            false => Self::Utf8,
        }
    }

    fn unit(self, bytes: &[u8]) -> u32 {
        let append = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
        match self {
            Self::Utf16Le | Self::Utf32Le => bytes.iter().rfold(0, append),
            _ => bytes.iter().fold(0, append),
        }
    }

    /// Appends `input` as UTF-8, and tells how much of it was used. Unless the input `is_last`, a
    /// character that it cuts short is left for the next call.
    fn transcode(self, input: &[u8], is_last: bool, output: &mut Vec<u8>) -> usize {
        let width = match self {
            Self::Utf8 => {
                output.extend_from_slice(input);
                return input.len();
            }
            Self::Utf16Le | Self::Utf16Be => 2,
            Self::Utf32Le | Self::Utf32Be => 4,
        };
        let unit_at = |offset: usize| input.get(offset..offset + width).map(|bytes| self.unit(bytes));
        let mut used = 0;
        while let Some(mut code) = unit_at(used) {
            if width == 2 && (0xD800..0xDC00).contains(&code) {
                match unit_at(used + 2) {
                    Some(low @ 0xDC00..0xE000) => {
                        code = 0x1_0000 + ((code - 0xD800) << 10) + (low - 0xDC00);
                        used += 2;
                    }
                    Some(_) => {}
                    None => break,
                }
            }
            used += width;
            match char::from_u32(code) {
                Some(character) => output.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes()),
                None => output.push(NO_CHARACTER),
            }
        }
        if is_last && used < input.len() {
            output.push(NO_CHARACTER);
            return input.len();
        }
        used
    }

    /// Words a complaint that a [`Decoder`]'s output is not UTF-8 in terms of what the file holds.
    /// Any other error comes back as it is.
    pub fn explain(self, error: SyntaxError) -> SyntaxError {
        if *error.kind() != SyntaxErrorKind::InvalidUtf8 {
            return error;
        }
        let message = match self {
            Self::Utf8 => {
                "the input is not UTF-8; if it is in a legacy code page such as Windows-1252, save it as UTF-8"
            }
            Self::Utf16Le | Self::Utf16Be => "the input starts as UTF-16, but these bytes are no character in it",
            Self::Utf32Le | Self::Utf32Be => "the input starts as UTF-32, but these bytes are no character in it",
        };
        SyntaxError::new(SyntaxErrorKind::Other(message.into()), error.position())
    }
}

/// The text in bytes that are UTF-8, UTF-16 or UTF-32, less its byte-order mark if it has one.
///
/// ```
/// assert_eq!(plumbline_input::decode(b"\xFF\xFE4\x002\x00")?, "42");
/// # Ok::<(), plumbline_json::SyntaxError>(())
/// ```
///
/// # Errors
///
/// The bytes are in another encoding. Legacy code pages cannot be told apart, so none is guessed.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, SyntaxError> {
    let (encoding, mark) = Encoding::detect(bytes);
    let bytes = &bytes[mark..];
    let refuse = |text: &[u8], offset| {
        encoding.explain(SyntaxError::new(SyntaxErrorKind::InvalidUtf8, Position::of(text, offset)))
    };
    if encoding == Encoding::Utf8 {
        return simdutf8::compat::from_utf8(bytes)
            .map(Cow::Borrowed)
            .map_err(|error| refuse(bytes, error.valid_up_to()));
    }
    let mut text = Vec::with_capacity(bytes.len() / 2);
    encoding.transcode(bytes, true, &mut text);
    String::from_utf8(text).map(Cow::Owned).map_err(|error| refuse(error.as_bytes(), error.utf8_error().valid_up_to()))
}

/// [`decode`] for a stream: reads any Unicode encoding, and gives UTF-8 with no byte-order mark.
///
/// What is no character in the input is not UTF-8 in the output, so the parser that follows reports
/// it in its place and can go on at the next line. [`Encoding::explain`] words that report.
///
/// ```
/// use plumbline_input::{Decoder, Encoding};
///
/// let decoder = Decoder::new(&b"\x00[\x00]"[..])?;
/// assert_eq!(decoder.encoding(), Encoding::Utf16Be);
/// assert_eq!(std::io::read_to_string(decoder)?, "[]");
/// # Ok::<(), std::io::Error>(())
/// ```
#[derive(Debug)]
pub struct Decoder<R> {
    reader: R,
    encoding: Encoding,
    /// Read, and not yet transcoded.
    raw: Vec<u8>,
    /// Transcoded, and not yet given out.
    ready: io::Cursor<Vec<u8>>,
    has_ended: bool,
}

impl<R: Read> Decoder<R> {
    /// Reads enough to tell the encoding.
    ///
    /// # Errors
    ///
    /// Reading fails.
    pub fn new(reader: R) -> io::Result<Self> {
        let mut decoder =
            Self { reader, encoding: Encoding::Utf8, raw: Vec::new(), ready: io::Cursor::default(), has_ended: false };
        while decoder.raw.len() < 4 && !decoder.has_ended {
            decoder.read_raw()?;
        }
        let (encoding, mark) = Encoding::detect(&decoder.raw);
        decoder.encoding = encoding;
        decoder.raw.drain(..mark);
        decoder.transcode();
        Ok(decoder)
    }

    /// The encoding of the input.
    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    fn read_raw(&mut self) -> io::Result<()> {
        let mut buffer = [0; 8 << 10];
        match self.reader.read(&mut buffer) {
            Ok(0) => self.has_ended = true,
            Ok(count) => self.raw.extend_from_slice(&buffer[..count]),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }

    fn transcode(&mut self) {
        self.ready.set_position(0);
        self.ready.get_mut().clear();
        let used = self.encoding.transcode(&self.raw, self.has_ended, self.ready.get_mut());
        self.raw.drain(..used);
    }
}

impl<R: Read> Read for Decoder<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let count = self.ready.read(buffer)?;
            if count > 0 || buffer.is_empty() || self.has_ended {
                return Ok(count);
            }
            if self.encoding == Encoding::Utf8 {
                return self.reader.read(buffer);
            }
            self.read_raw()?;
            self.transcode();
        }
    }
}
