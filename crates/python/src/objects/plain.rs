//! Copies what `json.loads` makes, quickly. It gives up on anything else, which is then copied by [`super::general`].

#![expect(unsafe_code, reason = "borrowing from Python's containers saves two calls for each value")]

use std::{ptr, slice, str};

use plumbline::Limits;
use plumbline::json::{Copier, Shape};
use pyo3::ffi::{self, PyObject};
use pyo3::prelude::*;

/// A deeper object may be a cycle, and could use up the stack.
const DEEPEST: usize = 128;

#[inline]
pub(super) fn copy(copier: &mut Copier, object: &Bound<'_, PyAny>, limits: &Limits) -> Option<()> {
    let mut pass = Pass { copier, most_bytes: limits.held_bytes };
    // SAFETY: a `Bound` is a live object, and proves that this thread holds the GIL.
    unsafe { pass.value(object.as_ptr(), limits.nesting.min(DEEPEST)) }
}

struct Pass<'a> {
    copier: &'a mut Copier,
    most_bytes: usize,
}

/// Each method needs the GIL and a live object. None runs Python code before it gives up, so no container changes,
/// and the children that it lends stay alive.
impl Pass<'_> {
    #[inline(always)]
    unsafe fn value(&mut self, object: *mut PyObject, depth_left: usize) -> Option<()> {
        // SAFETY: as for the `impl`. Each call gets an object of exactly the type that it is for.
        unsafe {
            let class = ffi::Py_TYPE(object);
            if class == &raw mut ffi::PyUnicode_Type {
                self.string(object)
            } else if class == &raw mut ffi::PyDict_Type {
                self.dict(object, depth_left.checked_sub(1)?)
            } else if class == &raw mut ffi::PyList_Type {
                self.list(object, depth_left.checked_sub(1)?)
            } else if class == &raw mut ffi::PyBool_Type {
                self.copier.boolean(object == ffi::Py_True());
                Some(())
            } else if class == &raw mut ffi::PyLong_Type {
                let mut overflow = 0;
                let integer = ffi::PyLong_AsLongLongAndOverflow(object, &mut overflow);
                (overflow == 0).then(|| self.copier.integer(integer))
            } else if class == &raw mut ffi::PyFloat_Type {
                let float = ffi::PyFloat_AsDouble(object);
                float.is_finite().then(|| self.copier.float(float))
            } else {
                (object == ffi::Py_None()).then(|| self.copier.null())
            }
        }
    }

    #[inline(always)]
    unsafe fn string(&mut self, object: *mut PyObject) -> Option<()> {
        let mut len = 0;
        // SAFETY: as for the `impl`. Python gives valid UTF-8 of this length, which lives as long as the string.
        unsafe {
            let bytes = ffi::PyUnicode_AsUTF8AndSize(object, &mut len);
            if bytes.is_null() {
                ffi::PyErr_Clear();
                return None;
            }
            self.copier.string(str::from_utf8_unchecked(slice::from_raw_parts(bytes.cast(), len as usize)));
        }
        (self.copier.size() <= self.most_bytes).then_some(())
    }

    unsafe fn dict(&mut self, object: *mut PyObject, depth_left: usize) -> Option<()> {
        let (mut position, mut key, mut value) = (0, ptr::null_mut(), ptr::null_mut());
        // SAFETY: as for the `impl`. The dict has `len` entries, so each step finds one.
        unsafe {
            let len = ffi::PyDict_Size(object) as usize;
            let open = self.copier.open(Shape::Object, len);
            for _ in 0..len {
                ffi::PyDict_Next(object, &mut position, &mut key, &mut value);
                if ffi::Py_TYPE(key) != &raw mut ffi::PyUnicode_Type {
                    return None;
                }
                self.string(key)?;
                self.value(value, depth_left)?;
            }
            self.copier.close(open);
        }
        Some(())
    }

    unsafe fn list(&mut self, object: *mut PyObject, depth_left: usize) -> Option<()> {
        // SAFETY: as for the `impl`. Each index is less than the list's length.
        unsafe {
            let len = ffi::PyList_Size(object);
            let open = self.copier.open(Shape::Array, len as usize);
            for index in 0..len {
                self.value(ffi::PyList_GetItem(object, index), depth_left)?;
            }
            self.copier.close(open);
        }
        (self.copier.size() <= self.most_bytes).then_some(())
    }
}
