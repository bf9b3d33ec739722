use std::borrow::Cow;

/// An SQL value other than NULL.
#[derive(Clone, Copy)]
pub(crate) enum Argument<'a> {
    Integer(i64),
    Real(f64),
    Text(&'a [u8]),
    Blob(&'a [u8]),
}

/// A BLOB reads as one value if it is text, and as another if it is SQLite's binary JSON.
pub(crate) struct AmbiguousBlob;

impl<'a> Argument<'a> {
    /// The JSON text that the value stands for. A column's affinity may have made a number of it.
    #[inline]
    pub(crate) fn json(self) -> Result<Cow<'a, [u8]>, AmbiguousBlob> {
        Ok(match self {
            // JSONB's header for a number or string of three bytes is a digit: `3456` is 456.
            Self::Blob([b'3'..=b'9', _, _, _]) => return Err(AmbiguousBlob),
            Self::Text(text) | Self::Blob(text) => text.into(),
            Self::Integer(number) => number.to_string().into_bytes().into(),
            // SQLite's own JSON functions write infinity so.
            Self::Real(f64::INFINITY) => b"9e999".into(),
            Self::Real(f64::NEG_INFINITY) => b"-9e999".into(),
            Self::Real(number) => format!("{number:?}").into_bytes().into(),
        })
    }
}
