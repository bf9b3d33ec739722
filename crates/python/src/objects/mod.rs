//! Between Python's objects and documents.

mod general;
pub(crate) mod in_place;
mod plain;

use std::cell::Cell;
use std::ops::Deref;

use plumbline::json::{Copier, Document, Number};
use plumbline::{JsonRef, JsonType, Limits};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyFloat, PyList, PyString};

/// What to do with infinity and NaN, which JSON lacks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum NotFinite {
    Refuse,
    Keep,
}

/// A copy of an object. Its buffers serve the thread's next copy.
pub(crate) struct Copied(Option<Document<'static>>);

thread_local! {
    static SPARE: Cell<Copier> = Cell::default();
}

/// Raises `NotJsonError`, or `UndecidedError` for an object that passes a limit.
#[inline]
pub(crate) fn copy(object: &Bound<'_, PyAny>, limits: &Limits, not_finite: NotFinite) -> PyResult<Copied> {
    let mut copier = SPARE.try_with(Cell::take).unwrap_or_default();
    if plain::copy(&mut copier, object, limits).is_none() {
        copier = general::copy(object, limits, not_finite)?;
    }
    let document = copier.finish().map_err(|error| crate::errors::of_failure(object.py(), &error.into()))?;
    Ok(Copied(Some(document)))
}

impl Deref for Copied {
    type Target = Document<'static>;

    #[inline]
    fn deref(&self) -> &Self::Target {
        self.0.as_ref().expect("only dropping takes it")
    }
}

impl Drop for Copied {
    #[inline]
    fn drop(&mut self) {
        /// The buffers of a larger copy are given back.
        const MOST_VALUES: usize = 1 << 16;
        if let Some(document) = self.0.take().filter(|document| document.root().extent() <= MOST_VALUES) {
            let _ = SPARE.try_with(|spare| spare.set(Copier::reusing(document)));
        }
    }
}

/// A value as `json.loads` would give it, but with a `Decimal` where a `float` would change the digits.
pub(crate) fn to_object<'py>(py: Python<'py>, root: JsonRef<'_>) -> PyResult<Bound<'py, PyAny>> {
    let object = shallow(py, root)?;
    let mut pending = vec![(root, object.clone())];
    while let Some((value, container)) = pending.pop() {
        for (name, child) in
            value.members().map(|(name, it)| (Some(name), it)).chain(value.items().map(|it| (None, it)))
        {
            let copy = shallow(py, child)?;
            match name {
                Some(name) => container.set_item(name, &copy)?,
                None => container.cast::<PyList>()?.append(&copy)?,
            }
            pending.extend(matches!(child.json_type(), JsonType::Array | JsonType::Object).then_some((child, copy)));
        }
    }
    Ok(object)
}

/// A scalar, or an empty container.
fn shallow<'py>(py: Python<'py>, value: JsonRef<'_>) -> PyResult<Bound<'py, PyAny>> {
    if let Some(number) = value.as_number() {
        let text = number.to_string();
        return match text.parse::<i64>() {
            Ok(integer) => Ok(integer.into_pyobject(py)?.into_any()),
            // `int` itself refuses a long text.
            Err(_) if text.bytes().all(|byte| matches!(byte, b'0'..=b'9' | b'-')) => {
                py.import("decimal")?.call_method1("Decimal", (text,))?.call_method0("__int__")
            }
            Err(_) if fits_float(number) => Ok(PyFloat::new(py, number.to_f64()).into_any()),
            Err(_) => py.import("decimal")?.call_method1("Decimal", (text,)),
        };
    }
    Ok(match (value.json_type(), value.as_str(), value.as_bool()) {
        (_, Some(text), _) => PyString::new(py, text).into_any(),
        (.., Some(truth)) => PyBool::new(py, truth).to_owned().into_any(),
        (JsonType::Array, ..) => PyList::empty(py).into_any(),
        (JsonType::Object, ..) => PyDict::new(py).into_any(),
        _ => py.None().into_bound(py),
    })
}

fn fits_float(number: Number<'_>) -> bool {
    !number.is_finite()
        || serde_json::Number::from_f64(number.to_f64()).is_some_and(|float| Number::from(&float) == number)
}
