//! The schema graph, as `plumbline.jsonschema` needs it: verdicts, messages and references, node by node.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::sync::LazyLock;

use plumbline::graph::{Constraint, Schema};
use plumbline::json::Document;
use plumbline::{
    Dialect, Draft, Keyword, KeywordContext, Limit, Limits, Registry, Request, RetrieveError, Retriever, Role,
    SchemaError, ValidationError, Validator, Vocabulary,
};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyFloat, PyInt, PyList, PyString};

use crate::callbacks::Exceptions;
use crate::errors;
use crate::objects::{self, Copied, NotFinite};

/// A deeper object may be a cycle.
const DEEPEST: usize = 512;

/// The drafts as python-jsonschema reads them: from 2019-09 on, `dependencies` means nothing.
static DIALECTS: LazyLock<Vec<Dialect>> = LazyLock::new(|| {
    let read = |dialect: Dialect| match dialect.role_of("dependentSchemas") {
        Some(_) => {
            dialect.extend(dialect.uri()).vocabulary(Vocabulary::new("").keyword("dependencies", Retired)).build()
        }
        None => dialect,
    };
    Draft::ALL.iter().map(|draft| read(draft.dialect())).collect()
});

struct Retired;

impl Keyword for Retired {
    fn compile(&self, _: &mut KeywordContext<'_>) -> Result<(), SchemaError> {
        Ok(())
    }

    fn role(&self) -> Role {
        Role::NamedSubschemas
    }
}

/// One node of a graph. A fault in the schema shows only when a value reaches it.
#[pyclass(frozen, module = "plumbline._native")]
pub(crate) struct Subschema(Validator);

#[pymethods]
impl Subschema {
    /// Compiles a schema. Just the `formats` are tested, each by its subschema, or the draft's own if that is `None`.
    #[new]
    #[pyo3(signature = (schema, draft, formats, base_uri = None, resources = BTreeMap::new(), retrieve = None))]
    fn new(
        schema: &Bound<'_, PyAny>,
        draft: &str,
        formats: Option<BTreeMap<String, Py<Self>>>,
        base_uri: Option<String>,
        resources: BTreeMap<String, Bound<'_, PyAny>>,
        retrieve: Option<Py<PyAny>>,
    ) -> PyResult<Self> {
        let (exceptions, mut registry) = (Exceptions::default(), Registry::new());
        for (uri, resource) in &resources {
            registry.insert_document(uri, copy(resource)?.clone()).map_err(|error| errors::of_schema(&error))?;
        }
        let own = plumbline::Options::new(dialect_named(draft)?.clone());
        let mut options = (DIALECTS.iter().cloned().fold(own, plumbline::Options::dialect))
            .registry(registry)
            .check_schemas(false)
            .max_errors(u32::MAX as usize)
            .assert_content(false)
            .assert_formats(formats.as_ref().is_none_or(|formats| !formats.is_empty()));
        options = base_uri.into_iter().fold(options, plumbline::Options::base_uri);
        if let Some(formats) = formats.filter(|formats| !formats.is_empty()) {
            let known = BTreeSet::from_iter(DIALECTS.iter().flat_map(Dialect::formats));
            for name in known.into_iter().filter(|name| !formats.contains_key(*name)) {
                options = options.format(name, |_| true);
            }
            for (name, test) in formats {
                let test = test.get().0.clone();
                options = options.format(&name, move |text| test.is_valid(&text.into()));
            }
        }
        if let Some(function) = retrieve {
            options = options.retriever(InPython { function, exceptions: exceptions.clone() });
        }
        let document = copy(schema)?.clone();
        let graph = schema.py().detach(|| exceptions.catch(|| options.graph(document)))?;
        Ok(graph.map_err(|error| errors::of_schema(&error))?.root().into())
    }

