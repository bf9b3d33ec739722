//! The units of work: a whole file, or a chunk of JSON Lines.

use std::sync::Arc;
use std::vec;

use plumbline::json::{Position, SyntaxError, SyntaxErrorKind};
use plumbline_input::{Encoding, Syntax};
use plumbline_project::File;
use plumbline_report::Outcome;

use super::check::{Checker, Id};
use super::lines::{self, Chunk, Chunks, Content, Numbering};
use super::one_value::{self, Extent};
use super::output::Rendered;
use super::{advice, open, own_schema};
use crate::files::Text;

pub(super) enum Task {
    File(File),
    Lines(Arc<File>, Encoding, Chunk),
    /// The outcome was plain as soon as the file was opened.
    Done(Rendered),
}

impl Task {
    pub(super) fn run(self, checker: &Checker<'_>) -> Rendered {
        match self {
            Self::File(file) => checker.file(&file),
            Self::Lines(file, encoding, chunk) => checker.lines(&file, encoding, chunk),
            Self::Done(rendered) => rendered,
        }
    }
}

pub(super) struct Tasks<'a> {
    checker: &'a Checker<'a>,
    files: vec::IntoIter<File>,
    /// The JSON Lines file that is being cut up.
    current: Option<(Arc<File>, Encoding, Chunks<Text>)>,
}

impl<'a> Tasks<'a> {
    pub(super) fn new(files: Vec<File>, checker: &'a Checker<'a>) -> Self {
        Self { checker, files: files.into_iter(), current: None }
    }

    /// Opens JSON Lines, and gives the first chunk that is not blank.
    fn start_lines(&mut self, file: File) -> Task {
        let checker = self.checker;
        let text = match open::open(&file) {
            Ok(text) => text,
            Err(error) => return Task::Done(checker.unreadable(&file, &error)),
        };
        let (encoding, mut chunks) = (text.encoding(), Chunks::new(text, checker.max_held));
        let first = chunks.find(|chunk| !matches!(&chunk.content, Content::Lines(text) if first_line(text).is_none()));
        let line = first.as_ref().and_then(|chunk| match &chunk.content {
            Content::Lines(text) => first_line(text),
            _ => None,
        });
        if !line.is_some_and(own_schema::is_mentioned) && checker.needs_own_schema(&file, line.unwrap_or_default()) {
            return Task::Done(checker.without_schema(&file));
        }
        let Some(first) = first else {
            let mut rendered = checker.rendered();
            rendered.malformed(
                Id::whole(&file).subject(),
                file.syntax,
                &SyntaxError::new(SyntaxErrorKind::Empty, Position::START),
            );
            return Task::Done(rendered);
        };
        let file = Arc::new(file);
        self.current = Some((Arc::clone(&file), encoding, chunks));
        if let Content::Lines(text) = &first.content
            && let Some((at, line)) = lines::documents(text, first.first).next()
            && let Some((error, extent)) = one_value::find(&file, line, text)
        {
            self.current.take_if(|_| extent == Extent::File);
            let (mut rendered, subject) = (checker.rendered(), Id::whole(&file).subject().line(at.line, line));
            rendered.add(subject.help(advice::ON_ONE_VALUE), Outcome::Malformed(&error));
            return Task::Done(rendered);
        }
        Task::Lines(file, encoding, first)
    }
}

impl<'a> Iterator for Tasks<'a> {
    type Item = Task;

    fn next(&mut self) -> Option<Task> {
        if let Some((file, encoding, chunks)) = &mut self.current {
            match chunks.next() {
                Some(chunk) => return Some(Task::Lines(Arc::clone(file), *encoding, chunk)),
                None => self.current = None,
            }
        }
        let file = self.files.next()?;
        let is_lines = file.syntax == Some(Syntax::JsonLines) && file.walk_error.is_none();
        Some(if is_lines { self.start_lines(file) } else { Task::File(file) })
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.files.len(), None)
    }
}

fn first_line(text: &[u8]) -> Option<&[u8]> {
    lines::documents(text, Numbering { line: 1, document: 0 }).next().map(|(_, line)| line)
}
