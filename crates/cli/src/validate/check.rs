//! Reads a file in the way that suits its syntax and size, and validates each document in it.

use std::cell::RefCell;
use std::io::{self, Cursor, Read};

use plumbline::json::{Document, Position, Scanner, SyntaxError, SyntaxErrorKind};
use plumbline::{ValidationError, Validator};
use plumbline_input::{Encoding, Part, Syntax};
use plumbline_report::{Outcome, Reporter, Source, Subject};

use super::choose::{ADVICE, Choice, Chooser};
use super::lines::{self, Chunk, Content};
use super::output::Rendered;
use super::walk::File;
use super::{Arguments, density, mixed_drafts, open, own_schema};
use crate::files::Text;
use crate::schemas::draft_at;

/// JSON that is longer than this is streamed.
const STREAM_ABOVE: usize = 2 << 20;

pub(super) struct Checker<'a> {
    pub(super) chooser: &'a Chooser<'a>,
    /// The most bytes of a file, or of a line, that may be held in memory.
    pub(super) max_held: usize,
    reporter: Reporter,
    reading: plumbline_input::Options,
    fills_defaults: bool,
    prints_filled: bool,
}

/// Which document of which file.
#[derive(Clone, Copy)]
pub(super) struct Id<'a> {
    file: &'a File<'a>,
    index: u64,
}

impl<'a> Id<'a> {
    pub(super) fn whole(file: &'a File<'a>) -> Self {
        Self { file, index: 0 }
    }

    pub(super) fn subject(self) -> Subject<'a> {
        Subject::new(&self.file.name).index(self.index)
    }

    /// The validator, if there is one. If not, the report says why.
    fn usable<'c>(self, choice: Option<&'c Choice>, out: &mut Rendered) -> Option<&'c Validator> {
        match choice {
            Some(Ok(validator)) => return Some(validator),
            Some(Err(failure)) => out.bad_schema(&self.file.name, self.index, failure),
            None if self.file.is_required => {
                out.unchecked(self.subject(), format_args!("no schema is known for it; {ADVICE}"))
            }
            None => out.has_passed_over = true,
        }
        None
    }
}

impl<'a> Checker<'a> {
    pub(super) fn new(arguments: &Arguments, chooser: &'a Chooser<'a>, reporter: Reporter) -> Self {
        Self {
            chooser,
            max_held: arguments.schemas.limits().library.held_bytes,
            reporter,
            reading: arguments.schemas.reading(),
            fills_defaults: arguments.settings.fill_defaults || arguments.print_filled,
            prints_filled: arguments.print_filled,
        }
    }

    pub(super) fn rendered(&self) -> Rendered {
        Rendered::new(self.reporter)
    }

    pub(super) fn without_schema(&self, file: &File<'_>) -> Rendered {
        let mut out = self.rendered();
        Id::whole(file).usable(None, &mut out);
        out
    }

    pub(super) fn unreadable(&self, file: &File<'_>, error: &io::Error) -> Rendered {
        let mut out = self.rendered();
        out.unchecked(Id::whole(file).subject(), format_args!("cannot read {}: {error}", file.name));
        out
    }

    /// Checks a file that is not JSON Lines.
    pub(super) fn file(&self, file: &File<'_>) -> Rendered {
        self.try_file(file).unwrap_or_else(|error| self.unreadable(file, &error))
    }

