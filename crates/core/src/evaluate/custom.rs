//! Runs a custom keyword's [`Assertion`](crate::Assertion).

use std::fmt;

use serde_json::Value;

use super::{Evaluator, Sink, Step, Via};
use crate::instance::{Instance, Key};
use crate::json_ref::with_instance;
use crate::program::{Custom, SchemaId};
use crate::{ErrorKind, JsonRef, Limit, Subschema};

/// What an [`Assertion`](crate::Assertion) can do while it evaluates a value.
///
/// The keyword fails if it calls [`fail`](Self::fail), or if a subschema that it applies fails.
pub struct AssertionContext<'a> {
    instance: JsonRef<'a>,
    host: &'a mut dyn Host,
}

impl<'a> AssertionContext<'a> {
    /// The value under evaluation.
    pub fn instance(&self) -> JsonRef<'a> {
        self.instance
    }

    /// Reports an error at the value.
    pub fn fail(&mut self, message: impl Into<String>) {
        self.host.fail(message.into());
    }

    /// Leaves the document with no verdict.
    pub(crate) fn give_up(&mut self, limit: Limit) {
        self.host.give_up(limit);
    }

    /// Emits an annotation on the value.
    pub fn annotate(&mut self, annotation: impl Into<Value>) {
        self.host.annotate(annotation.into());
    }

    /// Applies a subschema to the value itself, reports its errors, and tells whether it holds.
    pub fn apply(&mut self, schema: Subschema) -> bool {
        self.host.apply(schema.0, Step::Stay, self.instance)
    }

    /// Like [`apply`](Self::apply), on one member. It holds if there is no such member.
    pub fn apply_to_member(&mut self, name: &str, schema: Subschema) -> bool {
        self.instance.get(name).is_none_or(|value| self.host.apply(schema.0, Step::Member(name), value))
    }

    /// Like [`apply`](Self::apply), on each item for which `schema_for` gives a subschema.
    pub fn apply_to_items(&mut self, mut schema_for: impl FnMut(usize, JsonRef<'a>) -> Option<Subschema>) -> bool {
        self.instance.items().enumerate().fold(true, |valid, (index, item)| {
            valid & schema_for(index, item).is_none_or(|schema| self.host.apply(schema.0, Step::Item(index), item))
        })
    }

    /// Tells whether a subschema holds for any value at all, and reports nothing.
    pub fn test<'v>(&mut self, schema: Subschema, value: impl Into<JsonRef<'v>>) -> bool {
        self.host.test(schema.0, value.into())
    }
}

/// Hides the evaluator's type parameters from the keyword.
trait Host {
    fn fail(&mut self, message: String);
    fn give_up(&mut self, limit: Limit);
    fn annotate(&mut self, annotation: Value);
    fn apply(&mut self, schema: SchemaId, step: Step<&str>, value: JsonRef<'_>) -> bool;
    fn test(&mut self, schema: SchemaId, value: JsonRef<'_>) -> bool;
}

struct Running<'a, 'p, S, I> {
    instance: I,
    evaluator: &'a mut Evaluator<'p>,
    sink: &'a mut S,
    valid: bool,
}

impl<S: Sink, I: Instance> Running<'_, '_, S, I> {
    /// A keyword could have kept a subschema from another validator.
    fn owns(&mut self, schema: SchemaId) -> bool {
        let owns = schema.index() < self.evaluator.program.rules.schemas.len();
        if !owns {
            self.fail("the keyword applied a subschema of another validator".to_owned());
        }
        owns
    }

    fn apply_at(&mut self, schema: SchemaId, step: Step<impl Key>, value: JsonRef<'_>) -> bool {
        with_instance!(value, |instance| self.sink.apply(self.evaluator, Via::Part, step, schema, instance))
    }
}

impl<S: Sink, I: Instance> Host for Running<'_, '_, S, I> {
    fn fail(&mut self, message: String) {
        self.valid = self.sink.fail(self.instance, || ErrorKind::Custom { message });
    }

    fn give_up(&mut self, limit: Limit) {
        self.valid = self.evaluator.budget.stop(limit);
    }

    fn annotate(&mut self, annotation: Value) {
        self.sink.annotate(|| Some(annotation));
    }

    fn apply(&mut self, schema: SchemaId, step: Step<&str>, value: JsonRef<'_>) -> bool {
        let holds = self.owns(schema) && self.apply_at(schema, step, value);
        self.valid &= holds;
        holds
    }

    fn test(&mut self, schema: SchemaId, value: JsonRef<'_>) -> bool {
        self.owns(schema)
            && self
                .evaluator
                .with_passing_values(|evaluator| with_instance!(value, |value| evaluator.holds(schema, value)))
    }
}

impl Evaluator<'_> {
    #[inline(never)]
    pub(super) fn custom(&mut self, custom: &Custom, instance: impl Instance, sink: &mut impl Sink) -> bool {
        let mut running = Running { instance, evaluator: self, sink, valid: true };
        instance.view(|instance| custom.assertion.evaluate(&mut AssertionContext { instance, host: &mut running }));
        running.valid
    }
}

impl fmt::Debug for AssertionContext<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("AssertionContext").field("instance", &self.instance).finish_non_exhaustive()
    }
}
