//! Every outcome in one shape, so that no format can forget one.

use plumbline_core::json::{Position, SyntaxError};
use plumbline_core::{Error, Limit, Place};

use crate::diagnostic::joined;
use crate::formats::failed_units;
use crate::outcome::Status;
use crate::{Diagnostic, Outcome, Source, Subject};

pub(crate) const TRUNCATED: &str = "there may be more errors: the limit on errors for one document was reached";

/// What there is to say about one document. Only a valid one can have no findings.
pub(crate) struct Findings<'a> {
    pub(crate) status: Status,
    /// The file that the places are in: the document's, or that of its bad schema.
    pub(crate) scene: Subject<'a>,
    pub(crate) list: Vec<Finding<'a>>,
    pub(crate) is_truncated: bool,
    /// Their places count from the start of the file.
    pub(crate) warnings: Vec<Diagnostic>,
}

pub(crate) struct Finding<'a> {
    pub(crate) cause: Cause<'a>,
    /// Its place counts from the start of the file.
    pub(crate) diagnostic: Diagnostic,
    /// The file that the place is in, if the value came from the one that the document was merged over.
    pub(crate) base: Option<&'a Subject<'a>>,
}

#[derive(Clone, Copy)]
pub(crate) enum Cause<'a> {
    Keyword(&'a Error),
    Syntax,
    Limit,
    Schema,
    Unchecked,
    /// The document is valid, and should not be.
    Expectation,
}

impl<'a> Findings<'a> {
    pub(crate) fn new(subject: Subject<'a>, outcome: Outcome<'a>) -> Self {
        let mut scene = subject;
        let origin = subject.origin.unwrap_or(Position::START);
        let failed = |error| Finding::of_keyword(error, subject);
        let unplaced = |message| Diagnostic::error(message).place(subject.origin.map(Place::at));
        let mut list = match outcome {
            Outcome::Valid => Vec::new(),
            Outcome::Invalid(invalid) => invalid.errors().iter().map(failed).collect(),
            Outcome::Evaluated(evaluation) => {
                failed_units(evaluation).flat_map(|unit| unit.errors()).map(failed).collect()
            }
            Outcome::Malformed(error) | Outcome::Undecided(Limit::Text(error)) => vec![Finding::of_text(error, origin)],
            Outcome::Undecided(limit) => vec![Finding::of_limit(unplaced(limit.to_string()))],
            Outcome::Unchecked(reason) => {
                vec![Finding::new(Cause::Unchecked, unplaced(reason.to_string()).rule("unchecked"))]
            }
            Outcome::BadSchema { error, file } => {
                scene = Subject::new(file).source(Source::Text(error.source_text().as_bytes()));
                let finding = |diagnostic| Finding::new(Cause::Schema, diagnostic);
                Diagnostic::of_schema(error).into_iter().map(finding).collect()
            }
        };

        if let Some(last) = list.last_mut().filter(|last| !matches!(last.cause, Cause::Keyword(_))) {
            last.diagnostic.help.extend(subject.help.map(str::to_owned));
            if matches!(last.cause, Cause::Schema) && scene.file != subject.file {
                last.diagnostic.help.push(format!("{} has no verdict until its schema is mended", subject.file));
            }
        }
        if subject.expects_invalid && outcome.status() == Status::Valid {
            let diagnostic = Diagnostic::error("this document is valid, but was expected to be invalid");
            list.push(Finding::new(Cause::Expectation, diagnostic.rule("expect").place(Place::at(origin))));
        }
        if let Some(first) = list.first_mut() {
            if subject.expects_invalid && outcome.status() == Status::Malformed {
                first
                    .diagnostic
                    .advice
                    .push("it was expected to be invalid, but must be well-formed for that".to_owned());
            }
            first.diagnostic.advice.extend(subject.note.map(str::to_owned));
        }
        let mut warnings = Vec::from_iter(subject.warnings.iter().map(|warning| warning.clone().within(origin)));
        let in_document = list.iter_mut().filter(|finding| !matches!(finding.cause, Cause::Schema));
        for diagnostic in in_document.map(|finding| &mut finding.diagnostic).chain(&mut warnings) {
            diagnostic.resource = subject.resource_at(diagnostic.pointer.as_deref().unwrap_or_default());
        }
        let is_truncated = matches!(outcome, Outcome::Invalid(invalid) if invalid.is_truncated());
        Self { status: outcome.status(), scene, list, is_truncated, warnings }
    }

