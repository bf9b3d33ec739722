//! Catalogues in SchemaStore's format: `{"schemas": [{"fileMatch": ["*.yml"], "url": "…"}]}`.

use std::path::Path;

use crate::globs::{Anchor, Globs};
use crate::paths;
use crate::schemas::{Failure, Location, Schemas};

pub(super) struct Catalog {
    location: Location,
    entries: Vec<(Globs, String)>,
}

impl Catalog {
    pub(super) fn load(location: &Location, schemas: &Schemas) -> Result<Self, Failure> {
        let loaded = schemas.load(location)?;
        let not_one =
            || Failure::Unavailable(location.clone(), "it is no catalogue, as it has no `schemas` array".into());
        let list = loaded.document.root().get("schemas").filter(|list| list.shape() == plumbline::json::Shape::Array);
        let entries = list.ok_or_else(not_one)?.items().filter_map(|entry| {
            let mut globs = Globs::default();
            entry
                .get("fileMatch")?
                .items()
                .filter_map(|glob| glob.as_str())
                .for_each(|glob| globs.add(glob, Anchor::AnyFolder));
            Some((globs, entry.get("url")?.as_str()?.to_owned()))
        });
        Ok(Self { location: loaded.location.clone(), entries: entries.collect() })
    }

    /// The schema whose glob is closest to an absolute path, and of equals the first.
    pub(super) fn schema_for(&self, path: &Path) -> Option<Result<Location, Failure>> {
        let path = paths::with_slashes(path);
        let matching = self.entries.iter().rev().filter_map(|(globs, url)| Some((globs.closeness(&path)?, url)));
        let (_, url) = matching.max_by_key(|(closeness, _)| *closeness)?;
        let refuse = |cause: String| Failure::Unavailable(self.location.clone(), cause);
        Some(match self.location.join(url) {
            Ok(schema) if schema.uri().starts_with("file:") && self.location.path().is_none() => {
                Err(refuse(format!("a remote catalogue cannot refer to a local file, as `{url}` does")))
            }
            joined => joined.map_err(|error| refuse(error.to_string())),
        })
    }
}
