//! Gets a verdict on what `json.loads` makes without copying it, so what no keyword looks at costs nothing.

#![expect(unsafe_code, reason = "the validator borrows from Python's containers")]

use std::cell::{Cell, UnsafeCell};
use std::mem::MaybeUninit;
use std::{ptr, slice, str};

use plumbline::json::{Number, Shape};
use plumbline::{Foreign, Validator};
use pyo3::ffi::{self, PyObject};
use pyo3::prelude::*;

/// A deeper object may be a cycle.
const DEEPEST: usize = 128;

/// An object of which more numbers are read is copied.
const MOST_NUMBERS: usize = 1024;

/// `None` if the object must be copied for a verdict. The validator must have no callback.
#[inline]
pub(crate) fn decide(validator: &Validator, object: &Bound<'_, PyAny>, nesting: usize) -> Option<bool> {
    let run = Run {
        is_spoilt: Cell::new(false),
        used: Cell::new(0),
        numbers: [const { UnsafeCell::new(MaybeUninit::uninit()) }; MOST_NUMBERS],
    };
    // SAFETY: a `Bound` is a live object, and proves that this thread holds the GIL. With no callback and no
    // collector, no Python code runs until the verdict, so every object inside it stays alive and unchanged.
    let verdict = unsafe {
        let was_collecting = ffi::PyGC_Disable() != 0;
        let verdict = validator.decide_in_place(Object::new(&run, object.as_ptr(), nesting.min(DEEPEST) as u8));
        if was_collecting {
            ffi::PyGC_Enable();
        }
        verdict
    };
    verdict.filter(|_| !run.is_spoilt.get())
}

struct Run {
    /// Whether something could not be read.
    is_spoilt: Cell<bool>,
    /// The validator borrows numbers, so those that it has read are kept. The first `used` are set, and never change.
    numbers: [UnsafeCell<MaybeUninit<serde_json::Number>>; MOST_NUMBERS],
    used: Cell<usize>,
}

/// A live object that is exactly of the class that its shape stands for. One of any other class is a spoilt null.
#[derive(Clone, Copy)]
struct Object<'r> {
    object: *mut PyObject,
    run: &'r Run,
    shape: Shape,
    depth_left: u8,
}

// SAFETY: `decide_in_place` stays on its thread. The bound serves the validator's other entry points.
unsafe impl Send for Object<'_> {}

impl<'r> Object<'r> {
    /// The object must stay alive, and the GIL held, for `'r`.
    #[inline(always)]
    unsafe fn new(run: &'r Run, object: *mut PyObject, depth_left: u8) -> Self {
        // SAFETY: the object is alive, and a float's value is read only from a float.
        let shape = unsafe {
            match ffi::Py_TYPE(object) {
                class if class == &raw mut ffi::PyUnicode_Type => Shape::String,
                class if class == &raw mut ffi::PyDict_Type && depth_left > 0 => Shape::Object,
                class if class == &raw mut ffi::PyList_Type && depth_left > 0 => Shape::Array,
                class if class == &raw mut ffi::PyBool_Type => Shape::Boolean,
                class if class == &raw mut ffi::PyLong_Type => Shape::Integer,
                class if class == &raw mut ffi::PyFloat_Type && ffi::PyFloat_AsDouble(object).is_finite() => {
                    Shape::Decimal
                }
                _ => {
                    run.is_spoilt.set(run.is_spoilt.get() || object != ffi::Py_None());
                    Shape::Null
                }
            }
        };
        Self { object, run, shape, depth_left }
    }

    /// `child` must be lent by this container.
    #[inline(always)]
    unsafe fn child(self, child: *mut PyObject) -> Self {
        // SAFETY: it lives as long as its container.
        unsafe { Self::new(self.run, child, self.depth_left - 1) }
    }
}

impl Foreign for Object<'_> {
    #[inline(always)]
    fn shape(self) -> Shape {
        self.shape
    }

    #[inline(always)]
    fn address(self) -> usize {
        self.object.addr()
    }

    #[inline(always)]
    fn as_bool(self) -> Option<bool> {
        // SAFETY: the GIL is held.
        (self.shape == Shape::Boolean).then(|| self.object == unsafe { ffi::Py_True() })
    }

    #[inline]
    fn as_number(&self) -> Option<Number<'_>> {
        let mut overflow = 0;
        let number = match self.shape {
            // SAFETY: it is an int.
            Shape::Integer => unsafe { ffi::PyLong_AsLongLongAndOverflow(self.object, &mut overflow) }.into(),
            // SAFETY: it is a float.
            Shape::Decimal => serde_json::Number::from_f64(unsafe { ffi::PyFloat_AsDouble(self.object) })?,
            _ => return None,
        };
        let Some(slot) = self.run.numbers.get(self.run.used.get()).filter(|_| overflow == 0) else {
            self.spoil();
            return None;
        };
        self.run.used.set(self.run.used.get() + 1);
        // SAFETY: nothing has borrowed this slot, and nothing writes it again.
        Some(Number::from(&*unsafe { (*slot.get()).write(number) }))
    }

    #[inline(always)]
    fn as_str(&self) -> Option<&str> {
        if self.shape != Shape::String {
            return None;
        }
        let mut len = 0;
        // SAFETY: it is a string. Python gives valid UTF-8 of this length, which lives as long as the string.
        unsafe {
            let bytes = ffi::PyUnicode_AsUTF8AndSize(self.object, &mut len);
            if bytes.is_null() {
                ffi::PyErr_Clear();
                self.spoil();
                return Some("");
            }
            Some(str::from_utf8_unchecked(slice::from_raw_parts(bytes.cast(), len as usize)))
        }
    }

    #[inline(always)]
    fn child_count(self) -> usize {
        match self.shape {
            // SAFETY: it is a list.
            Shape::Array => unsafe { ffi::PyList_Size(self.object) as usize },
            // SAFETY: it is a dict.
            Shape::Object => unsafe { ffi::PyDict_Size(self.object) as usize },
            _ => 0,
        }
    }

    #[inline(always)]
    fn items(self) -> impl Iterator<Item = Self> + Clone {
        let len = if self.shape == Shape::Array && !self.run.is_spoilt.get() { self.child_count() } else { 0 };
        // SAFETY: it is a list, and each index is less than its length.
        (0..len).map(move |index| unsafe { self.child(ffi::PyList_GetItem(self.object, index as isize)) })
    }

    #[inline(always)]
    fn members(self) -> impl Iterator<Item = (Self, Self)> {
        let len = if self.shape == Shape::Object && !self.run.is_spoilt.get() { self.child_count() } else { 0 };
        let mut position = 0;
        (0..len).map(move |_| {
            let (mut key, mut value) = (ptr::null_mut(), ptr::null_mut());
            // SAFETY: it is a dict of `len` entries, so each step finds one.
            unsafe {
                ffi::PyDict_Next(self.object, &mut position, &mut key, &mut value);
                let is_string = ffi::Py_TYPE(key) == &raw mut ffi::PyUnicode_Type;
                if !is_string {
                    self.spoil();
                }
                (
                    Self { object: key, shape: if is_string { Shape::String } else { Shape::Null }, ..self },
                    self.child(value),
                )
            }
        })
    }

    #[cold]
    fn spoil(self) {
        self.run.is_spoilt.set(true);
    }
}