    /// For formats that list what needs mending. The errors of a document that should be invalid do not.
    pub(crate) fn to_mend(subject: Subject<'a>, outcome: Outcome<'a>) -> Self {
        match subject.expects_invalid && outcome.status() == Status::Invalid {
            true => Self::new(Subject { expects_invalid: false, ..subject }, Outcome::Valid),
            false => Self::new(subject, outcome),
        }
    }

    /// Moves the errors of a remote schema onto the document. GitHub can annotate only files, and rejects a whole
    /// SARIF log if any location in it has another scheme than `file:`.
    pub(crate) fn in_local_files(mut self, subject: Subject<'a>) -> Self {
        if self.scene.file != subject.file && is_remote(self.scene.file) {
            let moved = |finding: &Finding<'a>| {
                let moved = Diagnostic::error(self.in_document(finding).0).rule(finding.diagnostic.rule_name());
                Finding::new(finding.cause, moved.place(subject.origin.map(Place::at)))
            };
            (self.list, self.scene) = (self.list.iter().map(moved).collect(), subject);
        }
        self
    }

    /// The errors and then the warnings, each with the file that its place is in.
    pub(crate) fn diagnostics(&self) -> impl Iterator<Item = (&Subject<'a>, &Diagnostic)> {
        let errors = self.list.iter().map(|finding| (finding.base.unwrap_or(&self.scene), &finding.diagnostic));
        errors.chain(self.warnings.iter().map(|warning| (&self.scene, warning)))
    }

    /// The message and place of a finding, for formats whose places are all in the document. It has no advice.
    pub(crate) fn in_document(&self, finding: &Finding<'_>) -> (String, Option<Position>) {
        let Finding { cause, diagnostic, base } = finding;
        let start = diagnostic.place.map(|place| place.start);
        match cause {
            Cause::Schema => {
                let start = start.map(|start| format!(" ({start})")).unwrap_or_default();
                (
                    format!("schema error in {}{start}: {}", self.scene.file, diagnostic.located(diagnostic.hinted())),
                    None,
                )
            }
            _ => (diagnostic.hinted(), start.filter(|_| base.is_none())),
        }
    }

    /// Why a document is malformed or undecided, for formats with one field to say so in.
    pub(crate) fn excuse(&self) -> Option<String> {
        let first = self.list.first().filter(|first| !matches!(first.cause, Cause::Keyword(_) | Cause::Expectation))?;
        let message = match self.in_document(first) {
            (message, Some(start)) => format!("{start}: {message}"),
            (message, None) => message,
        };
        Some(joined(message, &first.diagnostic.advice))
    }
}

impl<'a> Finding<'a> {
    fn new(cause: Cause<'a>, diagnostic: Diagnostic) -> Self {
        Self { cause, diagnostic, base: None }
    }

    fn of_keyword(error: &'a Error, subject: Subject<'a>) -> Self {
        let mut diagnostic = Diagnostic { advice: subject.advice_on(error), ..Diagnostic::of_keyword(error) };
        let mut base = None;
        if let (Some(place), Some((file, first_line))) = (&mut diagnostic.place, subject.base)
            && place.start.line >= first_line
        {
            (place.start.line, base) = (place.start.line - first_line + 1, Some(file));
            diagnostic.advice.push(format!("this is in {}, and {} does not override it", file.file, subject.file));
        }
        let origin = base.unwrap_or(&subject).origin.unwrap_or(Position::START);
        Self { cause: Cause::Keyword(error), diagnostic: diagnostic.within(origin), base }
    }

    fn of_text(error: &SyntaxError, origin: Position) -> Self {
        let error = error.clone().within(origin);
        let diagnostic = Diagnostic::error(error.message()).place(Place::at(error.position()));
        match error.is_limit() {
            true => Self::of_limit(diagnostic),
            false => Self::new(Cause::Syntax, diagnostic.rule("syntax")),
        }
    }

    fn of_limit(mut diagnostic: Diagnostic) -> Self {
        diagnostic.message.insert_str(0, "no verdict: ");
        Self::new(Cause::Limit, diagnostic.rule("limit"))
    }

    pub(crate) fn error(&self) -> Option<&'a Error> {
        match self.cause {
            Cause::Keyword(error) => Some(error),
            _ => None,
        }
    }
}

/// Whether a schema's name is a URI, and not that of a file. One letter before a colon is a drive.
fn is_remote(name: &str) -> bool {
    let is_scheme =
        |start: &str| start.len() > 1 && start.chars().all(|it| it.is_ascii_alphanumeric() || "+-".contains(it));
    name.split_once(':').is_some_and(|(start, _)| is_scheme(start) && start != "file")
}
