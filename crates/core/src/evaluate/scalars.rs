//! Checks on types, numbers, sizes and strings.

use std::borrow::Cow;
use std::sync::Arc;

use plumbline_json::{Decimal, Number};

use super::{Evaluator, Sink, Via};
use crate::budget::BYTES_PER_STEP;
use crate::error_kind::ErrorKind;
use crate::limits::Limit;
use crate::program::{Bound, Content, Size, TypeCheck, ValueSet};
use crate::strings::{Encoding, Format, Reading};
use crate::value::{Instance, Keyless};
use plumbline_pattern::{Exhausted, Pattern};

/// Starting a match takes as long as applying several subschemas.
const STEPS_PER_MATCH: usize = 8;

impl Evaluator<'_> {
    #[inline(never)]
    pub(super) fn has_type(&mut self, check: TypeCheck, instance: impl Instance, sink: &mut impl Sink) -> bool {
        let is_whole = |number: Number<'_>| self.budget.read(number.text_len()) && number.is_integer();
        check.shapes.contains(instance.shape())
            || (check.whole_decimals && instance.as_number().is_some_and(is_whole))
            || sink.fail(instance, || ErrorKind::Type { expected: check.types })
    }

    #[inline(never)]
    pub(super) fn constant(&mut self, values: &ValueSet, instance: impl Instance, sink: &mut impl Sink) -> bool {
        values.position(&mut self.budget, instance).is_some()
            || sink.fail(instance, || ErrorKind::Const { expected: values.values[0].clone() })
    }

    #[inline(never)]
    pub(super) fn enumeration(&mut self, values: &ValueSet, instance: impl Instance, sink: &mut impl Sink) -> bool {
        values.position(&mut self.budget, instance).is_some()
            || sink.fail(instance, || ErrorKind::Enum { allowed: Arc::clone(&values.values) })
    }

    #[inline(never)]
    pub(super) fn bound(
        &mut self,
        bound: Bound,
        limit: &Decimal,
        instance: impl Instance,
        sink: &mut impl Sink,
    ) -> bool {
        let Some(number) = instance.as_number() else { return true };
        if !self.budget.read(number.text_len() + limit.as_str().len()) {
            return false;
        }
        let passes = number.compare_unless_nan(limit).is_some_and(|order| match bound {
            Bound::Minimum => order.is_ge(),
            Bound::ExclusiveMinimum => order.is_gt(),
            Bound::Maximum => order.is_le(),
            Bound::ExclusiveMaximum => order.is_lt(),
        });
        passes || sink.fail(instance, || ErrorKind::Bound { bound, limit: limit.clone() })
    }

    #[inline(never)]
    pub(super) fn multiple_of(&mut self, divisor: &Decimal, instance: impl Instance, sink: &mut impl Sink) -> bool {
        let Some(number) = instance.as_number() else { return true };
        // Long division costs the product of the lengths, so it is paid for before it starts.
        let words = |len: usize| 1 + len / BYTES_PER_STEP;
        let divisor_len = divisor.as_str().len();
        self.budget.spend(words(number.text_len() + 4 * divisor_len).saturating_mul(words(divisor_len / 8)));
        self.budget.descend()
            && (number.is_multiple_of(divisor)
                || sink.fail(instance, || ErrorKind::MultipleOf { divisor: divisor.clone() }))
    }

    #[inline(never)]
    pub(super) fn size(&mut self, size: Size, limit: u64, instance: impl Instance, sink: &mut impl Sink) -> bool {
        if instance.shape() != size.shape() {
            return true;
        }
        let actual = match instance.as_bytes() {
            Some(text) if size.sure_byte_lengths(limit).contains(&text.len()) => return true,
            Some(text) => self.count_characters(text),
            None => instance.len(),
        };
        size.admits(actual, limit) || sink.fail(instance, || ErrorKind::Size { size, limit, actual: actual as u64 })
    }

    #[inline(never)]
    fn count_characters(&mut self, text: &[u8]) -> usize {
        let text = if self.budget.read(text.len()) { text } else { &[] };
        text.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
    }

    #[inline(never)]
    pub(super) fn pattern(&mut self, pattern: &Pattern, instance: impl Instance, sink: &mut impl Sink) -> bool {
        instance.as_str().is_none_or(|text| self.matches(pattern, text))
            || sink.fail(instance, || ErrorKind::Pattern { pattern: pattern.original().into() })
    }

    pub(crate) fn matches(&mut self, pattern: &Pattern, text: &str) -> bool {
        self.budget.spend(STEPS_PER_MATCH + text.len() / BYTES_PER_STEP);
        self.budget.descend()
            && pattern.is_match(text, &mut self.budget.meter).unwrap_or_else(|exhausted| {
                self.budget.stop(match exhausted {
                    _ if self.budget.meter.is_spent() => {
                        Limit::EvaluationSteps(self.program.settings.limits.evaluation_steps)
                    }
                    Exhausted::Backtracking => {
                        Limit::BacktrackingSteps(self.program.settings.limits.backtracking_steps)
                    }
                    Exhausted::Choices(limit) => Limit::BacktrackingChoices(limit),
                    Exhausted::Size => Limit::PatternSize,
                })
            })
    }

    #[inline(never)]
    pub(super) fn format(&mut self, format: &Format, instance: impl Instance, sink: &mut impl Sink) -> bool {
        let Some(text) = instance.as_str() else { return true };
        (self.budget.read(text.len()) && (format.accepts)(text))
            || sink.fail(instance, || ErrorKind::Format { format: Arc::clone(&format.name) })
    }

    #[inline(never)]
    pub(super) fn content(&mut self, content: &Content, instance: impl Instance, sink: &mut impl Sink) -> bool {
        let Some(text) = instance.as_str() else { return true };
        if !self.budget.descend_into(text.len()) {
            return false;
        }
        let (encoding, media_type, schema) = match content {
            Content::Encoding(encoding) => {
                return (encoding.decode)(text).is_some()
                    || sink.fail(instance, || ErrorKind::ContentEncoding { encoding: Arc::clone(&encoding.name) });
            }
            Content::MediaType(encoding, media_type) => (encoding, media_type, None),
            Content::Schema(encoding, media_type, schema) => (encoding, media_type, Some(*schema)),
        };
        let Some(bytes) = decode(encoding.as_deref(), text) else { return true };
        match (media_type.read(&bytes, self.program.settings.scan), schema) {
            (Reading::TooLarge(error), _) => self.budget.stop(Limit::Content(error)),
            (Reading::Malformed, None) => {
                sink.fail(instance, || ErrorKind::ContentMediaType { media_type: Arc::clone(&media_type.name) })
            }
            (Reading::Json(document), Some(schema)) => {
                let apply = |evaluator: &mut Self| {
                    sink.elsewhere(|sink| sink.apply(evaluator, Via::Content, Keyless::Stay, schema, document.root()))
                };
                self.with_passing_values(apply) || sink.fail(instance, || ErrorKind::ContentSchema)
            }
            _ => true,
        }
    }
}

fn decode<'a>(encoding: Option<&Encoding>, text: &'a str) -> Option<Cow<'a, [u8]>> {
    match encoding {
        Some(encoding) => (encoding.decode)(text).map(Cow::Owned),
        None => Some(Cow::Borrowed(text.as_bytes())),
    }
}
