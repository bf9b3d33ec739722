//! Checks on a value that is unknown, or has an unknown value inside it.
//!
//! Take `{"not": {"properties": {"port": {"const": 22}}}}` and `port: !Ref Port`. Letting the unknown
//! value pass `const` would make the document fail. So `not` evaluates its subschema under the
//! [opposite](Uncertain::opposite) assumption, and fails only if that holds whatever the port is.
//!
//! Most checks pass more often as their subschemas do, and need no case here. The optimiser's plans
//! read values directly, so an uncertain value always takes the rules as written.

use plumbline_json::{Node, Shape};

use super::{Evaluator, Sink, Via};
use crate::error_kind::ErrorKind;
use crate::program::{Check, Conditional, Contains, ValueSet};
use crate::schema_id::SchemaId;
use crate::value::equality::equal;
use crate::value::{Assumption, Instance, Keyless, Uncertain};

impl Evaluator<'_> {
    /// The result of a check, unless the usual code gives the right one.
    pub(super) fn check_uncertain(
        &mut self,
        check: &Check,
        value: Uncertain<'_>,
        sink: &mut impl Sink,
    ) -> Option<bool> {
        Some(match check {
            Check::Never | Check::Annotation(_) => return None,
            Check::Reference(_) | Check::All(_) | Check::Any(_) | Check::One(_) => return None,
            Check::Not(schema) => self.not(*schema, value.opposite(), sink),
            Check::Conditional(conditional) => self.uncertain_conditional(conditional, value, sink)?,
            _ if value.node.is_unknown() => assume(value, sink),
            Check::Custom(_) => assume(value, sink),
            Check::Const(values) | Check::Enum(values) if self.may_be_among(values, value.node) => assume(value, sink),
            Check::Const(values) => sink.fail(value, || ErrorKind::Const { expected: values.values[0].clone() }),
            Check::Enum(values) => sink.fail(value, || ErrorKind::Enum { allowed: values.values.clone() }),
            Check::Unique if value.shape() == Shape::Array && value.len() > 1 => {
                self.unique(value, sink) && assume(value, sink)
            }
            Check::Contains(contains) if contains.max.is_some() && value.shape() == Shape::Array => {
                self.uncertain_contains(contains, value, sink)
            }
            _ => return None,
        })
    }

    /// One branch must hold under the value's assumption, and no two under the opposite one.
    pub(super) fn uncertain_one(&mut self, branches: &[SchemaId], value: Uncertain<'_>, sink: &mut impl Sink) -> bool {
        self.budget.spend(2 * branches.len());
        let mut matched = (0..branches.len()).filter(|&index| self.holds(branches[index], value.opposite()));
        if let (Some(first), Some(second)) = (matched.next(), matched.next()) {
            return sink.fail(value, || ErrorKind::OneOfSeveral { first, second });
        }
        self.some_branch(branches, value, sink) || sink.fail(value, || ErrorKind::OneOfNone)
    }

    /// Whether a subschema's verdict on a value depends on what is unknown in it.
    pub(super) fn is_in_doubt(&mut self, schema: SchemaId, value: Uncertain<'_>) -> bool {
        self.holds(schema, value) != self.holds(schema, value.opposite())
    }

    /// With its condition in doubt, a conditional may hold if either branch may, and must if both must.
    fn uncertain_conditional(
        &mut self,
        &Conditional { condition, then, otherwise }: &Conditional,
        value: Uncertain<'_>,
        sink: &mut impl Sink,
    ) -> Option<bool> {
        if !self.is_in_doubt(condition, value) {
            return None;
        }
        let branches = [(Via::Then(condition), then), (Via::Else(condition), otherwise)];
        let failed = branches.map(|(via, branch)| Some(via).zip(branch.filter(|&branch| !self.holds(branch, value))));
        let reported = match (value.assumption, failed) {
            (Assumption::Passes, [then, otherwise]) => otherwise.and(then),
            (Assumption::Fails, [then, otherwise]) => then.or(otherwise),
        };
        Some(reported.is_none_or(|(via, branch)| sink.apply(self, via, Keyless::Stay, branch, value)))
    }

    /// The least count is tested under the value's assumption, and the most under the opposite one.
    fn uncertain_contains(&mut self, contains: &Contains, array: Uncertain<'_>, sink: &mut impl Sink) -> bool {
        self.contains(&Contains { max: None, ..*contains }, array, sink)
            && self.contains(
                &Contains { min: contains.max.map(|(_, key)| (0, key)), ..*contains },
                array.opposite(),
                sink,
            )
    }

    fn may_be_among(&mut self, values: &ValueSet, value: Node<'_>) -> bool {
        values.values.iter().any(|constant| self.may_equal(constant.node(), value))
    }

    fn may_equal(&mut self, constant: Node<'_>, value: Node<'_>) -> bool {
        if !value.has_unknown() {
            return equal(&mut self.budget, constant, value);
        }
        let is_alike = constant.shape() == value.shape() && constant.child_count() == value.child_count();
        // Each member is searched for in turn.
        let cost = if is_alike { value.child_count().saturating_mul(1 + value.members().len() / 8) } else { 0 };
        value.is_unknown()
            || (self.budget.descend_into(cost)
                && is_alike
                && constant.items().zip(value.items()).all(|(constant, item)| self.may_equal(constant, item))
                && value
                    .entries()
                    .all(|(name, member)| constant.get(name).is_some_and(|own| self.may_equal(own, member))))
    }
}

/// The result of a check that depends on what is unknown.
fn assume(value: Uncertain<'_>, sink: &mut impl Sink) -> bool {
    value.assumption == Assumption::Passes || sink.fail(value, || ErrorKind::NotAllowed)
}
