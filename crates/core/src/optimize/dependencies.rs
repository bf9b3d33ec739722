//! Several dependencies become a table, so that one pass over an object finds those that it triggers.

use std::sync::Arc;

use super::Optimizer;
use crate::program::{Check, Triggers};

/// Fewer are quicker to search for one by one.
const FEWEST: usize = 3;

impl Optimizer<'_> {
    pub(super) fn merge_dependencies(&mut self) {
        let is_dependency = |check: &Check| matches!(check, Check::Dependency(_));
        let count = self.plan.iter().filter(|check| is_dependency(check)).count();
        if count < FEWEST || !self.afford(count) {
            return;
        }
        let mut triggers = Triggers::default();
        self.plan.retain(|check| {
            let Check::Dependency(dependency) = check else { return true };
            triggers.entry(&dependency.trigger, Vec::new).push(Arc::clone(dependency));
            false
        });
        self.plan.push(Check::Triggers(Arc::new(triggers)));
    }
}
