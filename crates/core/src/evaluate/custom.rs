//! Runs a custom keyword's [`Assertion`](crate::Assertion).

use serde_json::Value;

use super::{Evaluator, Sink, Via};
use crate::assertion::{AssertionContext, Host, Segment};
use crate::error_kind::ErrorKind;
use crate::limits::Limit;
use crate::program::Custom;
use crate::schema_id::SchemaId;
use crate::value::{Instance, JsonRef, Key, Step, with_instance};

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
            self.fail_at(&[], "the keyword applied a subschema of another validator".to_owned());
        }
        owns
    }

    fn apply_at(&mut self, schema: SchemaId, step: Step<impl Key>, value: JsonRef<'_>) -> bool {
        with_instance!(value, |instance| self.sink.apply(self.evaluator, Via::Part, step, schema, instance))
    }
}

impl<S: Sink, I: Instance> Host for Running<'_, '_, S, I> {
    fn fail_at(&mut self, path: &[Segment<'_>], message: String) {
        self.sink.fail_at(self.evaluator, self.instance, path, ErrorKind::Custom { message });
        self.valid = false;
    }

    fn masks_values(&self) -> bool {
        self.evaluator.program.settings.mask_values
    }

    fn spend(&mut self, steps: u64) -> bool {
        let may_go_ahead = self.evaluator.budget.spend_on_expression(steps);
        self.valid &= may_go_ahead;
        may_go_ahead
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
