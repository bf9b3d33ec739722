//! What stops a schema from compiling.

use foldhash::HashSet;
use plumbline::{Reason, SchemaError, SchemaErrorKind};

use super::extent::Extent;
use super::lint::Lint;
use crate::model::Note;
use crate::tree::Id;
use crate::{Diagnostic, Kind};

/// Notes the errors in the file, and gives the first in any document that it refers to.
pub(super) fn find(lint: &mut Lint<'_>, extent: Option<&Extent<'_>>) -> Option<Diagnostic> {
    let (model, mut told_documents, mut elsewhere) = (lint.model, HashSet::default(), None);
    for link in lint.schemas().into_iter().flat_map(|schema| schema.links()) {
        if let Err(error) = link.target {
            lint.notes.push(Note::about_value(Kind::of(error), model.id_of(0, link.value), describe(error)));
            told_documents.insert(error.document_uri());
        }
    }
    let mut told: HashSet<_> = lint.notes.iter().map(|note| (note.at, note.is_about_value)).collect();
    let is_wanted = |note: &Note| {
        let (file, pointer) = (&model.files[0], model.tree.pointer(model.files[0].root, note.at));
        note.kind == Kind::Limit || extent.is_none_or(|it| it.contains(&file.uri, &pointer.unwrap_or_default()))
    };
    for error in lint.graph.errors().iter().filter(|error| extent.is_none_or(|it| it.has_part_in(error))) {
        if let Some(site) = model.site_of(error) {
            let notes: Vec<_> = explain(lint, site, error)
                .into_iter()
                .filter(|it| is_wanted(it) && !told.contains(&(it.at, it.is_about_value)))
                .collect();
            told.extend(notes.iter().map(|note| (note.at, note.is_about_value)));
            lint.notes.extend(notes);
        } else if !told_documents.contains(error.document_uri()) {
            elsewhere.get_or_insert(error);
        }
    }
    elsewhere.cloned().map(Diagnostic::from)
}

/// A reference can also fail because of a fault in the document that it leads to.
fn describe(error: &SchemaError) -> String {
    match error.kind() {
        SchemaErrorKind::MissingDocument { .. } | SchemaErrorKind::MissingTarget { .. } => error.kind().to_string(),
        _ if error.pointer().is_empty() => error.kind().to_string(),
        _ => error.to_string(),
    }
}

fn explain(lint: &Lint<'_>, site: Id, error: &SchemaError) -> Vec<Note> {
    let model = lint.model;
    let SchemaErrorKind::MetaSchema { errors, .. } = error.kind() else {
        let is_about_key = matches!(error.kind(), SchemaErrorKind::Pattern { .. }) && model.tree.as_str(site).is_none();
        return vec![Note {
            is_about_value: !is_about_key,
            ..Note::new(Kind::of(error), site, error.kind().to_string())
        }];
    };
    // The site is where the first error is, and each is located from the schema that was checked.
    let depth = errors.first().map_or(0, |first| first.instance_location().matches('/').count());
    let checked = model.tree.ancestors(site).nth(depth).unwrap_or(site);
    let note = |error: &plumbline::Error| {
        let at = model.tree.follow(checked, error.instance_location()).unwrap_or(checked);
        let message = if lint.is_container() { without_bare_condition(error) } else { error.message() };
        Note { is_about_value: !error.is_about_key(), ..Note::new(Kind::Error, at, message) }
    };
    errors.iter().map(note).collect()
}

/// An error's message, without the hint that an `if` holds: it is in a meta-schema that the author has never seen.
fn without_bare_condition(error: &plumbline::Error) -> String {
    let mut hints = error.hints();
    if matches!(error.reason(), Some(Reason::Condition { members, .. }) if members.is_empty()) {
        hints.retain(|hint| !hint.contains("`if`"));
    }
    [vec![error.headline()], hints].concat().join("; ")
}
