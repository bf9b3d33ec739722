//! Turns a location into a document.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, bail, ensure};
use flate2::read::MultiGzDecoder;
use plumbline::SchemaError;
use plumbline::json::Document;
use plumbline_input::{Syntax, decode};

use super::mapping::Mapping;
use super::remote::Remote;
use super::{Arguments, Failure, Location, draft_at};
use crate::memo::Memo;

/// A document, and where it was in the end: a server may have redirected.
pub(crate) struct Loaded {
    pub(crate) location: Location,
    pub(crate) document: Document<'static>,
    pub(crate) syntax: Syntax,
}

pub(super) struct Store {
    mappings: Vec<Mapping>,
    remote: Remote,
    /// Stands for standard input, if `-` was typed. No file can have that read by naming it.
    piped: Option<Location>,
    reading: plumbline_input::Options,
    max_bytes: usize,
    loaded: Memo<Location, Result<Arc<Loaded>, Failure>>,
}

impl Store {
    pub(super) fn new(arguments: &Arguments, named: &[Location]) -> Result<Self> {
        let dash = Location::of_path(Path::new("-"));
        Ok(Self {
            piped: named.iter().any(|location| location.uri() == dash.uri()).then_some(dash),
            mappings: arguments.map.clone(),
            remote: Remote::new(arguments, named)?,
            reading: arguments.reading(),
            max_bytes: arguments.limits().schema_bytes,
            loaded: Memo::new(),
        })
    }

    pub(super) fn load(&self, location: &Location) -> Result<Arc<Loaded>, Failure> {
        let location = Location::of_uri(location.uri());
        self.loaded.get(&location, || {
            self.find(&location).map(Arc::new).map_err(|error| match error.downcast() {
                Ok(malformed) => Failure::Bad(malformed),
                Err(other) => Failure::Unavailable(location.clone(), format!("{other:#}")),
            })
        })
    }

    /// The longest prefix wins, and of equal ones the last.
    pub(super) fn mapping_for(&self, location: &Location) -> Option<&Mapping> {
        self.mappings.iter().filter(|mapping| mapping.covers(location.uri())).max_by_key(|mapping| mapping.prefix.len())
    }

    fn find(&self, location: &Location) -> Result<Loaded> {
        if let Some(draft) = draft_at(location.uri()) {
            let options = plumbline::options();
            let mut resolver = options.resolver();
            let meta_schema = resolver.resolve(draft.uri(), "")?;
            let document = meta_schema.node.document().clone().into_owned();
            return Ok(Loaded { location: Location::of_uri(meta_schema.document_uri), document, syntax: Syntax::Json });
        }
        if let Some(mapping) = self.mapping_for(location) {
            let path = mapping.file_for(location)?;
            let bytes = self.read_file(&path).with_context(|| format!("it is mapped to {}", path.display()))?;
            return self.parse(location, &path, &bytes);
        }
        if let Some(path) = location.path() {
            let is_piped = self.piped.as_ref() == Some(location) && !path.exists();
            let bytes = if is_piped { read_within(io::stdin(), self.max_bytes) } else { self.read_file(&path) }?;
            return self.parse(location, &path, &bytes);
        }
        if location.origin().is_none() {
            bail!("only file, http and https URLs can be read; --map can name a folder for others");
        }
        self.remote.get(location, |found_at, bytes| self.parse(found_at, Path::new(found_at.name()), bytes))
    }

    fn read_file(&self, path: &Path) -> Result<Vec<u8>> {
        if path.is_dir() {
            bail!("it is a folder; name a file in it instead");
        }
        let file = File::open(path)?;
        match path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz")) {
            true => read_within(MultiGzDecoder::new(file), self.max_bytes),
            false => read_within(file, self.max_bytes),
        }
    }

    fn parse(&self, location: &Location, name: &Path, bytes: &[u8]) -> Result<Loaded> {
        let text = decode(bytes).map_err(|error| SchemaError::malformed(location.uri(), bytes, error))?;
        // With no name to go by, a web page gets JSON's plain complaint, and is not read as a string.
        let looks_like_json = text.trim_start().starts_with(['{', '[', '<']);
        let syntax = Syntax::from_path(name).unwrap_or(if looks_like_json { Syntax::Json } else { Syntax::Yaml });
        match syntax.parse(&text, self.reading) {
            Ok(document) => Ok(Loaded { location: location.clone(), document: document.into_owned(), syntax }),
            Err(error) => Err(SchemaError::malformed(location.uri(), text.as_bytes(), error).into()),
        }
    }
}

pub(super) fn read_within(reader: impl Read, max_bytes: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(16 << 10);
    reader.take((max_bytes as u64).saturating_add(1)).read_to_end(&mut bytes)?;
    ensure!(bytes.len() <= max_bytes, "it is larger than the limit of {max_bytes} bytes (--limit schema-bytes=N)");
    Ok(bytes)
}
