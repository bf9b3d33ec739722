//! Where an evaluation's findings go.

use plumbline_json::NodeIndex;
use serde_json::Value;

use super::Evaluator;
use crate::assertion::Segment;
use crate::error_kind::ErrorKind;
use crate::schema_id::SchemaId;
use crate::value::{Instance, Key, Step};

/// How a subschema came to be applied.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Via {
    Reference,
    /// `allOf`, or a custom keyword's subschema.
    Part,
    /// One of the alternatives of `anyOf` or `oneOf`.
    Branch,
    /// `if`, `not` or `contains`: a question, whose answer "no" is not an error.
    Trial,
    Then(SchemaId),
    Else(SchemaId),
    Dependency,
    Property,
    PatternProperty,
    AdditionalProperty,
    UnevaluatedProperty,
    PropertyName,
    PrefixItem,
    /// An item after the prefix.
    RestItem,
    UnevaluatedItem,
    /// `contentSchema`, on the document decoded from a string.
    Content,
    /// A step toward the part that a custom keyword fails at. The subschema stays the same, and is not run.
    Descent,
}

impl Via {
    /// Whether the subschema failing is in itself an error of the schema that applied it.
    pub(crate) fn binds(self) -> bool {
        !matches!(self, Self::Branch | Self::Trial | Self::Content)
    }
}

/// Each check is written once, against this trait. With [`Verdict`] all of it compiles away.
pub(crate) trait Sink: Sized {
    /// Whether anything beyond the verdict is kept.
    const RECORDS: bool = false;

    /// Whether it is [`Verdict`], which alone ends a pass at its first failure.
    const IS_VERDICT: bool = false;

    /// Applies a subschema, and tells whether it holds.
    fn apply<I: Instance>(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        via: Via,
        step: Step<impl Key>,
        schema: SchemaId,
        instance: I,
    ) -> bool;

    /// Whether, after an error, more errors are of no use.
    fn has_enough(&mut self) -> bool;

    /// Whether a subschema that is known to hold for a child need not be applied to it.
    fn skips_what_holds(&self) -> bool {
        Self::IS_VERDICT
    }

    /// Whether annotations are wanted, so that even a settled check must try every subschema.
    fn wants_everything(&self) -> bool {
        false
    }

    /// Notes that a value fails the current keyword. Returns `false`, for the check to return.
    fn fail(&mut self, _value: impl Instance, _kind: impl FnOnce() -> ErrorKind) -> bool {
        false
    }

    /// Notes that the current keyword fails for a part of a value: the deepest on `path` that exists.
    fn fail_at(&mut self, _: &mut Evaluator<'_>, value: impl Instance, _path: &[Segment<'_>], kind: ErrorKind) {
        self.fail(value, || kind);
    }

    /// Notes that a required name is missing, and the key that may be a misspelling of it.
    fn miss(&mut self, _object: impl Instance, _kind: ErrorKind, _lookalike: Option<impl Key>) {}

    /// Makes another keyword of the same subschema the current one.
    fn turn_to(&mut self, _key: Option<NodeIndex>) {}

    /// Notes an annotation of the current keyword: `value`, or else the keyword's own value.
    fn annotate(&mut self, _value: impl FnOnce() -> Option<Value>) {}

    /// Runs `task` on values that are not part of the document.
    fn elsewhere<T>(&mut self, task: impl FnOnce(&mut Self) -> T) -> T {
        task(self)
    }
}

/// Keeps nothing, and stops at the first error.
pub(crate) struct Verdict;

impl Sink for Verdict {
    const IS_VERDICT: bool = true;

    #[inline(always)]
    fn apply<I: Instance>(
        &mut self,
        evaluator: &mut Evaluator<'_>,
        _: Via,
        _: Step<impl Key>,
        schema: SchemaId,
        instance: I,
    ) -> bool {
        evaluator.holds(schema, instance)
    }

    #[inline(always)]
    fn has_enough(&mut self) -> bool {
        true
    }
}

/// Folds one result into `$valid`, and returns from the check once the sink has enough.
macro_rules! require {
    ($valid:ident, $sink:ident, $passes:expr) => {
        require!($valid, $passes, else stop if $sink.has_enough())
    };
    ($valid:ident, $passes:expr, else stop if $stops:expr) => {
        if !$passes {
            if $stops {
                return false;
            }
            $valid = false;
        }
    };
}
pub(crate) use require;
