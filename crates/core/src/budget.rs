//! What one evaluation may still spend: steps and stack.

use std::thread;

use plumbline_pattern::Meter;

use crate::limits::{Limit, Limits};

/// How much of the caller's stack an evaluation may use. Few documents need a tenth of it.
const BORROWED_STACK: usize = 192 << 10;

/// Real documents take less than one.
const STEPS_PER_BYTE: i64 = 16;

/// Reading this many bytes of a string or number counts as one step.
pub(crate) const BYTES_PER_STEP: usize = 8;

/// The stack that the running code may use, measured from where it was granted.
#[derive(Clone, Copy)]
pub(crate) struct Stack {
    floor: usize,
}

impl Stack {
    #[inline]
    pub(crate) fn borrowed() -> Self {
        Self::grant(BORROWED_STACK)
    }

    #[inline]
    fn grant(bytes: usize) -> Self {
        Self { floor: stack_pointer().saturating_sub(bytes) }
    }

    #[inline]
    pub(crate) fn is_spent(self) -> bool {
        stack_pointer() < self.floor
    }

    /// Runs `task`, and if it runs out of the caller's stack, runs it again on a large one.
    #[inline]
    pub(crate) fn with_enough<T: Send>(
        limits: &Limits,
        mut task: impl FnMut(Self) -> Result<T, Limit> + Send,
    ) -> Result<T, Limit> {
        match task(Self::borrowed()) {
            Err(Limit::Stack(bytes)) => Self::on_own_thread(limits, &mut task).unwrap_or(Err(Limit::Stack(bytes))),
            result => result,
        }
    }

    /// Runs `task` on a large stack. Gives `None` where no thread can be started.
    #[cold]
    pub(crate) fn on_own_thread<T: Send>(limits: &Limits, task: &mut (dyn FnMut(Self) -> T + Send)) -> Option<T> {
        // The margin is for the calls that do not watch the stack, such as a pattern's.
        let builder = thread::Builder::new().stack_size(limits.stack_bytes.saturating_add(2 << 20));
        thread::scope(|scope| {
            let thread = builder.spawn_scoped(scope, || task(Self::grant(limits.stack_bytes))).ok()?;
            Some(thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        })
    }
}

#[inline(always)]
fn stack_pointer() -> usize {
    let marker = 0_u8;
    std::ptr::from_ref(&marker).addr()
}

/// Once a limit is reached the budget stays spent, every check fails at once, and the verdict is
/// thrown away. That is how "undecided" passes through `not`, `if` and `oneOf` untouched.
pub(crate) struct Budget<'a> {
    limits: &'a Limits,
    pub(crate) meter: Meter,
    /// What custom keywords have spent of [`Limits::expression_steps`].
    expression_steps: u64,
    stack: Stack,
    reached: Option<Box<Limit>>,
}

impl<'a> Budget<'a> {
    #[inline]
    pub(crate) fn new(limits: &'a Limits, stack: Stack) -> Self {
        let steps_left = limits.evaluation_steps.try_into().unwrap_or(i64::MAX);
        Self { limits, meter: Meter(steps_left), expression_steps: 0, stack, reached: None }
    }

    /// Adds to the steps for a text of this length, so that size alone never passes the limit.
    #[inline]
    pub(crate) fn allow_for_text(&mut self, bytes: usize) {
        self.meter.0 = self.meter.0.saturating_add(bytes as i64 * STEPS_PER_BYTE);
    }

    pub(crate) fn restart(&mut self, steps_left: i64, stack: Stack) {
        (self.meter.0, self.stack) = (steps_left, stack);
    }

    pub(crate) fn stack(&self) -> Stack {
        self.stack
    }

    /// Pays for one level of recursion, and tells whether it may go ahead.
    #[inline]
    pub(crate) fn descend(&mut self) -> bool {
        self.descend_into(0)
    }

    /// Like [`descend`](Self::descend), and pays for a pass over this many children too.
    #[inline]
    pub(crate) fn descend_into(&mut self, children: usize) -> bool {
        self.meter.0 -= 1 + children as i64;
        if self.meter.is_spent() || self.stack.is_spent() {
            self.run_out();
            return false;
        }
        true
    }

    /// Pays for reading a string or number, if it is long, and tells whether that may go ahead.
    #[inline]
    pub(crate) fn read(&mut self, bytes: usize) -> bool {
        bytes < 4 * BYTES_PER_STEP || self.descend_into(bytes / BYTES_PER_STEP)
    }

    /// Pays for work that is about to be done.
    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) {
        self.meter.0 -= steps as i64;
    }

    /// Pays for a custom keyword's own work, and tells whether that may go ahead.
    pub(crate) fn spend_on_expression(&mut self, steps: u64) -> bool {
        let limit = self.limits.expression_steps;
        self.expression_steps = self.expression_steps.saturating_add(steps);
        if self.expression_steps > limit { self.stop(Limit::ExpressionSteps(limit)) } else { !self.is_stopped() }
    }

    #[inline]
    pub(crate) fn steps_left(&self) -> i64 {
        self.meter.0
    }

    #[cold]
    #[inline(never)]
    fn run_out(&mut self) {
        self.stop(if self.meter.0 < 0 {
            Limit::EvaluationSteps(self.limits.evaluation_steps)
        } else {
            Limit::Stack(self.limits.stack_bytes)
        });
    }

    /// Gives up on a verdict. Returns `false`, for the check at hand to return.
    #[cold]
    pub(crate) fn stop(&mut self, limit: Limit) -> bool {
        self.reached.get_or_insert_with(|| Box::new(limit));
        self.meter.0 = -1;
        false
    }

    #[inline]
    pub(crate) fn is_stopped(&self) -> bool {
        self.reached.is_some()
    }

    /// Passes `result` on, unless a limit made it meaningless.
    #[inline]
    pub(crate) fn check_not_exhausted<T>(&mut self, result: T) -> Result<T, Limit> {
        self.reached.take().map_or(Ok(result), |limit| Err(*limit))
    }
}
