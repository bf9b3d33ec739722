use std::sync::Arc;

use plumbline_json::Decimal;

use crate::program::{Bound, Constant, Size};
use crate::value::JsonTypes;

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
