//! A mistake in one document is met by every schema that refers to it. It is shown and counted once.

use std::collections::HashSet;

use plumbline::SchemaErrorKind;
use plumbline_authoring::{Diagnostic, Kind};
use plumbline_project::{LoadError, Location, Project};

use super::documents::Checked;

/// Keeps a mistake with the document that has it, if that is checked too, and otherwise with the first referrer.
pub(super) fn drop_repeats(results: &mut [Result<Checked, LoadError>], project: &Project) {
    let site = |error: &Diagnostic| (project.found_at(&Location::of_uri(&error.uri)), error.pointer.clone());
    // A file that is read in place of a URL, as it lies beside its referrer, has only its name in common with it.
    let loose_site = |error: &Diagnostic| {
        (file_name(&error.uri).to_owned(), error.pointer.clone(), error.place.map(|place| place.start))
    };
    let own = results.iter().flatten().flat_map(|schema| schema.found.iter().filter(|it| it.uri == schema.uri));
    let own_errors = own.filter(|it| !matches!(it.kind, Kind::Warning(_)));
    let (mut shown, shown_loosely): (HashSet<_>, HashSet<_>) = own_errors.map(|it| (site(it), loose_site(it))).unzip();
    let malformed = Vec::from_iter(results.iter().filter_map(|result| syntax_error(result.as_ref().err()?)));

    // Parts of one file may reach the same schema.
    let mut told = HashSet::new();
    for Checked { uri, found, .. } in results.iter_mut().flatten() {
        found.retain(|it| it.uri != *uri || told.insert((it.uri.clone(), loose_site(it), it.message.clone())));
        found.retain(|it| {
            // A reference to a malformed document has an error of its own, which quotes that document's.
            let is_quote = |(name, cause): &(String, String)| it.message.contains(name) && it.message.ends_with(cause);
            let is_beside = || !it.uri.starts_with("file:") && shown_loosely.contains(&loose_site(it));
            !malformed.iter().any(is_quote) && (it.uri == *uri || !is_beside() && shown.insert(site(it)))
        });
    }
}

/// A malformed document's name, and its error with the line and column.
fn syntax_error(failure: &LoadError) -> Option<(String, String)> {
    let LoadError::Schema(error) = failure else { return None };
    let SchemaErrorKind::Malformed(cause) = error.kind() else { return None };
    Some((file_name(error.document_uri()).to_owned(), cause.to_string()))
}

fn file_name(uri: &str) -> &str {
    uri.rsplit('/').next().unwrap_or(uri)
}