    /// `None` if the value is not plain JSON, or reaches a fault in the schema. Any other lack of a verdict is raised.
    fn verdict(&self, value: &Bound<'_, PyAny>) -> PyResult<Option<bool>> {
        let Some(document) = copy_if_plain(value)? else { return Ok(None) };
        match self.0.decide_document(&document) {
            Ok(verdict) => Ok(Some(verdict)),
            Err(Limit::BrokenSchema(_)) => Ok(None),
            Err(limit) => Err(self.undecided(value.py(), limit)),
        }
    }

    /// A message for each mistake if `explained`, or else for each keyword that fails.
    #[pyo3(signature = (value, explained = false))]
    fn messages(&self, value: &Bound<'_, PyAny>, explained: bool) -> PyResult<Vec<String>> {
        let messages = |errors: &[plumbline::Error]| errors.iter().map(plumbline::Error::message).collect();
        match self.0.validate_document(&*copy(value)?) {
            Ok(()) => Ok(Vec::new()),
            Err(ValidationError::Invalid(invalid)) if explained => Ok(messages(invalid.errors())),
            Err(ValidationError::Invalid(invalid)) => Ok(messages(&invalid.tree())),
            Err(ValidationError::Undecided(limit)) => Err(self.undecided(value.py(), limit)),
            Err(other) => Err(errors::of_failure(value.py(), &other)),
        }
    }

    /// The JSON Pointers to the members or items that one of its keywords applies a subschema to.
    fn applied_to(&self, keyword: &str, value: &Bound<'_, PyAny>) -> PyResult<BTreeSet<String>> {
        let evaluation = self.0.evaluate(&*copy(value)?).map_err(|limit| self.undecided(value.py(), limit))?;
        let mut pointers = BTreeSet::new();
        for unit in evaluation.root().children().filter(|unit| unit.keyword() == Some(keyword)) {
            pointers.extend(unit.children().map(|child| child.instance_location().to_owned()));
            pointers.extend(unit.errors().iter().map(|error| error.instance_location().to_owned()));
        }
        Ok(pointers)
    }

    /// The subschemas that are written inside it and that it applies, each with the JSON Pointer from it.
    fn children(&self) -> Vec<(String, Self)> {
        let (own, prefix) = (self.0.schema(), self.0.schema().pointer() + "/");
        let nearby = own.edges().filter(|(_, child)| child.full_document_uri() == own.full_document_uri());
        let inside = |child: Schema<'_>| Some((format!("/{}", child.pointer().strip_prefix(&prefix)?), child.into()));
        nearby.filter_map(|(_, child)| inside(child)).collect()
    }

    /// Where one of its references leads, in the dynamic scope that it is in.
    fn target(&self, keyword: &str) -> Option<Self> {
        self.0.schema().keyed_constraints().find_map(|(key, constraint)| match constraint {
            Constraint::Reference(target) if key?.as_str() == Some(keyword) => Some(target.into()),
            _ => None,
        })
    }

    /// Whether it, or any subschema that it leads to, has one of the keywords or names one of the formats.
    fn reaches(&self, keywords: HashSet<String>, formats: HashSet<String>) -> bool {
        let (mut pending, mut seen) = (vec![self.0.schema()], HashSet::new());
        while let Some(schema) = pending.pop() {
            let format = schema.value().get("format").and_then(|name| name.as_str());
            if format.is_some_and(|name| formats.contains(name))
                || schema.value().entries().any(|(name, _)| keywords.contains(name))
            {
                return true;
            }
            let next = schema.edges().map(|(_, next)| next);
            pending.extend(next.filter(|next| seen.insert(*next)));
        }
        false
    }

    /// Its keywords that its draft has, and that its meta-schema's `$vocabulary` leaves out.
    fn switched_off(&self) -> PyResult<HashSet<&str>> {
        let (own, draft) = (self.0.dialect(), dialect_named(self.draft())?);
        let names = self.0.schema().value().entries().map(|(name, _)| name);
        Ok(names.filter(|name| own.role_of(name).is_none() && draft.role_of(name).is_some()).collect())
    }

    /// The names of its draft's formats.
    fn formats(&self) -> Vec<&str> {
        self.0.dialect().formats().collect()
    }

