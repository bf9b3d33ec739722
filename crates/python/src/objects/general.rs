//! Copies any object that stands for JSON, and says where one does not.

use std::collections::HashSet;
use std::vec;

use plumbline::Limits;
use plumbline::json::{Copier, Open, Position, Shape, SyntaxError, SyntaxErrorKind};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBool, PyFloat, PyInt, PyList, PyMapping, PyString, PyTuple, PyType};

use super::NotFinite;
use crate::errors;

type Object<'py> = Bound<'py, PyAny>;

pub(super) fn copy(root: &Object<'_>, limits: &Limits, not_finite: NotFinite) -> PyResult<Copier> {
    let (copier, levels, enclosing) = Default::default();
    let mut pass = Pass { py: root.py(), limits, not_finite, copier, levels, enclosing };
    pass.value(root.clone())?;
    while let Some(level) = pass.levels.last_mut() {
        match level.children.next() {
            Some((step, child)) => {
                level.step = Some(step.clone());
                pass.child(&step, child)?;
            }
            None => pass.close(),
        }
    }
    Ok(pass.copier)
}

struct Pass<'a, 'py> {
    py: Python<'py>,
    limits: &'a Limits,
    not_finite: NotFinite,
    copier: Copier,
    levels: Vec<Level<'py>>,
    /// The addresses of the levels' containers.
    enclosing: HashSet<usize>,
}

/// A container that is being copied. Its children are listed first, as copying one may run code that changes it.
struct Level<'py> {
    container: Object<'py>,
    open: Open,
    /// Each with its key or index.
    children: vec::IntoIter<(Object<'py>, Object<'py>)>,
    /// That of the child that is being copied.
    step: Option<Object<'py>>,
    /// `None` for an array. Subclasses of `str` can be different keys with one text.
    keys: Option<HashSet<String>>,
}

impl<'py> Pass<'_, 'py> {
    fn child(&mut self, step: &Object<'py>, child: Object<'py>) -> PyResult<()> {
        if self.levels.last().is_some_and(|level| level.keys.is_some()) {
            let key = self.without_enum(step.clone())?;
            let key = key
                .cast::<PyString>()
                .map_err(|_| self.not_json(format!("a key must be a string, not {}", class_of(step))))?;
            let key = self.text_of(key)?;
            self.copier.string(key);
            if !self
                .levels
                .last_mut()
                .and_then(|level| level.keys.as_mut())
                .is_some_and(|keys| keys.insert(key.to_owned()))
            {
                return Err(self.not_json("two keys have this text"));
            }
        }
        self.value(child)
    }

    fn value(&mut self, object: Object<'py>) -> PyResult<()> {
        static DECIMAL: PyOnceLock<Py<PyType>> = PyOnceLock::new();
        let (object, decimal) = (self.without_enum(object)?, DECIMAL.import(self.py, "decimal", "Decimal")?);
        if object.is_none() {
            self.copier.null();
        } else if let Ok(truth) = object.cast::<PyBool>() {
            self.copier.boolean(truth.is_true());
        } else if let Ok(text) = object.cast::<PyString>() {
            let text = self.text_of(text)?;
            self.copier.string(text);
        } else if let Ok(float) = object.cast::<PyFloat>() {
            self.float(float.value())?;
        } else if object.is_instance_of::<PyInt>() || object.is_instance(decimal)? {
            // A subclass may print otherwise, and `str` refuses a huge `int`.
            self.decimal(decimal.call1((&object,))?.str()?.to_str()?)?;
        } else if object.is_instance_of::<PyList>() || object.is_instance_of::<PyTuple>() {
            let item = |(index, item): (usize, PyResult<_>)| Ok((index.into_pyobject(self.py)?.into_any(), item?));
            let items = object.try_iter()?.enumerate().map(item).collect::<PyResult<_>>()?;
            self.open(object, Shape::Array, items)?;
        } else if let Ok(mapping) = object.cast::<PyMapping>() {
            let members = mapping.items()?.extract()?;
            self.open(object, Shape::Object, members)?;
        } else {
            return Err(self.not_json(format!("JSON has no value like {}", class_of(&object))));
        }
        match self.copier.size() > self.limits.held_bytes {
            true => Err(self.past_limit(SyntaxErrorKind::too_large_to_hold(self.limits.held_bytes))),
            false => Ok(()),
        }
    }

    fn without_enum(&self, object: Object<'py>) -> PyResult<Object<'py>> {
        static ENUM: PyOnceLock<Py<PyType>> = PyOnceLock::new();
        if object.is_instance(ENUM.import(self.py, "enum", "Enum")?)? { object.getattr("value") } else { Ok(object) }
    }

    fn text_of<'t>(&self, text: &'t Bound<'py, PyString>) -> PyResult<&'t str> {
        text.to_str().map_err(|_| self.not_json("the string has half of a surrogate pair, which is no character"))
    }

    fn float(&mut self, float: f64) -> PyResult<()> {
        if !float.is_finite() && self.not_finite == NotFinite::Refuse {
            return Err(self.not_json(format!("JSON has no number like {}", float.to_string().to_lowercase())));
        }
        self.copier.float(float);
        Ok(())
    }

    /// `Decimal` prints a finite number as JSON would.
    fn decimal(&mut self, text: &str) -> PyResult<()> {
        match text {
            "Infinity" => self.float(f64::INFINITY),
            "-Infinity" => self.float(f64::NEG_INFINITY),
            _ if text.contains("NaN") => self.float(f64::NAN),
            _ => self.copier.number(text).map_err(|kind| self.past_limit(kind)),
        }
    }

    fn open(
        &mut self,
        container: Object<'py>,
        shape: Shape,
        children: Vec<(Object<'py>, Object<'py>)>,
    ) -> PyResult<()> {
        if !self.enclosing.insert(container.as_ptr().addr()) {
            return Err(self.not_json(format!("{} contains itself", class_of(&container))));
        }
        if self.levels.len() >= self.limits.nesting {
            return Err(self.past_limit(SyntaxErrorKind::too_deep(self.limits.nesting)));
        }
        let (open, keys) = (self.copier.open(shape, children.len()), (shape == Shape::Object).then(HashSet::new));
        self.levels.push(Level { container, open, children: children.into_iter(), step: None, keys });
        Ok(())
    }

    fn close(&mut self) {
        if let Some(Level { container, open, .. }) = self.levels.pop() {
            self.enclosing.remove(&container.as_ptr().addr());
            self.copier.close(open);
        }
    }

    fn not_json(&self, problem: impl Into<String>) -> PyErr {
        errors::NotJsonError::new_err((
            problem.into(),
            Vec::from_iter(self.levels.iter().filter_map(|it| Some(it.step.clone()?.unbind()))),
        ))
    }

    fn past_limit(&self, kind: SyntaxErrorKind) -> PyErr {
        errors::of_failure(self.py, &SyntaxError::new(kind, Position::START).into())
    }
}

fn class_of(object: &Object<'_>) -> String {
    object.get_type().name().map_or_else(|_| "this object".to_owned(), |name| format!("this `{name}`"))
}
