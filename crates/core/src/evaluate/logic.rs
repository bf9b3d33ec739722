//! Checks that combine subschemas on one value.

use super::{Evaluator, Sink, Via, require};
use crate::error_kind::ErrorKind;
use crate::program::{Check, Conditional};
use crate::schema_id::SchemaId;
use crate::value::{Instance, Keyless};

impl Evaluator<'_> {
    #[inline(never)]
    pub(super) fn reference(&mut self, target: SchemaId, instance: impl Instance, sink: &mut impl Sink) -> bool {
        sink.apply(self, Via::Reference, Keyless::Stay, target, instance)
    }

    #[inline(never)]
    pub(crate) fn all(&mut self, parts: &[SchemaId], instance: impl Instance, sink: &mut impl Sink) -> bool {
        self.budget.spend(parts.len());
        let mut valid = true;
        for &part in parts {
            require!(valid, sink, sink.apply(self, Via::Part, Keyless::Stay, part, instance));
        }
        valid
    }

    #[inline(never)]
    pub(super) fn any(&mut self, branches: &[SchemaId], instance: impl Instance, sink: &mut impl Sink) -> bool {
        self.some_branch(branches, instance, sink) || sink.fail(instance, || ErrorKind::AnyOf)
    }

    #[inline(always)]
    pub(super) fn some_branch(&mut self, branches: &[SchemaId], instance: impl Instance, sink: &mut impl Sink) -> bool {
        let mut valid = false;
        for &branch in branches {
            self.budget.spend(1);
            valid |= sink.apply(self, Via::Branch, Keyless::Stay, branch, instance);
            if valid && !sink.wants_everything() {
                break;
            }
        }
        valid
    }

    #[inline(never)]
    pub(super) fn one(&mut self, branches: &[SchemaId], instance: impl Instance, sink: &mut impl Sink) -> bool {
        if let Some(uncertain) = instance.as_uncertain() {
            return self.uncertain_one(branches, uncertain, sink);
        }
        self.budget.spend(branches.len());
        let mut matched = None;
        for (index, &branch) in branches.iter().enumerate() {
            if sink.apply(self, Via::Branch, Keyless::Stay, branch, instance)
                && let Some(first) = matched.replace(index)
            {
                return sink.fail(instance, || ErrorKind::OneOfSeveral { first, second: index });
            }
        }
        matched.is_some() || sink.fail(instance, || ErrorKind::OneOfNone)
    }

    /// Runs a check that is [`Check::Any`] or [`Check::One`].
    pub(crate) fn alternatives(&mut self, check: &Check, instance: impl Instance, sink: &mut impl Sink) -> bool {
        match check {
            Check::Any(branches) => self.any(branches, instance, sink),
            Check::One(branches) => self.one(branches, instance, sink),
            _ => true,
        }
    }

    #[inline(never)]
    pub(super) fn not(&mut self, schema: SchemaId, instance: impl Instance, sink: &mut impl Sink) -> bool {
        !sink.apply(self, Via::Trial, Keyless::Stay, schema, instance) || sink.fail(instance, || ErrorKind::Not)
    }

    #[inline(never)]
    pub(super) fn conditional(
        &mut self,
        conditional: &Conditional,
        instance: impl Instance,
        sink: &mut impl Sink,
    ) -> bool {
        let condition = conditional.condition;
        let (via, branch) = if sink.apply(self, Via::Trial, Keyless::Stay, condition, instance) {
            (Via::Then(condition), conditional.then)
        } else {
            (Via::Else(condition), conditional.otherwise)
        };
        branch.is_none_or(|schema| sink.apply(self, via, Keyless::Stay, schema, instance))
    }
}
