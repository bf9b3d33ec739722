//! The status and errors of each row, and their form in Arrow.

use std::sync::Arc;

use arrow_array::{Array, ArrayRef, Int64Array, LargeListArray, LargeStringArray, StructArray};
use arrow_buffer::{NullBuffer, OffsetBuffer};
use arrow_schema::Field;
use plumbline::json::Position;
use plumbline::{Limit, ValidationError};

/// What `validate_column` tells of one row.
pub(super) struct Report {
    status: Status,
    errors: Box<[Error]>,
}

#[derive(Clone, Copy)]
enum Status {
    Valid,
    Invalid,
    Malformed,
    Undecided,
}

impl Status {
    fn name(self) -> &'static str {
        match self {
            Self::Valid => "valid",
            Self::Invalid => "invalid",
            Self::Malformed => "malformed",
            Self::Undecided => "undecided",
        }
    }
}

/// As `plumbline.Error`. It is worded on the thread that validates the row, as wording costs more than validating.
#[derive(Default)]
struct Error {
    keyword: String,
    message: String,
    start: Option<Position>,
    help: Vec<String>,
    instance_location: String,
    keyword_location: String,
    absolute_keyword_location: String,
}

impl Error {
    fn of_keyword(error: &plumbline::Error) -> Self {
        Self {
            keyword: error.keyword().to_owned(),
            message: error.message(),
            start: error.place().map(|place| place.start),
            help: error.hints(),
            instance_location: error.instance_location().to_owned(),
            keyword_location: error.keyword_location().to_owned(),
            absolute_keyword_location: error.absolute_keyword_location(),
        }
    }
}

impl Report {
    #[inline]
    pub(super) fn new(result: Result<(), ValidationError>) -> Self {
        match result {
            Ok(()) => Self { status: Status::Valid, errors: Box::default() },
            Err(ValidationError::Invalid(invalid)) => {
                Self { status: Status::Invalid, errors: invalid.errors().iter().map(Error::of_keyword).collect() }
            }
            Err(ValidationError::Malformed(error)) => {
                Self::of_document(Status::Malformed, "syntax", error.message(), Some(error.position()))
            }
            Err(ValidationError::Undecided(Limit::Text(error))) => {
                let message = format!("no verdict: {}", error.message());
                Self::of_document(Status::Undecided, "limit", message, Some(error.position()))
            }
            Err(other) => Self::of_document(Status::Undecided, "limit", other.to_string(), None),
        }
    }

    fn of_document(status: Status, keyword: &str, message: String, start: Option<Position>) -> Self {
        Self { status, errors: Box::new([Error { keyword: keyword.to_owned(), message, start, ..Error::default() }]) }
    }
}

/// All offsets have 64 bits, as the errors of a column can pass 2 GB.
///
/// A null row is null at both levels, since some readers take a field without looking at the struct's own nulls.
pub(super) fn to_array(reports: &[Option<Report>]) -> StructArray {
    let rows = || reports.iter().map(Option::as_ref);
    let nulls = Some(rows().map(|row| row.is_some()).collect::<NullBuffer>()).filter(|nulls| nulls.null_count() > 0);
    let statuses: LargeStringArray = rows().map(|row| row.map(|report| report.status.name())).collect();
    let errors: Vec<_> = rows().flatten().flat_map(|report| &report.errors).collect();
    let counts = rows().map(|row| row.map_or(0, |report| report.errors.len()));
    let errors = lists(counts, errors_to_array(&errors), nulls.clone());
    record([("status", Arc::new(statuses)), ("errors", errors)], nulls)
}

fn errors_to_array(errors: &[&Error]) -> StructArray {
    let strings = |field: fn(&Error) -> &str| -> ArrayRef {
        Arc::new(LargeStringArray::from_iter_values(errors.iter().map(|error| field(error))))
    };
    // They are signed because Spark has no unsigned numbers.
    let numbers = |field: fn(Position) -> u64| -> ArrayRef {
        Arc::new(errors.iter().map(|error| i64::try_from(field(error.start?)).ok()).collect::<Int64Array>())
    };
    let help: Vec<_> = errors.iter().flat_map(|error| &error.help).collect();
    let help = lists(errors.iter().map(|error| error.help.len()), LargeStringArray::from_iter_values(help), None);
    let fields = [
        ("keyword", strings(|error| &error.keyword)),
        ("message", strings(|error| &error.message)),
        ("line", numbers(|start| start.line)),
        ("column", numbers(|start| start.column)),
        ("help", help),
        ("instance_location", strings(|error| &error.instance_location)),
        ("keyword_location", strings(|error| &error.keyword_location)),
        ("absolute_keyword_location", strings(|error| &error.absolute_keyword_location)),
    ];
    record(fields, None)
}

fn lists(lengths: impl Iterator<Item = usize>, items: impl Array + 'static, nulls: Option<NullBuffer>) -> ArrayRef {
    let item = Arc::new(Field::new_list_field(items.data_type().clone(), true));
    Arc::new(LargeListArray::new(item, OffsetBuffer::from_lengths(lengths), Arc::new(items), nulls))
}

fn record<const N: usize>(columns: [(&str, ArrayRef); N], nulls: Option<NullBuffer>) -> StructArray {
    let fields = columns.iter().map(|(name, column)| Field::new(*name, column.data_type().clone(), true)).collect();
    StructArray::new(fields, columns.map(|(_, column)| column).into(), nulls)
}
