//! One run of generated code on one document.
//!
//! Generated code remembers no verdicts, and has only the caller's stack. So it may take steps only in proportion to
//! the document, and when it runs out of those or of stack, it gives up and the evaluator decides. As with the
//! evaluator's budget, every later step then fails, and the verdict is thrown away.

use super::{Embedded, Json};
use crate::budget::Stack;
use crate::evaluate::{Evaluator, Verdict};
use crate::limits::Limits;
use crate::program::Check;
use crate::value::{Instance, JsonRef, with_instance};

/// The steps that any document gets.
const FIRST_STEPS: usize = 1 << 14;
/// Real documents take about two.
const STEPS_PER_VALUE: usize = 64;
/// The evaluator counts more steps for the same work. Stopping this many times short of its limit leaves it to say
/// which documents pass that limit.
const MARGIN: u64 = 8;

pub struct Run<'a> {
    steps_left: i64,
    /// The steps granted so far, or zero once the run has given up.
    granted: usize,
    stack: Stack,
    document: JsonRef<'a>,
    schema: &'static Embedded,
    /// Made when the first check is delegated.
    delegate: Option<Delegate>,
}

struct Delegate {
    evaluator: Evaluator<'static>,
    checks: &'static [Check],
}

impl<'a> Run<'a> {
    /// The verdict of generated code, unless it gives up.
    #[inline(always)]
    pub(super) fn attempt<J: Copy + Into<JsonRef<'a>>>(
        schema: &'static Embedded,
        document: J,
        code: fn(&mut Self, J) -> bool,
    ) -> Option<bool> {
        Self::once(schema, document, code).or_else(|| Self::once_prepared(schema, document, code))
    }

    /// The first run that delegates gives up, so that the schema is compiled here, and not deep in the stack.
    #[cold]
    #[inline(never)]
    fn once_prepared<J: Copy + Into<JsonRef<'a>>>(
        schema: &'static Embedded,
        document: J,
        code: fn(&mut Self, J) -> bool,
    ) -> Option<bool> {
        if schema.prepare() { Self::once(schema, document, code) } else { None }
    }

    #[inline(always)]
    fn once<J: Copy + Into<JsonRef<'a>>>(
        schema: &'static Embedded,
        document: J,
        code: fn(&mut Self, J) -> bool,
    ) -> Option<bool> {
        let mut run = Self {
            steps_left: FIRST_STEPS as i64,
            granted: FIRST_STEPS,
            stack: Stack::borrowed(),
            document: document.into(),
            schema,
            delegate: None,
        };
        let verdict = code(&mut run, document);
        (run.granted > 0).then_some(verdict)
    }

    /// Pays for one function and a pass over this many children, and tells whether that may go ahead.
    #[inline]
    pub fn enter(&mut self, children: usize) -> bool {
        self.steps_left -= 1 + children as i64;
        (self.steps_left >= 0 && !self.stack.is_spent()) || self.grant_more()
    }

    /// Finds an object's member, and pays for the search.
    #[inline]
    pub fn member<J: Json>(&mut self, object: J, name: &str) -> Option<J> {
        if self.enter(object.children() / 4) { object.member(name) } else { None }
    }

    /// Doubles the steps, if the document is large enough to explain those that are spent.
    #[cold]
    #[inline(never)]
    fn grant_more(&mut self) -> bool {
        let spent = (self.granted as i64 - self.steps_left) as usize;
        let may_go_on = self.granted > 0
            && !self.stack.is_spent()
            && spent as u64 <= Limits::default().evaluation_steps / MARGIN / 2
            && with_instance!(self.document, |document| has_more_values(document, spent / STEPS_PER_VALUE));
        (self.granted, self.steps_left) = if may_go_on { (2 * spent, spent as i64) } else { (0, -1) };
        may_go_on
    }

    #[inline(always)]
    pub(super) fn delegate(&mut self, check: usize, value: impl Instance) -> bool {
        self.with_evaluator(check, |evaluator, check| evaluator.check(check, value, &mut Verdict))
    }

    pub(super) fn look_up(&mut self, table: usize, tag: impl Instance) -> Option<usize> {
        self.with_evaluator(table, |evaluator, check| match check {
            Check::Select(select) => select.tags.position(&mut evaluator.budget, tag),
            _ => None,
        })
    }

    #[inline(always)]
    fn with_evaluator<T: Default>(
        &mut self,
        check: usize,
        task: impl FnOnce(&mut Evaluator<'static>, &'static Check) -> T,
    ) -> T {
        if self.delegate.is_none() {
            self.start_evaluator();
        }
        if let Some(Delegate { evaluator, checks }) = &mut self.delegate {
            let result = task(evaluator, &checks[check]);
            if !evaluator.budget.is_stopped() {
                return result;
            }
        }
        (self.granted, self.steps_left) = (0, -1);
        T::default()
    }

    #[inline(never)]
    fn start_evaluator(&mut self) {
        let Some((program, checks)) = self.schema.delegated() else { return };
        let Delegate { evaluator, .. } =
            self.delegate.insert(Delegate { evaluator: Evaluator::new(program, self.stack), checks });
        evaluator.budget.restart((program.settings.limits.evaluation_steps / MARGIN) as i64, self.stack);
    }
}

/// Whether a document holds more than this many values. No more than that many are read.
fn has_more_values<I: Instance<Child = I>>(document: I, mut count: usize) -> bool {
    let mut pending = vec![document];
    while let Some(value) = pending.pop() {
        let Some(rest) = count.checked_sub(value.len()) else { return true };
        count = rest;
        pending.extend(value.items().map(|(_, item)| item).chain(value.members().map(|(_, member)| member)));
    }
    false
}
