use std::io::{self, Read};

use plumbline_core::Error;
use plumbline_core::json::Position;

use crate::Diagnostic;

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
    pub(crate) advice: Option<Advice<'a>>,
    pub(crate) note: Option<&'a str>,
    pub(crate) resources: &'a [(&'a str, String)],
    pub(crate) warnings: &'a [Diagnostic],
    pub(crate) expects_invalid: bool,
    /// The file whose text follows the document's own, and the line that it starts on.
    pub(crate) base: Option<(&'a Subject<'a>, u64)>,
}

type Advice<'a> = &'a dyn Fn(&Error) -> Vec<String>;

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
        Self {
            file,
            index: 0,
            origin: None,
            source: Source::Absent,
            help: None,
            advice: None,
            note: None,
            resources: &[],
            warnings: &[],
            expects_invalid: false,
            base: None,
        }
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

    /// Sets a function that gives more lines of help for each failed keyword, after the error's own hints.
    ///
    /// ```
    /// use plumbline_report::{Batch, Format, Reporter, Subject};
    ///
    /// let result = plumbline::compile_json(r#"{"maximum": 9}"#)?.validate_json("10");
    /// let advice = |error: &plumbline::Error| vec![format!("see the manual on `{}`", error.keyword())];
    ///
    /// let (reporter, mut batch, mut report) = (Reporter::new(Format::Json), Batch::default(), Vec::new());
    /// reporter.render(&mut batch, Subject::new("size.json").advice(&advice), &result);
    /// reporter.writer(&mut report).write(&batch)?;
    /// assert!(String::from_utf8(report)?.contains(r#""help":["see the manual on `maximum`"]"#));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn advice(self, advice: &'a dyn Fn(&Error) -> Vec<String>) -> Self {
        Self { advice: Some(advice), ..self }
    }

    /// Sets a line of help about the whole document, such as where its schema came from. The first error shows it.
    pub fn note(self, note: &'a str) -> Self {
        Self { note: Some(note), ..self }
    }

    /// Names the resources in the document, such as `Deployment default/web`, each after the JSON Pointer to it. An
    /// error is said to be in the last one that holds its value, in `text`, `json`, `github`, `sarif` and `junit`.
    pub fn resources(self, resources: &'a [(&'a str, String)]) -> Self {
        Self { resources, ..self }
    }

    /// Sets warnings, which change no status. Their places count from the [origin](Self::origin). They are shown in
    /// `text`, `json`, `github`, `sarif` and `junit`.
    pub fn warnings(self, warnings: &'a [Diagnostic]) -> Self {
        Self { warnings, ..self }
    }

    /// Says that the document should be invalid. It keeps its status, but it is then a valid document that gets an
    /// error, and an invalid one is no [failure](crate::Summary::failures).
    pub fn expect_invalid(self) -> Self {
        Self { expects_invalid: true, ..self }
    }

    /// Says that the document was merged over another file, whose text is the merged one's from `first_line` on.
    /// An error on those lines is shown in that file.
    pub fn merged_over(self, base: &'a Subject<'a>, first_line: u64) -> Self {
        Self { base: Some((base, first_line)), ..self }
    }

    pub(crate) fn resource_at(&self, pointer: &str) -> Option<String> {
        let holds = |outer| pointer.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'));
        self.resources.iter().rfind(|(outer, _)| holds(*outer)).map(|(_, name)| name.clone())
    }

    pub(crate) fn advice_on(&self, error: &Error) -> Vec<String> {
        self.advice.map(|advice| advice(error)).unwrap_or_default()
    }
}
