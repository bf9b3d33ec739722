//! Cuts the text around some places out of a file of any size, in one pass.

use std::collections::{BTreeMap, BTreeSet};
use std::io::{BufRead, BufReader};
use std::ops::Range;

use plumbline_core::Place;
use plumbline_core::json::Position;

use crate::Source;

/// A line is shown from its start if the place is within this many characters of it.
const MOST_BEFORE: u64 = 90;
/// The characters shown before a place that is further along.
const BEFORE_IF_CUT: u64 = 50;
const WIDTH: u64 = 120;
/// The characters read on each side of an excerpt, to recognise a password that its edge cuts through.
const MARGIN: u64 = 256;
const CUT: &str = "...";

/// Part of one line, safe to show.
pub(super) struct Excerpt {
    pub(super) text: String,
    /// The bytes of the text to underline.
    pub(super) span: Range<usize>,
}

impl Excerpt {
    /// The column of the place within the excerpt.
    pub(super) fn column(&self) -> u64 {
        Position::of(self.text.as_bytes(), self.span.start).column
    }
}

/// The excerpts of those places that the source has.
pub(super) fn fetch(source: Source<'_>, places: impl Iterator<Item = Place>) -> BTreeMap<Place, Excerpt> {
    let places: BTreeSet<_> = places.collect();
    let (reader, first_line): (Box<dyn BufRead>, _) = match source {
        Source::Text(text) => (Box::new(text), 1),
        Source::Lines { first, text } => (Box::new(text), first),
        Source::Reopen(open) if !places.is_empty() => match open() {
            Ok(reader) => (Box::new(BufReader::with_capacity(1 << 16, reader)), 1),
            Err(_) => return BTreeMap::new(),
        },
        _ => return BTreeMap::new(),
    };
    let mut cursor = Cursor { reader, position: Position::new(first_line, 1), held: Vec::new() };
    places.into_iter().filter_map(|place| Some((place, cursor.excerpt(place)?))).collect()
}

struct Cursor<'a> {
    reader: Box<dyn BufRead + 'a>,
    /// The place of the next byte.
    position: Position,
    /// The characters of this line that come just before it. The next excerpt may need them again.
    held: Vec<char>,
}

impl Cursor<'_> {
    /// Places must come in order.
    fn excerpt(&mut self, place: Place) -> Option<Excerpt> {
        let Position { line, column, .. } = place.start;
        let first = if column <= MOST_BEFORE { 1 } else { column - BEFORE_IF_CUT };
        let margin = MARGIN.min(first - 1);
        let characters = masked(self.characters(line, first - margin..first.saturating_add(WIDTH + MARGIN))?);
        let characters = characters.get(margin as usize..)?;
        let (shown, beyond) = characters.split_at(characters.len().min(WIDTH as usize));

        let (before, rest) = shown.split_at_checked(column.checked_sub(first)? as usize)?;
        let rest = rest.strip_suffix(&['\r']).unwrap_or(rest);
        let (marked, after) = rest.split_at(rest.len().min(place.width as usize));
        let mut text = String::from(if first > 1 { CUT } else { "" });
        let mut push = |characters: &[char]| {
            text.extend(characters.iter().copied().map(visible));
            text.len()
        };
        // The end of a line needs something for the caret to stand under.
        let span = push(before)..push(if marked.is_empty() { &[' '] } else { marked });
        push(after);
        if !matches!(beyond, [] | ['\r']) {
            text.push_str(CUT);
        }
        Some(Excerpt { text, span })
    }

    /// As many of these columns as the line has.
    fn characters(&mut self, line: u64, columns: Range<u64>) -> Option<&[char]> {
        let start = Position::new(line, columns.start);
        if self.position < start {
            self.held.clear();
            self.advance(start, |_| {})?;
        }
        let again = self.position.column.checked_sub(columns.start).filter(|_| self.position.line == line)?;
        self.held.drain(..self.held.len().saturating_sub(again as usize));

        // Stray continuation bytes take up no column, so the columns alone are no bound.
        let mut bytes = Vec::new();
        let room = 4 * (columns.end - columns.start) as usize;
        self.advance(Position::new(line, columns.end), |passed| bytes.extend(passed.iter().take(room - bytes.len())))?;
        self.held.extend(String::from_utf8_lossy(&bytes).chars());
        Some(&self.held)
    }

    /// Reads as far as `target`, or the end of its line. Gives `None` if reading fails.
    fn advance(&mut self, target: Position, mut pass: impl FnMut(&[u8])) -> Option<()> {
        loop {
            let buffer = self.reader.fill_buf().ok()?;
            let mut chunk = &buffer[..buffer.len().min(1024)];
            let mut reached = self.position.after(chunk);
            if reached >= target {
                chunk = &chunk[..bytes_before(chunk, self.position, target)];
                reached = self.position.after(chunk);
            }
            pass(chunk);
            self.position = reached;
            let length = chunk.len();
            self.reader.consume(length);
            // A character may go on in the next chunk, so only one with nothing to pass is the end.
            if length == 0 {
                return Some(());
            }
        }
    }
}

/// How many bytes of a chunk at `position` come before `target`, or the end of its line.
fn bytes_before(chunk: &[u8], mut position: Position, target: Position) -> usize {
    let is_stop = |&byte: &u8| {
        let is_start = byte & 0xC0 != 0x80;
        let stops = (is_start && position >= target) || (byte == b'\n' && position.line == target.line);
        match byte {
            b'\n' => position = Position::new(position.line + 1, 1),
            _ if is_start => position.column += 1,
            _ => {}
        }
        stops
    };
    chunk.iter().position(is_stop).unwrap_or(chunk.len())
}

/// Puts `*` for each character of the credentials in URLs, so that columns stay as they are.
fn masked(characters: &[char]) -> Vec<char> {
    if !characters.contains(&'@') {
        return characters.to_vec();
    }
    let mask = |word: &[char]| {
        let mut word = String::from_iter(word);
        if let Some(Range { start, end }) = plumbline_core::uri::credentials(&word) {
            let secret = start..end - "@".len();
            word.replace_range(secret.clone(), &"*".repeat(word[secret].chars().count()));
        }
        Vec::from_iter(word.chars())
    };
    characters.split_inclusive(|&character| character.is_whitespace() || character == '"').flat_map(mask).collect()
}

/// The renderer itself expands tabs, and shows ASCII's controls as their pictures.
fn visible(character: char) -> char {
    if plumbline_core::is_hazard(character) && !character.is_ascii() { char::REPLACEMENT_CHARACTER } else { character }
}
