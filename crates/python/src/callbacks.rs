//! Formats, keywords and retrievers that are written in Python.
//!
//! The validator knows nothing of exceptions. So the first one is set aside, the rest of the run calls no more
//! Python, and the caller gets the exception in place of the result.

use std::cell::RefCell;
use std::sync::{Arc, Mutex, PoisonError};

use plumbline::JsonRef;
use plumbline::json::Node;
use pyo3::exceptions::{PyRecursionError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyString};

use crate::objects::to_object;

/// Python's own limit on recursion does not count our frames, which are large.
const MOST_NESTED_RUNS: usize = 32;

thread_local! {
    /// For each run that this thread is in, the innermost last: its exception.
    static RUNS: RefCell<Vec<Option<PyErr>>> = const { RefCell::new(Vec::new()) };
}

/// Shared by the callbacks of one validator.
#[derive(Clone, Default)]
pub(crate) struct Exceptions {
    /// A very deep document is validated on a thread of its own, whose exception waits here.
    stray: Arc<Mutex<Option<PyErr>>>,
}

impl Exceptions {
    /// Runs a task that may call back. The thread must not hold the GIL, as the task may wait for another that needs it.
    pub(crate) fn catch<T>(&self, task: impl FnOnce() -> T) -> PyResult<T> {
        if RUNS.with_borrow(Vec::len) >= MOST_NESTED_RUNS {
            return Err(PyRecursionError::new_err("formats or keywords that validate are nested too deep"));
        }
        RUNS.with_borrow_mut(|runs| runs.push(None));
        let result = task();
        let own = RUNS.with_borrow_mut(Vec::pop).flatten();
        own.or_else(|| self.stray.lock().unwrap_or_else(PoisonError::into_inner).take()).map_or(Ok(result), Err)
    }

    /// `None` if this or an earlier callback of the run has raised an exception.
    pub(crate) fn call<T>(&self, callback: impl FnOnce(Python<'_>) -> PyResult<T>) -> Option<T> {
        if RUNS.with_borrow(|runs| runs.last().is_some_and(Option::is_some)) {
            return None;
        }
        let set_aside = |exception| {
            RUNS.with_borrow_mut(|runs| match runs.last_mut() {
                Some(own) => *own = Some(exception),
                None => _ = self.stray.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert(exception),
            });
        };
        Python::attach(callback).map_err(set_aside).ok()
    }

    pub(crate) fn format(&self, function: Py<PyAny>) -> impl Fn(&str) -> bool + Send + Sync + use<> {
        let exceptions = self.clone();
        move |text| exceptions.call(|py| function.bind(py).call1((text,))?.is_truthy()).unwrap_or(false)
    }
}

/// A keyword whose function takes the keyword's value and the value to test.
pub(crate) struct Keyword {
    pub(crate) name: Arc<str>,
    pub(crate) function: Arc<Py<PyAny>>,
    pub(crate) exceptions: Exceptions,
}

impl plumbline::Keyword for Keyword {
    fn compile(&self, context: &mut plumbline::KeywordContext<'_>) -> Result<(), plumbline::SchemaError> {
        let as_object = |node: Node<'_>| self.exceptions.call(|py| to_object(py, node.into()).map(Bound::unbind));
        let operand = as_object(context.value()).ok_or_else(|| context.error("it cannot be given to Python"))?;
        let (name, function, exceptions) =
            (Arc::clone(&self.name), Arc::clone(&self.function), self.exceptions.clone());
        context.assert(move |context: &mut plumbline::AssertionContext<'_>| {
            let instance = context.instance();
            match exceptions.call(|py| complaint(function.bind(py), &name, operand.bind(py), instance)) {
                Some(None) => {}
                complaint => context.fail(complaint.flatten().unwrap_or_default()),
            }
        });
        Ok(())
    }
}

/// The function returns `None` or `True` to pass, and a message or `False` to fail.
fn complaint(
    function: &Bound<'_, PyAny>,
    name: &str,
    operand: &Bound<'_, PyAny>,
    instance: JsonRef<'_>,
) -> PyResult<Option<String>> {
    let answer = function.call1((operand, to_object(function.py(), instance)?))?;
    match (answer.cast::<PyString>(), answer.cast::<PyBool>()) {
        (Ok(message), _) => Ok(Some(message.to_string())),
        (_, Ok(passes)) => Ok((!passes.is_true()).then(|| format!("the value does not satisfy `{name}`"))),
        _ if answer.is_none() => Ok(None),
        // A generator of errors, say, would otherwise pass for true.
        _ => {
            let class = answer.get_type().name()?;
            Err(PyTypeError::new_err(format!("the keyword `{name}` must return None, a bool or a str, not {class}")))
        }
    }
}
