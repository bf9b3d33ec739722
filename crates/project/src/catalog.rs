//! Catalogues in SchemaStore's format: `{"schemas": [{"fileMatch": ["*.yml"], "url": "…"}]}`.

use std::cmp::Reverse;
use std::path::Path;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use foldhash::HashMap;

use crate::globs::{self, Anchor, Globs};
use crate::{LoadError, Location, Project, paths};

/// Making the index costs about as much as trying every entry on a path. One file takes up to this many look-ups.
const LOOKUPS_WITHOUT_INDEX: usize = 3;

pub(crate) struct Catalog {
    location: Location,
    entries: Vec<(Globs, String)>,
    lookups: AtomicUsize,
    index: OnceLock<Index>,
}

/// Narrows thousands of globs down to the few that can match a path. `**/.github/workflows/*.yml` is filed under
/// `workflows`, and is tried only on paths that have that word.
#[derive(Default)]
struct Index {
    /// Positions of entries.
    by_word: HashMap<Box<[u8]>, Vec<usize>>,
    /// The entries that have a glob with no whole word, such as `*rc`.
    others: Vec<usize>,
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
        Ok(Self::new(loaded.location.clone(), entries.collect()))
    }

    fn new(location: Location, entries: Vec<(Globs, String)>) -> Self {
        Self { location, entries, lookups: AtomicUsize::new(0), index: OnceLock::new() }
    }

    /// The schema for an absolute path.
    pub(crate) fn schema_for(&self, path: &Path) -> Option<Result<Location, LoadError>> {
        let path = paths::with_slashes(path);
        let url =
            match self.index.get().is_none() && self.lookups.fetch_add(1, Ordering::Relaxed) < LOOKUPS_WITHOUT_INDEX {
                true => self.best_of(0..self.entries.len(), &path),
                false => self.best_of(self.index.get_or_init(|| Index::of(&self.entries)).candidates(&path), &path),
            }?;
        let refuse = |cause: String| LoadError::unavailable(&self.location, cause);
        Some(match self.location.join(url) {
            Ok(schema) if schema.uri().starts_with("file:") && self.location.path().is_none() => {
                Err(refuse(format!("a remote catalogue cannot refer to a local file, as `{url}` does")))
            }
            joined => joined.map_err(|error| refuse(error.to_string())),
        })
    }

    /// The URL of the best of these entries. The glob with the most plain characters wins, and of equal ones the first.
    fn best_of(&self, positions: impl Iterator<Item = usize>, path: &str) -> Option<&str> {
        let matching =
            positions.filter_map(|position| Some((self.entries[position].0.closeness(path)?, Reverse(position))));
        matching.max().map(|(_, Reverse(position))| &*self.entries[position].1)
    }
}

impl Index {
    fn of(entries: &[(Globs, String)]) -> Self {
        let mut index = Self::default();
        for (position, (globs, _)) in entries.iter().enumerate() {
            for word in globs.key_words() {
                let filed = match word {
                    Some(word) => index.by_word.entry(word.as_bytes().into()).or_default(),
                    None => &mut index.others,
                };
                if filed.last() != Some(&position) {
                    filed.push(position);
                }
            }
        }
        index
    }

    /// The positions of the entries that may match. One may come more than once.
    fn candidates(&self, path: &str) -> impl Iterator<Item = usize> {
        globs::words(path).filter_map(|word| self.by_word.get(word)).flatten().chain(&self.others).copied()
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::select;
    use proptest::test_runner::RngSeed;

    use super::*;
    use crate::Settings;

    /// Checks that the index chooses as trying every entry does, and tells whether an entry matched.
    #[track_caller]
    fn compare(catalog: &Catalog, path: &str) -> bool {
        let index = catalog.index.get_or_init(|| Index::of(&catalog.entries));
        let plain = catalog.best_of(0..catalog.entries.len(), path);
        assert_eq!(catalog.best_of(index.candidates(path), path), plain, "{path}");
        plain.is_some()
    }

    /// Pieces of globs, each with a text that it matches.
    const PIECES: &[(&str, &str)] = &[
        ("a", "a"),
        ("bc", "bc"),
        ("json", "json"),
        (".", "."),
        ("-", "-"),
        ("/", "/"),
        ("é", "é"),
        ("*", ""),
        ("*", "a.x"),
        ("?", "a"),
        ("**/", "a/"),
        ("/**", "/bc"),
        ("[a.]", "."),
        ("[a.]", "a"),
        ("{a,.bc}", "a"),
        ("\\a", "a"),
        ("!(a|x)", "bc"),
    ];

    proptest! {
        #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), ..ProptestConfig::default() })]

        #[test]
        fn the_index_changes_no_choice(entries in vec(vec(vec(select(PIECES), 1..6), 1..3), 1..12)) {
            let entry = |(position, list): (usize, &Vec<Vec<(&str, &str)>>)| {
                let mut globs = Globs::default();
                for pieces in list {
                    globs.add(&String::from_iter(pieces.iter().map(|(glob, _)| *glob)), Anchor::AnyFolder);
                }
                (globs, position.to_string())
            };
            let catalog = Catalog::new(Location::of_uri("urn:test"), entries.iter().enumerate().map(entry).collect());
            for pieces in entries.iter().flatten() {
                let name = String::from_iter(pieces.iter().map(|(_, text)| *text));
                for path in [format!("/{name}"), format!("/a/bc/{name}"), format!("/a{name}"), format!("/{name}a")] {
                    compare(&catalog, &path);
                }
            }
        }
    }

    #[test]
    #[ignore = "needs PLUMBLINE_CATALOG, the path of SchemaStore's catalog.json"]
    fn the_index_changes_no_choice_of_a_real_catalog() {
        let location = Location::of_path(Path::new(&std::env::var_os("PLUMBLINE_CATALOG").unwrap()));
        let project = Project::new(Settings::default());
        let (catalog, loaded) = (Catalog::load(&location, &project).unwrap(), project.load(&location).unwrap());
        let lists = loaded.document.root().get("schemas").unwrap().items().filter_map(|entry| entry.get("fileMatch"));
        let mut matched = 0;
        for glob in lists.flat_map(|list| list.items()).filter_map(|glob| glob.as_str()) {
            for (folders, name) in [("", ""), ("src/config/", "app.v2")] {
                let path = format!("/home/{}", glob.replace("**/", folders).replace('*', name));
                matched += usize::from(compare(&catalog, &path));
            }
        }
        assert!(matched > catalog.entries.len());
    }
}
