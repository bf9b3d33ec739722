//! Which schema a document gets: `--schema`, its own, a rule's, or a catalogue's.

use std::path::Path;
use std::sync::OnceLock;

use plumbline::Validator;

use super::catalog::Catalog;
use super::walk::File;
use crate::schemas::{Failure, Location, Schemas};

pub(super) const ADVICE: &str = "name a schema with --schema, a `$schema` key, plumbline.toml or --catalog";

/// A compiled schema, or why it is of no use.
pub(super) type Choice = Result<Validator, Failure>;

pub(super) struct Chooser<'a> {
    pub(super) schemas: &'a Schemas,
    forced: Option<Location>,
    /// Each is loaded when the first file needs it.
    catalogs: Vec<(Location, OnceLock<Result<Catalog, Failure>>)>,
}

impl<'a> Chooser<'a> {
    pub(super) fn new(schemas: &'a Schemas, forced: Option<Location>, catalogs: Vec<Location>) -> Self {
        Self { schemas, forced, catalogs: catalogs.into_iter().map(|location| (location, OnceLock::new())).collect() }
    }

    /// Whether `--schema` leaves documents no say.
    pub(super) fn is_forced(&self) -> bool {
        self.forced.is_some()
    }

    /// The schema for a document of a file. `own` is what the document names for itself.
    pub(super) fn choose(&self, file: &File<'_>, own: Option<&str>) -> Option<Choice> {
        let location = match own.filter(|_| !self.is_forced()) {
            Some(own) => Location::parse(own, file.absolute.parent().unwrap_or(Path::new("")))
                .map_err(|error| Failure::Unavailable(Location::of_uri(own), error.to_string())),
            None => self.assigned(file)?,
        };
        Some(location.and_then(|location| self.schemas.validator(&location)))
    }

    /// The schema that a file has whatever is in it.
    pub(super) fn assigned(&self, file: &File<'_>) -> Option<Result<Location, Failure>> {
        if let Some(location) = self.forced.as_ref().or(file.rule.map(|rule| &rule.schema)) {
            return Some(Ok(location.clone()));
        }
        self.catalogs.iter().filter(|_| !file.is_standard_input()).find_map(|(location, catalog)| {
            match catalog.get_or_init(|| Catalog::load(location, self.schemas)) {
                Ok(catalog) => catalog.schema_for(&file.absolute),
                Err(failure) => Some(Err(failure.clone())),
            }
        })
    }
}