    fn try_file(&self, file: &File<'_>) -> io::Result<Rendered> {
        if let Some(obstacle) = &file.obstacle {
            return Err(io::Error::other(obstacle.clone()));
        }
        // A catalogue also lists files that are not data, such as `*.patch`.
        let is_stranger = !file.is_required && file.syntax.is_none() && file.rule.is_none();
        if is_stranger && (self.chooser.is_forced() || !matches!(self.chooser.assigned(file), Some(Ok(_)))) {
            return Ok(self.without_schema(file));
        }
        let (syntax, mut text, mut bytes) = (file.syntax.unwrap_or(Syntax::Json), open::open(file)?, Vec::new());
        let is_small = open::read_up_to(&mut text, &mut bytes, STREAM_ABOVE.min(self.max_held))?;
        if is_stranger && !bytes.trim_ascii_start().starts_with(b"{") {
            return Ok(self.without_schema(file));
        }
        if !is_small && syntax == Syntax::Json && !self.needs_document() {
            let is_forced = self.chooser.is_forced();
            let own = if is_forced { None } else { own_schema::in_big_json(&bytes, || open::reopen(file))? };
            // A schema is held whole, as it may have mixed drafts.
            if own.as_deref().and_then(draft_at).is_none() {
                return Ok(self.stream(file, own.as_deref(), bytes, text));
            }
        }
        let is_whole = is_small || open::read_up_to(&mut text, &mut bytes, self.max_held)?;
        if !self.chooser.is_forced() && !own_schema::is_mentioned(&bytes) && self.chooser.assigned(file).is_none() {
            return Ok(self.without_schema(file));
        }

        let (mut out, subject) = (self.rendered(), Id::whole(file).subject().source(Source::Text(&bytes)));
        match str::from_utf8(&bytes) {
            _ if !is_whole => self.too_big(subject, &mut out),
            _ if syntax == Syntax::Json && self.is_too_dense(subject, &bytes, &mut out) => {}
            Ok(text) => self.documents(file, syntax, text, &mut out),
            Err(error) => {
                let error = SyntaxError::new(SyntaxErrorKind::InvalidUtf8, Position::of(&bytes, error.valid_up_to()));
                out.malformed(subject, file.syntax, &text.encoding().explain(error));
            }
        }
        Ok(out)
    }

    fn documents(&self, file: &File<'_>, syntax: Syntax, text: &str, out: &mut Rendered) {
        // The comment at the top of a stream speaks for the documents that name no schema.
        let mut top_comment = None;
        for (part, index) in syntax.documents(text, self.reading).zip(0..) {
            if index == 0 {
                top_comment = part.schema_comment().map(str::to_owned);
            }
            let id = Id { file, index };
            let subject = subject_of(id, &part, text);
            let choice = || self.chooser.choose(file, part.schema().or(top_comment.as_deref()));
            match &part.document {
                Ok(document) => {
                    if let Some(validator) = id.usable(choice().as_ref(), out) {
                        self.document(file, subject, validator, document, out);
                    }
                }
                Err(error) => out.malformed(subject, file.syntax, error),
            }
        }
    }

    /// Validates big JSON, of which `start` is already read.
    fn stream(&self, file: &File<'_>, own: Option<&str>, start: Vec<u8>, rest: Text) -> Rendered {
        let (mut out, id, encoding) = (self.rendered(), Id::whole(file), rest.encoding());
        if let Some(validator) = id.usable(self.chooser.choose(file, own).as_ref(), &mut out) {
            let reopen = || open::reopen(file).map(|text| Box::new(text) as Box<dyn Read>);
            let subject = id.subject().source(Source::Reopen(&reopen));
            match validator.validate_reader(Cursor::new(start).chain(rest)) {
                Err(ValidationError::Malformed(error)) => out.malformed(subject, file.syntax, &encoding.explain(error)),
                result => out.add(subject, &result),
            }
        }
        out
    }

    /// Checks a chunk of JSON Lines.
    pub(super) fn lines(&self, file: &File<'_>, encoding: Encoding, Chunk { first, content }: Chunk) -> Rendered {
        let mut out = self.rendered();
        let subject = Id { file, index: first.document }.subject().origin(Position::new(first.line, 1));
        match content {
            Content::Lines(text) => self.each_line(file, encoding, lines::documents(&text, first), &mut out),
            Content::TooLong => self.too_big(subject, &mut out),
            Content::Unreadable(error) => out.unchecked(subject, format_args!("cannot read {}: {error}", file.name)),
        }
        // A chunk is not a file, to be counted as skipped.
        out.has_passed_over = false;
        out
    }