    /// The first fault in its graph.
    fn fault(&self) -> Option<String> {
        self.0.schema().graph().errors().first().map(ToString::to_string)
    }

    /// A copy of its JSON.
    fn value<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        objects::to_object(py, self.0.schema().value().into())
    }

    #[getter]
    fn draft(&self) -> &str {
        self.0.dialect().name()
    }

    #[getter]
    fn base_uri(&self) -> &str {
        self.0.schema().full_base_uri()
    }

    #[getter]
    fn document_uri(&self) -> &str {
        self.0.schema().full_document_uri()
    }

    #[getter]
    fn pointer(&self) -> String {
        self.0.schema().pointer()
    }
}

impl Subschema {
    fn undecided(&self, py: Python<'_>, limit: Limit) -> PyErr {
        match (&limit, self.0.schema().graph().errors().first()) {
            (Limit::BrokenSchema(_), Some(fault)) => errors::of_schema(fault),
            _ => errors::of_failure(py, &limit.into()),
        }
    }
}

impl From<Schema<'_>> for Subschema {
    fn from(schema: Schema<'_>) -> Self {
        Self(schema.validator())
    }
}

/// The JSON text of a plain object, which tells whether a schema has been compiled before.
#[pyfunction]
pub(crate) fn plain_text(object: &Bound<'_, PyAny>) -> PyResult<Option<String>> {
    Ok(copy_if_plain(object)?.map(|document| document.root().to_string()))
}

/// A reference made absolute and normalised, or `None` if it is no URI.
#[pyfunction]
pub(crate) fn resolve_uri(base: &str, reference: &str) -> Option<String> {
    let (document, fragment) = plumbline::uri::split_fragment(reference);
    let uri = plumbline::uri::resolve(base, document)?;
    Some(if fragment.is_empty() { uri } else { format!("{uri}#{fragment}") })
}

fn dialect_named(name: &str) -> PyResult<&'static Dialect> {
    let found = DIALECTS.iter().find(|dialect| dialect.name() == name);
    found.ok_or_else(|| PyValueError::new_err(format!("unknown draft `{name}`")))
}

fn copy(object: &Bound<'_, PyAny>) -> PyResult<Copied> {
    objects::copy(object, &Limits::default(), NotFinite::Keep)
}

fn copy_if_plain(object: &Bound<'_, PyAny>) -> PyResult<Option<Copied>> {
    match is_plain(object, DEEPEST).then(|| copy(object)).transpose() {
        Err(error) if error.is_instance_of::<errors::NotJsonError>(object.py()) => Ok(None),
        result => result,
    }
}

/// Whether python-jsonschema takes an object for the same JSON as we do. To it, a tuple is no array.
fn is_plain(object: &Bound<'_, PyAny>, depth_left: usize) -> bool {
    if object.is_exact_instance_of::<PyString>() {
        true
    } else if let Ok(dict) = object.cast::<PyDict>() {
        depth_left > 0
            && dict.iter().all(|(key, value)| key.is_instance_of::<PyString>() && is_plain(&value, depth_left - 1))
    } else if let Ok(list) = object.cast::<PyList>() {
        depth_left > 0 && list.iter().all(|item| is_plain(&item, depth_left - 1))
    } else {
        object.is_instance_of::<PyInt>()
            || object.is_none()
            || object.is_instance_of::<PyString>()
            || object.cast::<PyFloat>().is_ok_and(|float| float.value().is_finite())
    }
}

struct InPython {
    function: Py<PyAny>,
    exceptions: Exceptions,
}

impl Retriever for InPython {
    fn retrieve(&self, request: Request<'_>) -> Result<Document<'static>, RetrieveError> {
        let document = self.exceptions.call(|py| {
            let schema = self.function.bind(py).call1((request.uri,))?;
            (!schema.is_none()).then(|| Ok(copy(&schema)?.clone())).transpose()
        });
        document.flatten().ok_or_else(|| "the registry does not have it".into())
    }
}
