//! The rows of one Arrow array, as bytes.

use std::fmt::Display;

use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, BinaryArray, BinaryViewArray, LargeBinaryArray};
use arrow_schema::DataType;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;

/// Strings are held as binary, since a producer's word does not make them UTF-8. The scanner checks that.
pub(super) enum Texts {
    Small(BinaryArray),
    Large(LargeBinaryArray),
    Views(BinaryViewArray),
    Dictionary { column: ArrayRef, keys: Vec<usize>, values: Box<Texts> },
    Nulls(usize),
}

impl Texts {
    /// Needs no array, so it also refuses a column that has no chunks.
    pub(super) fn check_type(data_type: &DataType) -> PyResult<()> {
        match data_type {
            DataType::Dictionary(_, values) => Self::check_type(values),
            DataType::Struct(_) => Err(Self::wrong_type(&"a struct or a table; pass one of its columns")),
            _ if data_type.is_string() || data_type.is_binary() || data_type.is_null() => Ok(()),
            _ => Err(Self::wrong_type(data_type)),
        }
    }

    pub(super) fn wrong_type(found: &dyn Display) -> PyErr {
        PyTypeError::new_err(format!("expected a column of JSON text, as strings or binary, not {found}"))
    }

    pub(super) fn new(array: &ArrayRef) -> PyResult<Self> {
        Ok(match array.data_type() {
            DataType::Utf8 => Self::Small(array.as_string().clone().into()),
            DataType::LargeUtf8 => Self::Large(array.as_string().clone().into()),
            DataType::Utf8View => Self::Views(array.as_string_view().clone().to_binary_view()),
            DataType::Binary => Self::Small(array.as_binary().clone()),
            DataType::LargeBinary => Self::Large(array.as_binary().clone()),
            DataType::BinaryView => Self::Views(array.as_binary_view().clone()),
            DataType::Null => Self::Nulls(array.len()),
            DataType::Dictionary(..) => match array.as_any_dictionary() {
                dictionary if dictionary.values().is_empty() => Self::Nulls(array.len()),
                dictionary => Self::Dictionary {
                    column: ArrayRef::clone(array),
                    keys: dictionary.normalized_keys(),
                    values: Box::new(Self::new(dictionary.values())?),
                },
            },
            other => return Err(Self::wrong_type(other)),
        })
    }

    pub(super) fn len(&self) -> usize {
        match self {
            Self::Small(array) => array.len(),
            Self::Large(array) => array.len(),
            Self::Views(array) => array.len(),
            Self::Dictionary { keys, .. } => keys.len(),
            Self::Nulls(len) => *len,
        }
    }

    /// `None` for a null row.
    #[inline]
    pub(super) fn get(&self, row: usize) -> Option<&[u8]> {
        match self {
            Self::Small(array) => array.is_valid(row).then(|| array.value(row)),
            Self::Large(array) => array.is_valid(row).then(|| array.value(row)),
            Self::Views(array) => array.is_valid(row).then(|| array.value(row)),
            Self::Dictionary { column, keys, values } => values.get(keys[row]).filter(|_| column.is_valid(row)),
            Self::Nulls(_) => None,
        }
    }
}
