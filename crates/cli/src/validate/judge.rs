//! Validates one document, and reports its verdict, help and warnings.

use std::io::Read;

use plumbline::json::Document;
use plumbline::{Error, ValidationError};
use plumbline_input::{Encoding, Part};
use plumbline_project::{Base, Deprecation, Deprecations, File, Project, SchemaPart};
use plumbline_report::{Diagnostic, Format, Outcome, Source, Subject};

use super::advice::{self, Context};
use super::check::Id;
use super::chosen::Schema;
use super::output::Rendered;
use super::spelling::Spelling;

const NO_WARNINGS: &str = "too large for --warn-deprecated, so it has no warnings";

pub(super) struct Judge<'a> {
    project: &'a Project,
    wants_evaluation: bool,
    fills_defaults: bool,
    prints_filled: bool,
}

impl<'a> Judge<'a> {
    pub(super) fn new(project: &'a Project, format: Format, prints_filled: bool) -> Self {
        let fills_defaults = project.settings().fill_defaults || prints_filled;
        Self { project, wants_evaluation: format.wants_evaluation(), fills_defaults, prints_filled }
    }

    /// Whether the work needs all of a document at once, so that it cannot be streamed.
    pub(super) fn needs_document(&self, file: &File) -> bool {
        self.fills_defaults || self.wants_evaluation || file.base.is_some()
    }

    pub(super) fn document(
        &self,
        id: Id<'_>,
        subject: Subject<'_>,
        schema: &Schema,
        written: &Document<'_>,
        part: Option<&Part<'_>>,
        out: &mut Rendered,
    ) {
        let validator = &schema.validator;
        let merged = match schema.base.as_ref().map(|base| base.under(written)).transpose() {
            Ok(merged) => merged,
            Err(error) => return out.add(subject, Outcome::Malformed(&error)),
        };
        let base = schema.base.as_deref().map(subject_of).zip(merged.as_ref());
        let subject = base.as_ref().map_or(subject, |(base, merged)| subject.merged_over(base, merged.base_line));
        let given = merged.as_ref().map_or(written, |merged| &merged.document);
        let filled = match self.fills_defaults.then(|| validator.with_defaults(given)).transpose() {
            Ok(filled) => filled,
            Err(limit) => return out.add(subject, Outcome::Undecided(&limit)),
        };
        let document = filled.as_ref().unwrap_or(given);
        if self.prints_filled {
            out.print_document(document);
        }
        // A deprecated member that only a default supplies is not the author's to remove.
        let warnings = schema.deprecations.as_ref().map_or(Vec::new(), |it| self.warnings(id, it, written, out));
        let (spelling, masks_values) = (Spelling::of(part), self.project.settings().mask_values);
        let spelling = Some(&spelling).filter(|_| !masks_values);
        let context =
            Context { file: id.file, written: Some(written), given: Some(given), filled: filled.as_ref(), spelling };
        let advice = |error: &Error| context.on_error(error);
        let subject = subject.advice(&advice).warnings(&warnings);
        match self.project.parts_of_schema(id.file, document) {
            Ok(parts) if !parts.is_empty() => self.parts(id, subject, &parts, document, out),
            Ok(_) if self.wants_evaluation => out.verdict(id, subject, &validator.evaluate(document)),
            Ok(_) => out.verdict(id, subject, &validator.validate_document(document)),
            Err(error) => {
                out.unchecked(subject, format_args!("an embedded resource's `$schema` is of no use: {error}"))
            }
        }
    }

    /// Validates big JSON in bounded memory.
    pub(super) fn stream(
        id: Id<'_>,
        subject: Subject<'_>,
        schema: &Schema,
        json: impl Read,
        encoding: Encoding,
        out: &mut Rendered,
    ) {
        if schema.deprecations.is_some() {
            out.notice(id, format_args!("{NO_WARNINGS}; JSON over 2 MB is streamed"));
        }
        let context = Context { file: id.file, written: None, given: None, filled: None, spelling: None };
        match schema.validator.validate_reader(json) {
            Err(ValidationError::Malformed(error)) => out.malformed(subject, id.file.syntax, &encoding.explain(error)),
            result => out.verdict(id, subject.advice(&|error| context.on_error(error)), &result),
        }
    }

    /// The standard output formats describe one evaluation, so they get the first part that fails.
    fn parts(&self, id: Id<'_>, subject: Subject<'_>, parts: &[SchemaPart], schema: &Document<'_>, out: &mut Rendered) {
        if self.wants_evaluation {
            let failing = parts.iter().find(|part| part.validate(schema).is_err());
            return out.verdict(id, subject, &failing.unwrap_or(&parts[0]).evaluate(schema));
        }
        let result: Result<(), ValidationError> =
            ValidationError::of_parts(parts.iter().map(|it| Ok(it.validate(schema))));
        out.verdict(id, subject, &result);
    }

    fn warnings(
        &self,
        id: Id<'_>,
        deprecations: &Deprecations,
        document: &Document<'_>,
        out: &mut Rendered,
    ) -> Vec<Diagnostic> {
        let most = self.project.settings().max_errors.get();
        let found = deprecations.find(document, most.saturating_add(1)).unwrap_or_else(|limit| {
            out.notice(
                id,
                format_args!("{NO_WARNINGS}; {}", advice::on_limit(&limit).map_or(limit.to_string(), str::to_owned)),
            );
            Vec::new()
        });
        if found.len() > most {
            out.notice(id, format_args!("more is deprecated than is shown; --max-errors is {most}"));
        }
        let warning = |Deprecation { instance_location, place, message, advice, .. }| {
            let warning = Diagnostic::warning(message).rule("deprecated").place(place).pointer(instance_location);
            advice.into_iter().fold(warning, Diagnostic::help)
        };
        found.into_iter().take(most).map(warning).collect()
    }
}

fn subject_of(base: &Base) -> Subject<'_> {
    let text = base.document.source().as_bytes();
    Subject::new(&base.name).origin(base.origin).source(Source::Lines { first: base.origin.line, text })
}
