//! Arrow columns of JSON text, validated where they lie.

mod capsules;
mod reports;
mod texts;
mod threads;

use std::num::NonZeroUsize;
use std::sync::Arc;

use arrow_array::BooleanArray;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pub(crate) use self::capsules::Column;
use self::reports::Report;
use crate::validator::Validator;

pub(crate) fn is_valid(validator: &Validator, column: &Bound<'_, PyAny>, jobs: Option<isize>) -> PyResult<Column> {
    let check = |text: &[u8]| validator.validator.is_valid_json(text);
    map(validator, column, jobs, check, |verdicts| Column(Arc::new(BooleanArray::from(verdicts))))
}

pub(crate) fn validate(validator: &Validator, column: &Bound<'_, PyAny>, jobs: Option<isize>) -> PyResult<Column> {
    let check = |text: &[u8]| Report::new(validator.validator.validate_json(text));
    map(validator, column, jobs, check, |reports| Column(Arc::new(reports::to_array(&reports))))
}

/// Checks each row that is not null, and gathers the results, with the GIL released.
fn map<T: Send>(
    validator: &Validator,
    column: &Bound<'_, PyAny>,
    jobs: Option<isize>,
    check: impl Fn(&[u8]) -> T + Send + Sync,
    gather: impl FnOnce(Vec<Option<T>>) -> Column + Send,
) -> PyResult<Column> {
    let exceptions = validator.exceptions.as_ref();
    let jobs = match jobs {
        Some(jobs) => usize::try_from(jobs)
            .ok()
            .and_then(NonZeroUsize::new)
            .ok_or_else(|| PyValueError::new_err(format!("`jobs` must be at least 1, not {jobs}")))?,
        // Threads that call Python would spend their time handing each other the GIL.
        None if exceptions.is_some() => NonZeroUsize::MIN,
        None => threads::cores(),
    };
    let chunks = capsules::import(column)?;
    column.py().detach(|| threads::map(&chunks, jobs, exceptions, check).map(gather))
}
