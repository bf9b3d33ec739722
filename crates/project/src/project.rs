//! Loads schemas, in any syntax, from files, mapped folders, the cache or the network.

mod arguments;
pub(crate) mod limits;
mod location;
mod mapping;
mod references;
mod remote;
mod store;

use std::fmt;
use std::sync::Arc;

use anyhow::Result;
use plumbline::{Options, SchemaError, SchemaErrorKind, Validator};
use plumbline_report::{Diagnostic, Reporter, Source, Subject};

pub(crate) use self::arguments::{Arguments, one_of};
pub(crate) use self::location::{Location, draft_at};
use self::references::References;
pub(crate) use self::store::Loaded;
use self::store::Store;
use crate::memo::Memo;

/// Why there is no schema to use.
#[derive(Clone, Debug)]
pub(crate) enum Failure {
    /// Its text was read, and is at fault.
    Bad(SchemaError),
    /// It cannot be had, for this reason.
    Unavailable(Location, String),
}

/// The schemas of one run. Each is read once and compiled once, whichever threads ask.
pub(crate) struct Schemas {
    store: Arc<Store>,
    options: Options,
    validators: Memo<Location, Result<Validator, Failure>>,
}

impl Schemas {
    /// `options` start from [`Arguments::options`]. `named` are the locations that were typed on the
    /// command line, whose origin gets each `--header` that names none.
    pub(crate) fn new(arguments: &Arguments, options: Options, named: &[Location]) -> Result<Self> {
        Ok(Self { store: Arc::new(Store::new(arguments, named)?), options, validators: Memo::new() })
    }

    /// The document that a location is in.
    pub(crate) fn load(&self, location: &Location) -> Result<Arc<Loaded>, Failure> {
        self.store.load(location)
    }

    /// Options with a document's base URI, and a retriever for what it refers to.
    pub(crate) fn options_for(&self, loaded: &Arc<Loaded>) -> Options {
        self.options_for_all(std::slice::from_ref(loaded)).base_uri(loaded.location.uri())
    }

    /// Options with a retriever for what any of the documents refers to.
    pub(crate) fn options_for_all(&self, loaded: &[Arc<Loaded>]) -> Options {
        self.options.clone().retriever(References::new(&self.store, loaded))
    }

    pub(crate) fn validator(&self, location: &Location) -> Result<Validator, Failure> {
        self.validators.get(location, || {
            let loaded = self.load(location)?;
            let options = self.options_for(&loaded).subschema(format!("#{}", location.fragment()));
            options.compile_document(loaded.document.clone()).map_err(Failure::Bad)
        })
    }
}

impl Failure {
    /// The document that is at fault, which may be one that the schema refers to.
    pub(crate) fn location(&self) -> Location {
        match self {
            Self::Bad(error) => Location::of_uri(error.document_uri()),
            Self::Unavailable(location, _) => location.clone(),
        }
    }

    /// Whether its text breaks its syntax. One that only passes a limit does not.
    pub(crate) fn is_malformed(&self) -> bool {
        let Self::Bad(error) = self else { return false };
        matches!(error.kind(), SchemaErrorKind::Malformed(cause) if !cause.is_limit())
    }

    /// The failure as text for a terminal, with an excerpt if it has one.
    pub(crate) fn diagnose(&self, reporter: &Reporter) -> String {
        let file = self.location().to_string();
        let (source, diagnostics) = match self {
            Self::Bad(error) => (Source::Text(error.source_text().as_bytes()), Diagnostic::of_schema(error)),
            Self::Unavailable(..) => (Source::Absent, vec![Diagnostic::error(self.to_string()).rule("schema")]),
        };
        reporter.diagnose(Subject::new(&file).source(source), &diagnostics)
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Bad(error) => error.fmt(out),
            Self::Unavailable(location, cause) => write!(out, "cannot load {location}: {cause}"),
        }
    }
}

impl std::error::Error for Failure {}
