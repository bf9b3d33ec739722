//! Arrow's PyCapsule interface, through which columns come and go with no copy and no PyArrow.

#![expect(unsafe_code, reason = "Arrow's C data interface hands over raw pointers")]

use std::ffi::{CStr, c_int};
use std::fmt::Display;

use arrow_array::ffi::{FFI_ArrowArray, FFI_ArrowSchema, from_ffi_and_data_type};
use arrow_array::ffi_stream::FFI_ArrowArrayStream;
use arrow_array::{ArrayRef, make_array};
use arrow_schema::{DataType, Field};
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

use super::texts::Texts;

/// The chunks of a column.
pub(super) fn import(column: &Bound<'_, PyAny>) -> PyResult<Vec<Texts>> {
    let py = column.py();
    if let Some(export) = column.getattr_opt(intern!(py, "__arrow_c_array__"))? {
        let (schema, array) = export.call0()?.extract()?;
        Ok(vec![import_array(&schema, &array)?])
    } else if let Some(export) = column.getattr_opt(intern!(py, "__arrow_c_stream__"))? {
        import_stream(export.call0()?.cast()?)
    } else {
        Err(PyTypeError::new_err(format!(
            "expected an Arrow column, such as a pyarrow.Array or a polars.Series, not {}",
            column.get_type().name()?
        )))
    }
}

fn import_array(schema: &Bound<'_, PyCapsule>, array: &Bound<'_, PyCapsule>) -> PyResult<Texts> {
    let schema = schema.pointer_checked(Some(c"arrow_schema"))?.cast::<FFI_ArrowSchema>();
    // SAFETY: a capsule of this name holds an `ArrowSchema`, and outlives the borrow.
    let schema = unsafe { schema.as_ref() };
    let array = array.pointer_checked(Some(c"arrow_array"))?.cast();
    // SAFETY: a capsule of this name holds an `ArrowArray`, which its consumer may move out.
    let array = unsafe { FFI_ArrowArray::from_raw(array.as_ptr()) };
    if array.is_released() || schema.release().is_none() {
        return Err(unreadable("its capsules were already consumed"));
    }
    // SAFETY: the producer gave the array and the schema as a pair.
    unsafe { import_chunk(array, &text_type(schema)?) }
}

/// Arrow's own stream reader refuses the columns of nulls that Polars makes, and cannot tell a wrong type from a fault.
fn import_stream(capsule: &Bound<'_, PyCapsule>) -> PyResult<Vec<Texts>> {
    let stream = capsule.pointer_checked(Some(c"arrow_array_stream"))?.cast();
    // SAFETY: a capsule of this name holds an `ArrowArrayStream`, which its consumer may move out.
    let mut stream = unsafe { FFI_ArrowArrayStream::from_raw(stream.as_ptr()) };
    let (Some(_), Some(get_schema), Some(get_next)) = (stream.release(), stream.get_schema(), stream.get_next()) else {
        return Err(unreadable("its capsule was already consumed"));
    };
    // The producer may wait for threads of its own that need the GIL.
    capsule.py().detach(move || {
        let data_type = text_type(&pull(&mut stream, get_schema, FFI_ArrowSchema::empty())?)?;
        let mut chunks = Vec::new();
        loop {
            let array = pull(&mut stream, get_next, FFI_ArrowArray::empty())?;
            if array.is_released() {
                return Ok(chunks);
            }
            // SAFETY: each array of a stream has the stream's schema.
            chunks.push(unsafe { import_chunk(array, &data_type) }?);
        }
    })
}

/// Has a callback of a stream that is not released fill `out`.
fn pull<T>(
    stream: &mut FFI_ArrowArrayStream,
    callback: unsafe extern "C" fn(*mut FFI_ArrowArrayStream, *mut T) -> c_int,
    mut out: T,
) -> PyResult<T> {
    // SAFETY: the callback is the stream's own, and both pointers come from exclusive references.
    let code = unsafe { callback(stream, &mut out) };
    if code == 0 {
        return Ok(out);
    }
    // SAFETY: after a failure, a stream gives null or a C string that lasts until its next call.
    let message = stream.get_last_error().and_then(|get| unsafe {
        let message = get(stream);
        (!message.is_null()).then(|| CStr::from_ptr(message).to_string_lossy().into_owned())
    });
    Err(unreadable(message.unwrap_or_else(|| format!("its stream failed with code {code}"))))
}

fn text_type(schema: &FFI_ArrowSchema) -> PyResult<DataType> {
    let unknown = |_| Texts::wrong_type(&format_args!("the Arrow format `{}`", schema.format()));
    let data_type = DataType::try_from(schema).map_err(unknown)?;
    Texts::check_type(&data_type).map(|()| data_type)
}

/// # Safety
///
/// The array must be laid out as Arrow says for the type.
unsafe fn import_chunk(array: FFI_ArrowArray, data_type: &DataType) -> PyResult<Texts> {
    if data_type.is_null() {
        return Ok(Texts::Nulls(array.len()));
    }
    // SAFETY: the caller vouches for the layout.
    let data = unsafe { from_ffi_and_data_type(array, data_type.clone()) }.map_err(unreadable)?;
    Texts::new(&make_array(data))
}

fn unreadable(cause: impl Display) -> PyErr {
    PyValueError::new_err(format!("cannot read the column: {cause}"))
}

/// An Arrow array with a result for each row. Give it to `pyarrow.array` or `polars.Series`, which copy nothing.
#[pyclass(frozen, module = "plumbline._native")]
pub(crate) struct Column(pub(super) ArrayRef);

#[pymethods]
impl Column {
    fn __arrow_c_schema__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyCapsule>> {
        let schema = FFI_ArrowSchema::try_from(Field::new("", self.0.data_type().clone(), true));
        PyCapsule::new_with_value(py, schema.map_err(unreadable)?, c"arrow_schema")
    }

    /// The interface lets a producer ignore `requested_schema`, and leave the cast to the consumer.
    #[pyo3(signature = (requested_schema = None))]
    fn __arrow_c_array__<'py>(
        &self,
        py: Python<'py>,
        requested_schema: Option<&Bound<'py, PyAny>>,
    ) -> PyResult<(Bound<'py, PyCapsule>, Bound<'py, PyCapsule>)> {
        let _ = requested_schema;
        let array = PyCapsule::new_with_value(py, FFI_ArrowArray::new(&self.0.to_data()), c"arrow_array")?;
        Ok((self.__arrow_c_schema__(py)?, array))
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }

    fn __repr__(&self) -> String {
        format!("<Arrow column of {} results, for pyarrow.array or polars.Series>", self.0.len())
    }
}
