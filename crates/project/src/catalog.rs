//! Catalogues in SchemaStore's format: `{"schemas": [{"fileMatch": ["*.yml"], "url": "…"}]}`.

use std::path::Path;

use crate::globs::{Anchor, Globs};
use crate::{LoadError, Location, Project, paths};

pub(crate) struct Catalog {
    location: Location,
    entries: Vec<(Globs, String)>,
}

impl Catalog {
    pub(crate) fn load(location: &Location, project: &Project) -> Result<Self, LoadError> {
        let loaded = project.load(location)?;
        let not_one = || LoadError::unavailable(location, "it is no catalogue, as it has no `schemas` array");
        let list = loaded.document.root().get("schemas").filter(|list| list.shape() == plumbline::json::Shape::Array);
        let entries = list.ok_or_else(not_one)?.items().filter_map(|entry| {
            let mut globs = Globs::default();
            for glob in entry.get("fileMatch")?.items().filter_map(|glob| glob.as_str()) {
                globs.add(glob, Anchor::AnyFolder);
            }
            Some((globs, entry.get("url")?.as_str()?.to_owned()))
        });
        Ok(Self { location: loaded.location.clone(), entries: entries.collect() })
    }

    /// The schema for an absolute path. The glob with the most plain characters wins, and of equal ones the first.
    pub(crate) fn schema_for(&self, path: &Path) -> Option<Result<Location, LoadError>> {
        let path = paths::with_slashes(path);
        let matching = self.entries.iter().rev().filter_map(|(globs, url)| Some((globs.closeness(&path)?, url)));
        let (_, url) = matching.max_by_key(|(closeness, _)| *closeness)?;
        let refuse = |cause: String| LoadError::unavailable(&self.location, cause);
        Some(match self.location.join(url) {
            Ok(schema) if schema.uri().starts_with("file:") && self.location.path().is_none() => {
                Err(refuse(format!("a remote catalogue cannot refer to a local file, as `{url}` does")))
            }
            joined => joined.map_err(|error| refuse(error.to_string())),
        })
    }
}
