//! Remarks about values, and their way to becoming diagnostics with places.

use plumbline::json::{Locator, Node, Position};
use plumbline::{Place, SchemaError};

use super::Model;
use crate::tree::Id;
use crate::{Diagnostic, Kind, Refusal};

/// A remark about a value that was read from a file.
pub(crate) struct Note {
    pub(crate) kind: Kind,
    pub(crate) at: Id,
    /// Whether to point at the value, and not at its key.
    pub(crate) is_about_value: bool,
    pub(crate) message: String,
}

impl Note {
    pub(crate) fn new(kind: Kind, at: Id, message: String) -> Self {
        Self { kind, at, is_about_value: false, message }
    }

    pub(crate) fn about_value(kind: Kind, at: Id, message: String) -> Self {
        Self { is_about_value: true, ..Self::new(kind, at, message) }
    }
}

impl Model {
    /// Finds the notes' places, and sorts them by those. The model must be as it was read.
    pub(crate) fn place(&self, notes: Vec<Note>) -> Vec<Diagnostic> {
        let mut found: Vec<_> = notes.into_iter().map(|note| (self.file_of(note.at), self.span(&note), note)).collect();
        found.sort_by_key(|(file, span, note)| (*file, span.as_ref().map(|span| span.start), note.at));
        let mut locators: Vec<_> = self.files.iter().map(|it| Locator::new(it.document.source().as_bytes())).collect();
        let mut diagnostics: Vec<_> = (found.into_iter())
            .map(|(file, span, note)| Diagnostic {
                kind: note.kind,
                message: note.message,
                uri: self.files[file].uri.to_string(),
                pointer: self.tree.pointer(self.files[file].root, note.at).unwrap_or_default(),
                place: span
                    .map(|span| over(locators[file].locate(span.start), &self.files[file].document.source()[span])),
            })
            .collect();
        diagnostics.dedup();
        diagnostics
    }

    /// Makes a refusal of the errors among the notes, if there are any.
    pub(crate) fn refuse_on_errors(&self, notes: &mut Vec<Note>) -> Result<(), Refusal> {
        let errors: Vec<_> = notes.extract_if(.., |note| note.kind == Kind::Error).collect();
        if errors.is_empty() { Ok(()) } else { Err(Refusal { reasons: self.place(errors) }) }
    }

    pub(crate) fn place_one(&self, note: Note) -> Diagnostic {
        self.place(vec![note]).remove(0)
    }

    fn span(&self, note: &Note) -> Option<std::ops::Range<usize>> {
        let origin = self.tree.origin(note.at)?;
        let node = origin.key.filter(|_| !note.is_about_value).unwrap_or(origin.node);
        self.files[self.file_of(note.at)].document.node(node).and_then(Node::span)
    }

    /// The value that a compiler's error is about, if it is in one of the files.
    pub(crate) fn site_of(&self, error: &SchemaError) -> Option<Id> {
        let file = self.files.iter().find(|file| *file.uri == *error.document_uri())?;
        self.tree.follow(file.root, error.pointer())
    }

    pub(crate) fn place_error(&self, error: SchemaError) -> Diagnostic {
        match self.site_of(&error) {
            Some(site) => self.place_one(Note::about_value(Kind::of(&error), site, error.kind().to_string())),
            None => error.into(),
        }
    }
}

fn over(start: Position, text: &str) -> Place {
    let mut place = Place::at(start);
    place.width = text.chars().take_while(|it| !matches!(it, '\n' | '\r')).take(200).count().max(1) as u32;
    place
}
