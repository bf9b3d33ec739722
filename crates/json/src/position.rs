use std::fmt;

/// A place in a text, as an editor shows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Position {
    /// The line, counted from 1. A line feed ends a line.
    pub line: u64,
    /// The column, counted from 1 in characters.
    pub column: u64,
}

impl Position {
    /// The place of a text's first character.
    pub const START: Self = Self::new(1, 1);

    /// A position from its line and column.
    pub const fn new(line: u64, column: u64) -> Self {
        Self { line, column }
    }

    /// The place of a byte offset in UTF-8 text. For many offsets, use a [`Locator`].
    #[doc(hidden)]
    pub fn of(text: &[u8], offset: usize) -> Self {
        Locator::new(text).locate(offset)
    }

    /// This position in a text that is itself found at `origin` in a longer one.
    #[must_use]
    pub fn within(self, origin: Self) -> Self {
        let column = if self.line == 1 { origin.column + self.column - 1 } else { self.column };
        Self { line: origin.line + self.line - 1, column }
    }

    /// The place reached by reading `text` from here.
    #[doc(hidden)]
    #[must_use]
    pub fn after(self, text: &[u8]) -> Self {
        match memchr::memrchr(b'\n', text) {
            Some(last) => Self {
                line: self.line + memchr::memchr_iter(b'\n', text).count() as u64,
                column: 1 + count_characters(&text[last + 1..]),
            },
            None => Self { column: self.column + count_characters(text), ..self },
        }
    }
}

impl fmt::Display for Position {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "line {}, column {}", self.line, self.column)
    }
}

fn count_characters(text: &[u8]) -> u64 {
    // Byte-wide sums over short chunks are what the compiler turns into vector code.
    let starts = |chunk: &[u8]| chunk.iter().map(|&byte| u8::from(byte & 0xC0 != 0x80)).sum::<u8>();
    text.chunks(192).map(|chunk| u64::from(starts(chunk))).sum()
}

/// Turns byte offsets into positions, reading only the text between one offset and the next.
#[doc(hidden)]
#[derive(Clone, Debug)]
pub struct Locator<'a> {
    text: &'a [u8],
    /// The first offset that has a place, and that place.
    start: (usize, Position),
    offset: usize,
    position: Position,
}

impl<'a> Locator<'a> {
    /// A locator for UTF-8 text.
    pub fn new(text: &'a [u8]) -> Self {
        Self::resuming(text, 0, Position::START)
    }

    /// A locator for a text whose part from `offset` on is found at `position` in a longer one.
    pub(crate) fn resuming(text: &'a [u8], offset: usize, position: Position) -> Self {
        Self { text, start: (offset, position), offset, position }
    }

    /// The text that offsets refer to.
    pub fn text(&self) -> &'a [u8] {
        self.text
    }

    /// The place of a byte offset. An offset past the end gives the end.
    pub fn locate(&mut self, offset: usize) -> Position {
        let offset = offset.clamp(self.start.0, self.text.len());
        self.position = if offset >= self.offset {
            self.position.after(&self.text[self.offset..offset])
        } else {
            self.step_back(offset)
        };
        self.offset = offset;
        self.position
    }

    fn step_back(&self, offset: usize) -> Position {
        let passed = Position::START.after(&self.text[offset..self.offset]);
        if passed.line == 1 {
            return Position { column: self.position.column + 1 - passed.column, ..self.position };
        }
        let this_line = |feed| (feed + 1, Position::new(self.position.line + 1 - passed.line, 1));
        let (line_start, position) = memchr::memrchr(b'\n', &self.text[..offset]).map_or(self.start, this_line);
        position.after(&self.text[line_start..offset])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_locator_gives_the_same_positions_in_any_order() {
        let text = "aé\n\n😀b\r\nc".as_bytes();
        assert_eq!(Position::of(text, 9), Position::new(3, 2));
        for (first, second) in (0..=text.len()).flat_map(|first| (0..=text.len()).map(move |second| (first, second))) {
            let mut locator = Locator::new(text);
            locator.locate(first);
            assert_eq!(locator.locate(second), Position::of(text, second));
        }
    }
}
