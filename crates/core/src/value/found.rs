use std::fmt;

use plumbline_json::Shape;
use smallvec::SmallVec;

use super::{Instance, JsonType};

/// A short description of the value that an error is about.
#[derive(Clone, PartialEq, Eq)]
pub struct Found {
    json_type: JsonType,
    /// UTF-8.
    text: Option<SmallVec<[u8; INLINE]>>,
    is_shortened: bool,
}

/// The most characters kept of a string or number.
const LONGEST: usize = 64;

/// The most bytes kept with no allocation.
const INLINE: usize = 24;

impl Found {
    pub(crate) fn of(value: impl Instance, masked: bool) -> Self {
        let mut found = Self::of_shape(value.shape());
        found.describe(value, masked);
        found
    }

    #[inline]
    pub(crate) fn of_shape(shape: Shape) -> Self {
        Self { json_type: JsonType::of(shape), text: None, is_shortened: false }
    }

    /// Adds the value's text. That is best done in place: moving bytes just written stalls a processor.
    #[inline]
    pub(crate) fn describe(&mut self, value: impl Instance, masked: bool) {
        if let Some(settled) = value.as_settled() {
            return self.clone_from(settled.found());
        }
        match (value.as_bytes(), value.as_number(), value.as_bool()) {
            _ if masked => {}
            (Some(text), ..) => self.keep(text),
            (_, Some(number), _) => number.with_text(|text| self.keep(text)),
            (.., Some(truth)) => self.keep(if truth { b"true" } else { b"false" }),
            _ if value.shape() == Shape::Null => self.keep(b"null"),
            _ => {}
        }
    }

    fn keep(&mut self, text: &[u8]) {
        let mut starts = (0..text.len()).filter(|&at| text[at] & 0xC0 != 0x80);
        let end = if text.len() > LONGEST { starts.nth(LONGEST).unwrap_or(text.len()) } else { text.len() };
        match end <= INLINE {
            true => self.text.insert(SmallVec::from_buf_and_len([0; INLINE], end)).copy_from_slice(&text[..end]),
            false => self.text = Some(SmallVec::from_slice(&text[..end])),
        }
        self.is_shortened = end < text.len();
    }

    /// The value's type. That of every number is [`JsonType::Number`].
    pub fn json_type(&self) -> JsonType {
        self.json_type
    }

    /// A string's content, or another scalar's JSON. Infinity and NaN are as they were written. It is
    /// `None` for an array or object, and when values are [masked](crate::Options::mask_values).
    pub fn text(&self) -> Option<&str> {
        std::str::from_utf8(self.text.as_ref()?).ok()
    }

    /// The [text](Self::text), without the cost of checking that it is UTF-8.
    #[inline]
    pub(crate) fn bytes(&self) -> Option<&[u8]> {
        self.text.as_deref()
    }

    pub(crate) fn has_text(&self) -> bool {
        self.text.is_some()
    }

    /// Whether [`text`](Self::text) is only the start of the value.
    pub fn is_shortened(&self) -> bool {
        self.is_shortened
    }
}

impl fmt::Debug for Found {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Found")
            .field("json_type", &self.json_type)
            .field("text", &self.text())
            .field("is_shortened", &self.is_shortened)
            .finish()
    }
}
