//! Raises the exceptions of `plumbline/_errors.py`.

use plumbline::json::Position;
use plumbline::{Limit, Segment, ValidationError as Failure};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyTuple, PyType};
use pyo3::{IntoPyObjectExt, import_exception};

import_exception!(plumbline._errors, MalformedError);
import_exception!(plumbline._errors, NotJsonError);
import_exception!(plumbline._errors, SchemaError);
import_exception!(plumbline._errors, UndecidedError);
import_exception!(plumbline._errors, ValidationError);

/// A failure, and where its document is in a file.
pub(crate) struct Located {
    pub(crate) failure: Failure,
    pub(crate) document: u64,
    /// `None` if the document has no text.
    pub(crate) origin: Option<Position>,
}

/// The exception for an object, which has no lines.
pub(crate) fn of_failure(py: Python<'_>, failure: &Failure) -> PyErr {
    raise(py, [(failure, 0, None)], false)
}

pub(crate) fn of_text(py: Python<'_>, failure: &Failure) -> PyErr {
    raise(py, [(failure, 0, Some(Position::START))], false)
}

pub(crate) fn of_file(py: Python<'_>, failures: &[Located], is_truncated: bool) -> PyErr {
    raise(py, failures.iter().map(|it| (&it.failure, it.document, it.origin)), is_truncated)
}

pub(crate) fn of_schema(error: &plumbline::SchemaError) -> PyErr {
    let (uri, start) = (plumbline::uri::without_credentials(error.document_uri()), error.place().map(|it| it.start));
    let (line, column) = start.map(|start| (start.line, start.column)).unzip();
    SchemaError::new_err((error.to_string(), uri.into_owned(), error.pointer().to_owned(), line, column))
}

/// As with the command's exit status, no verdict on one document outweighs the faults of others.
fn raise<'a>(
    py: Python<'_>,
    failures: impl IntoIterator<Item = (&'a Failure, u64, Option<Position>)>,
    mut is_truncated: bool,
) -> PyErr {
    let (mut errors, mut is_undecided, mut is_malformed) = (Vec::new(), false, false);
    for (failure, document, origin) in failures {
        let record = Record { py, document, origin };
        match failure {
            Failure::Invalid(invalid) => {
                is_truncated |= invalid.is_truncated();
                errors.extend(invalid.errors().iter().map(|error| record.of_keyword(error)));
            }
            Failure::Malformed(error) => {
                is_malformed = true;
                errors.push(record.of_document("syntax", error.message(), Some(error.position())));
            }
            Failure::Undecided(Limit::Text(error)) => {
                is_undecided = true;
                errors.push(record.of_document(
                    "limit",
                    format!("no verdict: {}", error.message()),
                    Some(error.position()),
                ));
            }
            other => {
                is_undecided = true;
                errors.push(record.of_document("limit", other.to_string(), None));
            }
        }
    }
    match errors.into_iter().collect::<PyResult<Vec<_>>>() {
        Ok(errors) if is_undecided => UndecidedError::new_err((errors, is_truncated)),
        Ok(errors) if is_malformed => MalformedError::new_err((errors, is_truncated)),
        Ok(errors) => ValidationError::new_err((errors, is_truncated)),
        Err(other) => other,
    }
}

/// Makes each `plumbline.Error` of one document.
struct Record<'py> {
    py: Python<'py>,
    document: u64,
    origin: Option<Position>,
}

impl Record<'_> {
    fn of_keyword(&self, error: &plumbline::Error) -> PyResult<Py<PyAny>> {
        let step = |segment| match segment {
            Segment::Member(name) => name.into_py_any(self.py),
            Segment::Item(index) => index.into_py_any(self.py),
        };
        let path = error.instance_path().into_iter().map(step).collect::<PyResult<Vec<_>>>()?;
        let (line, column) = self.line_and_column(error.place().map(|place| place.start));
        let (path, help) = (PyTuple::new(self.py, path)?, PyTuple::new(self.py, error.hints())?);
        let locations = (error.instance_location(), error.keyword_location(), error.absolute_keyword_location());
        let fields = (
            error.keyword(),
            error.message(),
            line,
            column,
            self.document,
            path,
            help,
            locations.0,
            locations.1,
            locations.2,
        );
        self.class()?.call1(fields).map(Bound::unbind)
    }

    fn of_document(&self, keyword: &str, message: String, start: Option<Position>) -> PyResult<Py<PyAny>> {
        let (line, column) = self.line_and_column(start);
        self.class()?.call1((keyword, message, line, column, self.document)).map(Bound::unbind)
    }

    fn line_and_column(&self, start: Option<Position>) -> (Option<u64>, Option<u64>) {
        start.zip(self.origin).map(|(start, origin)| start.within(origin)).map(|at| (at.line, at.column)).unzip()
    }

    fn class(&self) -> PyResult<&Bound<'_, PyType>> {
        static ERROR: PyOnceLock<Py<PyType>> = PyOnceLock::new();
        ERROR.import(self.py, "plumbline._errors", "Error")
    }
}
