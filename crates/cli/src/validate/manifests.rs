//! Reports on Kubernetes manifests.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;

use plumbline::Error;
use plumbline::json::{Document, Position};
use plumbline_input::{Part, Syntax};
use plumbline_kubernetes::UnknownKind;
use plumbline_project::{File, Manifest, Own, Project};
use plumbline_report::{Diagnostic, Format, Subject};

use super::advice::Context;
use super::check::Id;
use super::open;
use super::output::Rendered;
use super::spelling::Spelling;
use crate::console;

const ON_UNKNOWN_KIND: &str =
    "name its CRD with --kubernetes-schemas, or pass over such documents with --skip-unmatched";

/// Gives the project the CRDs among the files, so that their order does not matter. Returns the text that this has taken
/// out of pipes.
pub(super) fn learn_crds(project: &Project, files: &[File]) -> HashMap<PathBuf, Vec<u8>> {
    let mut piped = HashMap::new();
    for file in files.iter().filter(|file| file.is_for_kubernetes() && file.is_data()) {
        let (reopened, mut bytes) = (open::reopen(file), Vec::new());
        let is_pipe = reopened.is_err();
        // Lines from a pipe may never end. A file's faults are reported when it is checked.
        if is_pipe && file.syntax == Some(Syntax::JsonLines) {
            continue;
        }
        let limit = project.settings().limits.validator.held_bytes;
        let read =
            reopened.or_else(|_| open::open(file)).and_then(|mut it| open::read_up_to(&mut it, &mut bytes, limit));
        if let (Ok(true), Ok(text)) = (&read, str::from_utf8(&bytes)) {
            project.learn_crds(file, text);
        }
        if is_pipe && read.is_ok() {
            piped.entry(file.path.clone()).or_insert(bytes);
        }
    }
    piped
}

pub(super) struct Manifests<'a> {
    project: &'a Project,
    wants_evaluation: bool,
    prints_filled: bool,
}

impl<'a> Manifests<'a> {
    pub(super) fn new(project: &'a Project, format: Format, prints_filled: bool) -> Self {
        Self { project, wants_evaluation: format.wants_evaluation(), prints_filled }
    }

    /// Reports on a document if it is a manifest, and tells whether it is.
    pub(super) fn check(
        &self,
        id: Id<'_>,
        subject: Subject<'_>,
        own: &Own,
        document: &Document<'_>,
        part: Option<&Part<'_>>,
        out: &mut Rendered,
    ) -> bool {
        match self.project.manifest(id.file, own, document) {
            Ok(Some(_)) if id.file.base.is_some() => {
                out.unchecked(subject, "--base cannot be used with a Kubernetes manifest")
            }
            Ok(Some(manifest)) => self.report(id, subject, &manifest, document, part, out),
            Ok(None) => return false,
            Err(failure) => out.bad_schema(id, &failure, None),
        }
        true
    }

    fn report(
        &self,
        id: Id<'_>,
        subject: Subject<'_>,
        manifest: &Manifest<'_>,
        written: &Document<'_>,
        part: Option<&Part<'_>>,
        out: &mut Rendered,
    ) {
        let (settings, result) = (self.project.settings(), manifest.validate());
        if settings.skip_unmatched {
            out.unknown_kinds.extend(manifest.unknown.iter().map(|(_, unknown)| unknown.clone()));
        } else if let Some((resource, unknown)) = manifest.unknown.first() {
            let reason = self.describe(unknown);
            if result.is_ok() {
                let names = Vec::from_iter((!settings.mask_values).then(|| ("", resource.to_string())));
                let origin = part.map(|part| part.origin);
                let start = resource.value().get("kind").and_then(|kind| kind.span()).zip(origin);
                let start =
                    start.map(|(span, origin)| Position::of(written.source().as_bytes(), span.start).within(origin));
                return out.unchecked(
                    start.map_or(subject, |start| subject.origin(start)).resources(&names).help(ON_UNKNOWN_KIND),
                    reason,
                );
            }
            // A document has one status, and the errors of a list's other items say more.
            out.notice(id, reason);
        }
        if !manifest.has_verdict() && result.is_ok() {
            return;
        }

        let resources = || manifest.known.iter().filter(|(resource, _)| !resource.is_list());
        if self.prints_filled {
            resources()
                .filter_map(|(resource, kind)| kind.prepare(resource).ok())
                .for_each(|it| out.print_document(&it));
        }
        let deprecations = resources().filter(|_| id.file.warn_deprecated).filter_map(|(resource, kind)| {
            let warning = Diagnostic::warning(kind.deprecation()?).rule("deprecated");
            Some(warning.pointer(format!("{}/apiVersion", resource.pointer())))
        });
        let warnings = Vec::from_iter(deprecations);
        let has_news = result.is_err() || !warnings.is_empty();
        let names = manifest.known.iter().filter(|_| has_news).filter_map(|(resource, _)| {
            // Without `apiVersion`, the kind is not known to be a schema's word, and may be any of the user's.
            let kind = resource.kind().filter(|_| !settings.mask_values || resource.api_version().is_some())?;
            Some((resource.pointer(), if settings.mask_values { kind.to_owned() } else { resource.to_string() }))
        });
        let names = Vec::from_iter(names);

        let filled = match &manifest.known[..] {
            [(resource, kind)] if result.is_err() => kind.prepare(resource).ok(),
            _ => None,
        };
        let spelling = Spelling::of(part);
        let spelling = Some(&spelling).filter(|_| !settings.mask_values);
        let context =
            Context { file: id.file, written: Some(written), given: Some(written), filled: filled.as_ref(), spelling };
        let advice = |error: &Error| context.on_error(error);
        let subject = subject.resources(&names).advice(&advice).warnings(&warnings);
        match self.wants_evaluation.then(|| manifest.evaluate()).flatten() {
            Some(evaluation) => out.verdict(id, subject, &evaluation),
            None => out.verdict(id, subject, &result),
        }
    }

    fn describe(&self, unknown: &UnknownKind) -> String {
        match (self.project.settings().mask_values, unknown.hint()) {
            (false, _) => unknown.to_string(),
            (true, Some(hint)) => format!("no schema is known for its kind; {hint}"),
            (true, None) => "no schema is known for its kind".to_owned(),
        }
    }
}

/// The documents that were passed over for their kinds.
#[derive(Default)]
pub(super) struct Skipped {
    count: usize,
    /// Each kind as it is shown, with any suggestion.
    kinds: BTreeMap<String, Option<String>>,
}

impl Skipped {
    const MOST_NAMED: usize = 10;

    pub(super) fn add(&mut self, unknown: &UnknownKind) {
        self.count += 1;
        if self.kinds.len() <= Self::MOST_NAMED {
            self.kinds.insert(format!("{} of {}", unknown.kind, unknown.api_version), unknown.hint());
        }
    }

    pub(super) fn notice(&self, masks_values: bool) -> Option<String> {
        let named = self.kinds.iter().zip(0..).map(|((kind, hint), position)| match hint {
            _ if position == Self::MOST_NAMED => "and more".to_owned(),
            Some(hint) => format!("{kind} ({hint})"),
            None => kind.clone(),
        });
        let named = if masks_values { String::new() } else { format!(": {}", Vec::from_iter(named).join(", ")) };
        (self.count > 0)
            .then(|| format!("skipped {} of an unknown kind{named}", console::count(self.count, "document")))
    }
}
