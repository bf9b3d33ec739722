//! Alternatives that are each a `const` or an `enum`, as schemas write them to describe each value,
//! become one `enum`.

use std::sync::Arc;

use plumbline_json::Shape;

use super::{Optimizer, are_small};
use crate::budget::{Budget, Stack};
use crate::program::{Check, Constant, ValueSet};
use crate::schema_id::SchemaId;

impl Optimizer<'_> {
    /// No value may be in two of them, so that it serves `oneOf` as well as `anyOf`.
    pub(super) fn as_one_enum(&mut self, branches: &[SchemaId], shape: Shape) -> Option<Check> {
        let count =
            branches.iter().map(|&branch| Some(self.sole_constants(branch, shape)?.len())).sum::<Option<_>>()?;
        self.afford(count).then_some(())?;
        let constants = branches.iter().filter_map(|&branch| self.sole_constants(branch, shape)).flatten();
        let constants = Some(constants.cloned().collect::<Arc<[_]>>()).filter(|constants| are_small(constants))?;
        let mut budget = Budget::new(self.limits, Stack::borrowed());
        let all = ValueSet::new(&mut budget, constants);
        let is_first = |(position, value): (_, &Constant)| all.position(&mut budget, value.node()) == Some(position);
        let are_distinct = all.values.iter().enumerate().all(is_first);
        (are_distinct && !budget.is_stopped()).then(|| Check::Enum(Arc::new(all)))
    }

    fn sole_constants(&self, schema: SchemaId, shape: Shape) -> Option<&[Constant]> {
        match self.plans.checks(self.plans.gate(schema).plan(shape)) {
            [Check::Const(values) | Check::Enum(values)] => Some(&values.values),
            _ => None,
        }
    }
}