    fn each_line<'t>(
        &self,
        file: &File<'_>,
        encoding: Encoding,
        lines: impl Iterator<Item = (lines::Numbering, &'t [u8])>,
        out: &mut Rendered,
    ) {
        thread_local!(static SCANNER: RefCell<Scanner> = RefCell::default());
        // Lines may each name a schema, and nearly always name the same as the line before.
        let mut latest: Option<(Option<String>, Option<Choice>)> = None;
        SCANNER.with_borrow_mut(|scanner| {
            for (numbering, line) in lines {
                let id = Id { file, index: numbering.document };
                let subject = id.subject().line(numbering.line, line);
                if self.is_too_dense(subject, line, out) {
                    continue;
                }
                let document = match scanner.scan(line, self.reading.scan) {
                    Ok(document) => document,
                    Err(error) => {
                        out.malformed(subject, file.syntax, &encoding.explain(error));
                        continue;
                    }
                };
                let own = if self.chooser.is_forced() {
                    None
                } else {
                    document.root().get("$schema").and_then(|name| name.as_str())
                };
                latest.take_if(|(name, _)| name.as_deref() != own);
                let (_, choice) =
                    latest.get_or_insert_with(|| (own.map(str::to_owned), self.chooser.choose(file, own)));
                if let Some(validator) = id.usable(choice.as_ref(), out) {
                    self.document(file, subject, validator, &document, out);
                }
                scanner.recycle(document);
            }
        });
    }

    fn document(
        &self,
        file: &File<'_>,
        subject: Subject<'_>,
        validator: &Validator,
        document: &Document<'_>,
        out: &mut Rendered,
    ) {
        let filled = match self.fills_defaults.then(|| validator.with_defaults(document)).transpose() {
            Ok(filled) => filled,
            Err(limit) => return out.add(subject, Outcome::Undecided(&limit)),
        };
        let document = filled.as_ref().unwrap_or(document);
        if self.prints_filled {
            out.print_document(document);
        }
        if self.chooser.is_forced() {
            return self.judge(subject, validator, document, out);
        }
        match mixed_drafts::substitute(document, validator, file, self.chooser.schemas) {
            Ok(None) => self.judge(subject, validator, document, out),
            Ok(Some(substitute)) => self.judge(subject, &substitute.validator, &substitute.document, out),
            Err(error) => out.unchecked(
                subject,
                format_args!("the `$schema` of an embedded resource is of no use: {}", error.kind()),
            ),
        }
    }

    fn judge(&self, subject: Subject<'_>, validator: &Validator, document: &Document<'_>, out: &mut Rendered) {
        match self.reporter.format().wants_evaluation() {
            true => out.add(subject, &validator.evaluate(document)),
            false => out.add(subject, &validator.validate_document(document)),
        }
    }

    /// Whether the work needs all of a document at once, so that it cannot be streamed.
    fn needs_document(&self) -> bool {
        self.fills_defaults || self.reporter.format().wants_evaluation()
    }

    fn too_big(&self, subject: Subject<'_>, out: &mut Rendered) {
        out.malformed(
            subject,
            None,
            &SyntaxError::new(SyntaxErrorKind::too_large_to_hold(self.max_held), Position::START),
        );
    }

    /// If it is, the report says so.
    #[inline]
    fn is_too_dense(&self, subject: Subject<'_>, json: &[u8], out: &mut Rendered) -> bool {
        let limit = (self.max_held / 16).max(STREAM_ABOVE);
        let is_too_dense = density::has_more_values_than(json, limit);
        if is_too_dense {
            out.malformed(subject, None, &SyntaxError::new(SyntaxErrorKind::too_many_values(limit), Position::START));
        }
        is_too_dense
    }
}

fn subject_of<'a>(id: Id<'a>, part: &Part<'a>, whole: &str) -> Subject<'a> {
    let subject = id.subject().source(Source::Lines { first: part.origin.line, text: part.text.as_bytes() });
    if part.text.len() == whole.len() { subject } else { subject.origin(part.origin) }
}
