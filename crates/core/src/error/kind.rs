use std::sync::Arc;

use plumbline_json::{Decimal, Locator, Position, Shape};
use smol_str::SmolStr;

use crate::instance::Instance;
use crate::{Bound, Constant, JsonType, JsonTypes, Size};

/// What a value failed, with the parameters needed to say so in any language.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum ErrorKind {
    /// The schema allows no value here.
    NotAllowed,
    /// The value has none of these types.
    #[non_exhaustive]
    Type { expected: JsonTypes },
    /// The value is not this one.
    #[non_exhaustive]
    Const { expected: Constant },
    /// The value is none of these.
    #[non_exhaustive]
    Enum { allowed: Arc<[Constant]> },
    /// A number is out of bounds.
    #[non_exhaustive]
    Bound { bound: Bound, limit: Decimal },
    /// A number is not a multiple of the divisor.
    #[non_exhaustive]
    MultipleOf { divisor: Decimal },
    /// A string, array or object is too short or too long.
    #[non_exhaustive]
    Size { size: Size, limit: u64, actual: u64 },
    /// A string does not match the pattern.
    #[non_exhaustive]
    Pattern { pattern: Arc<str> },
    /// A string does not have the format.
    #[non_exhaustive]
    Format { format: Arc<str> },
    /// A string does not decode.
    #[non_exhaustive]
    ContentEncoding { encoding: Arc<str> },
    /// A string's content does not have the media type.
    #[non_exhaustive]
    ContentMediaType { media_type: Arc<str> },
    /// A string's content fails `contentSchema`. The error's causes say how.
    ContentSchema,
    /// The items at these positions are equal.
    #[non_exhaustive]
    UniqueItems { first: usize, second: usize },
    /// Too few items satisfy `contains`.
    #[non_exhaustive]
    MinContains { limit: u64, actual: u64 },
    /// Too many items satisfy `contains`.
    #[non_exhaustive]
    MaxContains { limit: u64, actual: u64 },
    /// The schema allows no item at this position.
    #[non_exhaustive]
    UnexpectedItem { index: usize },
    /// An object lacks this member.
    #[non_exhaustive]
    Required { name: Arc<str> },
    /// An object has the member `trigger`, and lacks the member `name`.
    #[non_exhaustive]
    DependentRequired { name: Arc<str>, trigger: Arc<str> },
    /// The schema does not know this member, and allows no others.
    #[non_exhaustive]
    UnknownProperty { name: Arc<str> },
    /// The schema knows these members, and does not allow them here, or not together.
    #[non_exhaustive]
    ForbiddenProperties { names: Vec<Arc<str>> },
    /// No alternative of `anyOf` holds. The error's causes say why, one list for each.
    AnyOf,
    /// No alternative of `oneOf` holds. The error's causes say why, one list for each.
    OneOfNone,
    /// The alternatives of `oneOf` at these positions both hold.
    #[non_exhaustive]
    OneOfSeveral { first: usize, second: usize },
    /// The value satisfies `not`.
    Not,
    /// In an [`Evaluation`](crate::Evaluation): the subschema fails as it did on the way there.
    #[non_exhaustive]
    Repeated { keyword_location: String },
    /// A custom keyword failed.
    #[non_exhaustive]
    Custom { message: String },
}

/// A short description of the value that an error is about.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Found {
    json_type: JsonType,
    text: Option<SmolStr>,
    is_shortened: bool,
}

impl Found {
    /// The most characters kept of a string or number.
    const LONGEST: usize = 64;

    #[inline]
    pub(crate) fn of(value: impl Instance, masked: bool) -> Self {
        if let Some(settled) = value.as_settled() {
            return settled.found.clone();
        }
        let json_type = JsonType::of(value.shape());
        let whole = |text| Self { json_type, text, is_shortened: false };
        let start_of = |text: &str| match text.len() <= Self::LONGEST {
            true => whole(Some(text.into())),
            false => Self::shortened(json_type, text),
        };
        match (value.as_str(), value.as_number(), value.shape()) {
            _ if masked => whole(None),
            (Some(text), ..) => start_of(text),
            (_, Some(number), _) => number.with_text(start_of),
            (.., Shape::Null) => whole(Some(SmolStr::new_static("null"))),
            _ => whole(value.as_bool().map(|truth| SmolStr::new_static(if truth { "true" } else { "false" }))),
        }
    }

    #[cold]
    fn shortened(json_type: JsonType, text: &str) -> Self {
        let end = text.char_indices().nth(Self::LONGEST).map_or(text.len(), |(end, _)| end);
        Self { json_type, text: Some(text[..end].into()), is_shortened: end < text.len() }
    }

    /// The value's type. That of every number is [`JsonType::Number`].
    pub fn json_type(&self) -> JsonType {
        self.json_type
    }

    /// A string's content, or another scalar's JSON. It is `None` for an array or object, and when
    /// values are [masked](crate::Options::mask_values).
    pub fn text(&self) -> Option<&str> {
        self.text.as_deref()
    }

    /// Whether [`text`](Self::text) is only the start of the value.
    pub fn is_shortened(&self) -> bool {
        self.is_shortened
    }
}

/// Where in a text something is: a key, a scalar, or the opening of an array or object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Place {
    /// Its first character.
    pub start: Position,
    /// Its length in characters, as far as the end of its first line and at most 200.
    pub width: u32,
}

impl Place {
    /// The place of one character.
    pub fn at(start: Position) -> Self {
        Self { start, width: 1 }
    }

    pub(crate) fn of(value: impl Instance, locator: &mut Locator<'_>) -> Option<Self> {
        let kept = value.as_settled().map(|settled| settled.place).or(value.as_summary().map(|summary| summary.place));
        kept.unwrap_or_else(|| {
            let span = value.span()?;
            Some(Self::over(locator.locate(span.start), locator.text().get(span)?))
        })
    }

    pub(crate) fn over(start: Position, text: &[u8]) -> Self {
        let line = text.iter().take_while(|byte| !matches!(byte, b'\n' | b'\r'));
        Self { start, width: line.filter(|&&byte| byte & 0xC0 != 0x80).take(200).count().max(1) as u32 }
    }
}

/// Why the subschema that failed was applied at all.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Reason {
    /// An `if` held, or did not. `members` are those it tests, each as found or missing, if it tests
    /// a few members and nothing else.
    #[non_exhaustive]
    Condition { held: bool, members: Vec<(String, Option<Found>)> },
    /// The object has the member `trigger`.
    #[non_exhaustive]
    Dependency { trigger: String },
}
