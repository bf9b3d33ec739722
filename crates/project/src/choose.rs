//! Which schema a document gets: the forced one, its own, a rule's, or a catalogue's.

use std::path::Path;
use std::sync::Arc;

use plumbline_input::{Part, Syntax};

use crate::catalog::Catalog;
use crate::drafts::usual_spelling;
use crate::{File, LoadError, Location, Notice, Project};

/// The schema of a document, and why it has that one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    /// Where the schema is, for [`Project::validator`].
    pub schema: Location,
    /// What named it.
    pub reason: Reason,
}

/// What named a document's schema. The first of these that names one wins.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Reason {
    /// [`Settings::schema`](crate::Settings::schema), which is the command's `--schema`.
    Forced,
    /// The document's own `$schema` key or comment.
    Own,
    /// The `[[schemas]]` table of `plumbline.toml` with this index, counted from 0.
    Rule(usize),
    /// The catalogue at this location.
    Catalog(Location),
}

/// What a document says of its own schema.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Own {
    /// Nothing.
    #[default]
    Unsaid,
    /// Its `$schema` key or comment has this path or URL.
    Named(String),
    /// Its comment says `none`, so no catalogue is asked.
    Declined,
}

impl From<Option<&str>> for Own {
    fn from(name: Option<&str>) -> Self {
        name.map_or(Self::Unsaid, |name| Self::Named(name.to_owned()))
    }
}

impl Project {
    /// The schema for a document of a file, if it has one. The schema is not loaded yet, and a catalogue is loaded only
    /// when nothing before it names a schema.
    ///
    /// If `own` names a file that does not exist, a table's or a catalogue's schema serves, with a [`Notice`].
    ///
    /// # Errors
    ///
    /// `own` names no path or URL, or a catalogue cannot be used.
    pub fn schema_for(&self, file: &File, own: &Own) -> Result<Option<Choice>, LoadError> {
        match (&self.settings.schema, own) {
            (Some(forced), _) => Ok(Some(Choice { schema: forced.clone(), reason: Reason::Forced })),
            (None, Own::Named(own)) => self.own_schema(file, own).map(Some),
            (None, Own::Declined) if file.rule.is_none() => Ok(None),
            (None, Own::Declined | Own::Unsaid) => self.schema_by_path(file),
        }
    }

    fn own_schema(&self, file: &File, own: &str) -> Result<Choice, LoadError> {
        let parsed =
            Location::parse(usual_spelling(&self.options, own, None), file.absolute.parent().unwrap_or(Path::new("")));
        let schema = parsed.map_err(|error| LoadError::unavailable(&Location::of_uri(own), error))?;
        let is_absent = schema.path().is_some_and(|path| !path.exists()) && self.load(&schema).is_err();
        // If a catalogue fails too, the absent file is still the error to report.
        let Some(Ok(Some(other))) = is_absent.then(|| self.schema_by_path(file)) else {
            return Ok(Choice { schema, reason: Reason::Own });
        };
        let notice = Notice::AbsentSchema { file: file.absolute.clone(), absent: schema, used: other.schema.clone() };
        self.said.notify(&self.settings, notice);
        Ok(other)
    }

    fn schema_by_path(&self, file: &File) -> Result<Option<Choice>, LoadError> {
        if let Some((index, schema)) = &file.rule {
            return Ok(Some(Choice { schema: schema.clone(), reason: Reason::Rule(*index) }));
        }
        for location in self.settings.catalogs.iter().filter(|_| !file.is_standard_input()) {
            let catalog = self.catalogs.get(location, || Catalog::load(location, self).map(Arc::new))?;
            if let Some(schema) = catalog.schema_for(&file.absolute).transpose()? {
                return Ok(Some(Choice { schema, reason: Reason::Catalog(location.clone()) }));
            }
        }
        Ok(None)
    }

    /// The documents in a file's text, each with what it says of its schema, for [`schema_for`](Self::schema_for).
    /// In a YAML stream, the comment above the first document also serves those that say nothing.
    pub fn documents<'a>(&self, file: &File, text: &'a str) -> impl Iterator<Item = (Part<'a>, Own)> + use<'a> {
        let (mut top_comment, options) = (None, self.options.clone());
        file.syntax.unwrap_or(Syntax::Json).documents(text, self.reading_of(file, text)).map(move |part| {
            let own_by = |name: Option<&str>| match name {
                _ if part.declines_schema() => Own::Declined,
                name => name.map(|name| usual_spelling(&options, name, part.document.as_ref().ok())).into(),
            };
            let top_comment = top_comment.get_or_insert_with(|| own_by(part.schema_comment()));
            let own = match own_by(part.schema()) {
                Own::Unsaid => top_comment.clone(),
                own => own,
            };
            (part, own)
        })
    }
}
