use std::io::{self, Read};

use plumbline_core::json::Position;

/// The document that a report is about: its name, and its text for excerpts.
#[derive(Clone, Copy)]
#[must_use]
pub struct Subject<'a> {
    pub(crate) file: &'a str,
    pub(crate) index: u64,
    pub(crate) origin: Option<Position>,
    #[cfg_attr(not(feature = "text"), expect(dead_code, reason = "only text has excerpts"))]
    pub(crate) source: Source<'a>,
    pub(crate) help: Option<&'a str>,
}

/// Where excerpts of a file come from. The text is as the parser saw it: UTF-8, unless that is its
/// fault, and with no byte-order mark.
#[derive(Clone, Copy)]
#[non_exhaustive]
pub enum Source<'a> {
    /// Nowhere, as for a pipe that has been read.
    Absent,
    /// The whole file.
    Text(&'a [u8]),
    /// Part of the file, so that one document of many costs no search through the others.
    Lines {
        /// The number of the line that `text` starts with, counted from 1.
        first: u64,
        /// The lines.
        text: &'a [u8],
    },
    /// A way to read the file again from its start. It is read at most once for a document, in
    /// bounded memory. If that fails, errors have no excerpts.
    Reopen(&'a dyn Fn() -> io::Result<Box<dyn Read>>),
}

impl<'a> Subject<'a> {
    /// The first document in a file, with no source.
    pub fn new(file: &'a str) -> Self {
        Self { file, index: 0, origin: None, source: Source::Absent, help: None }
    }

    /// Sets which of the file's documents this is, counted from 0.
    pub fn index(self, index: u64) -> Self {
        Self { index, ..self }
    }

    /// Sets where excerpts come from.
    pub fn source(self, source: Source<'a>) -> Self {
        Self { source, ..self }
    }

    /// Says that the document was read apart from the rest of its file, in which it starts at
    /// `origin`. The positions of its errors are moved there.
    pub fn origin(self, origin: Position) -> Self {
        Self { origin: Some(origin), ..self }
    }

    /// Sets the [origin](Self::origin) and [source](Self::source) of one line of JSON Lines. Its
    /// number counts from 1.
    pub fn line(self, number: u64, text: &'a [u8]) -> Self {
        self.origin(Position::new(number, 1)).source(Source::Lines { first: number, text })
    }

    /// Sets advice, such as an option to try, that is shown if the document is malformed or undecided.
    pub fn help(self, help: &'a str) -> Self {
        Self { help: Some(help), ..self }
    }
}
