//! Cuts JSON Lines into chunks. Only one thread at a time can do this, so it does little else.

use std::io::{self, Read};
use std::mem;

use memchr::{memchr, memchr_iter};

use super::buffer::Buffer;

/// Large enough that handing it over costs nothing, and small enough to stay in a core's cache.
const CHUNK_BYTES: usize = 256 << 10;
/// A short line can have a long report, and a chunk's reports are held until their turn.
const CHUNK_LINES: u64 = 4096;

/// Where a line is in its file.
#[derive(Clone, Copy)]
pub(super) struct Numbering {
    /// Counted from 1.
    pub(super) line: u64,
    /// Counted from 0, without blank lines.
    pub(super) document: u64,
}

impl Numbering {
    fn after(self, is_document: bool) -> Self {
        Self { line: self.line + 1, document: self.document + u64::from(is_document) }
    }
}

pub(super) struct Chunk {
    pub(super) first: Numbering,
    pub(super) content: Content,
}

pub(super) enum Content {
    /// Whole lines.
    Lines(Buffer),
    /// One line that passes the limit, and was thrown away.
    TooLong,
    /// Reading failed, so this is the last chunk.
    Unreadable(io::Error),
}

pub(super) struct Chunks<R> {
    reader: R,
    max_line: usize,
    /// Read, and not yet in a chunk.
    pending: Buffer,
    next: Numbering,
    has_ended: bool,
}

impl<R: Read> Chunks<R> {
    pub(super) fn new(reader: R, max_line: usize) -> Self {
        Self { reader, max_line, pending: Buffer::new(), next: Numbering { line: 1, document: 0 }, has_ended: false }
    }

    /// Reads until a line is complete, and no longer: a pipe may be slow to give more.
    fn next_content(&mut self) -> io::Result<Option<Content>> {
        let (mut searched, mut is_too_long) = (0, false);
        let first_length = loop {
            match memchr(b'\n', &self.pending[searched..]) {
                Some(feed) => break searched + feed,
                None if self.has_ended => break self.pending.len(),
                None if self.pending.len() > self.max_line => {
                    is_too_long = true;
                    self.pending.clear();
                }
                None => {}
            }
            searched = self.pending.len();
            self.read_more()?;
        };
        if is_too_long || first_length > self.max_line {
            self.pending.split_to(self.pending.len().min(first_length + 1));
            self.next = self.next.after(true);
            return Ok(Some(Content::TooLong));
        }
        Ok((!self.pending.is_empty()).then(|| Content::Lines(self.take_lines())))
    }

    fn read_more(&mut self) -> io::Result<()> {
        match self.pending.read_from(&mut self.reader, CHUNK_BYTES) {
            Ok(count) => self.has_ended = count == 0,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
        Ok(())
    }

    fn take_lines(&mut self) -> Buffer {
        let lines = &self.pending;
        let (last_line, mut start) = (self.next.line + CHUNK_LINES, 0);
        for end in memchr_iter(b'\n', lines).chain(self.has_ended.then_some(lines.len())) {
            if self.next.line == last_line || end - start > self.max_line {
                break;
            }
            self.next = self.next.after(content_of(&lines[start..end]).is_some());
            start = lines.len().min(end + 1);
        }
        self.pending.split_to(start)
    }
}

impl<R: Read> Iterator for Chunks<R> {
    type Item = Chunk;

    fn next(&mut self) -> Option<Chunk> {
        let first = self.next;
        let content = self.next_content().unwrap_or_else(|error| {
            self.has_ended = true;
            self.pending.clear();
            Some(Content::Unreadable(error))
        });
        Some(Chunk { first, content: content? })
    }
}

/// The lines that are not blank, of a text whose first line has this numbering.
pub(super) fn documents(text: &[u8], first: Numbering) -> impl Iterator<Item = (Numbering, &[u8])> {
    let mut start = 0;
    let lines =
        memchr_iter(b'\n', text).chain([text.len()]).map(move |end| &text[mem::replace(&mut start, end + 1)..end]);
    let numbered = lines.zip(first.line..).filter_map(|(text, line)| Some((line, content_of(text)?)));
    numbered.zip(first.document..).map(|((line, text), document)| (Numbering { line, document }, text))
}

/// Files that were joined end to end keep their byte-order marks.
#[inline]
fn content_of(line: &[u8]) -> Option<&[u8]> {
    Some(line.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(line).trim_ascii_end())
        .filter(|content| !content.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(reader: impl Read, max_line: usize) -> Vec<String> {
        let show = |at: Numbering, text: &[u8]| format!("{}/{} {}", at.line, at.document, text.escape_ascii());
        let lines = Chunks::new(reader, max_line).flat_map(|Chunk { first, content }| match content {
            Content::Lines(text) => documents(&text, first).map(|(at, line)| show(at, line)).collect(),
            Content::TooLong => vec![show(first, b"too long")],
            Content::Unreadable(error) => panic!("{error}"),
        });
        lines.collect()
    }

    #[test]
    fn lines_are_the_same_wherever_reads_end() {
        let text = b"a\r\n\n  \n123456789\nb\n123456789\n\xEF\xBB\xBFc";
        for (first, second) in (0..=text.len()).map(|first| (first, text.len().min(first + 6))) {
            let reader = text[..first].chain(&text[first..second]).chain(&text[second..]);
            assert_eq!(read(reader, 5), ["1/0 a", "4/1 too long", "5/2 b", "6/3 too long", "7/4 c"]);
        }
    }

    #[test]
    fn numbering_runs_across_chunks() {
        let lines = read("1\n\n".repeat(10_000).as_bytes(), 5);
        assert_eq!((lines.len(), &*lines[9999]), (10_000, "19999/9999 1"));
    }
}
