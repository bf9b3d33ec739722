//! What an evaluation costs, and the ways in which it ends without a value.

use super::value::Value;

/// Reading or writing this many bytes is one step. So the limit on steps bounds memory too.
const BYTES_PER_STEP: usize = 8;

/// Steps are passed on to the document's budget in batches of this many.
const BATCH: u64 = 1024;

pub(super) type Outcome<T> = Result<T, Stop>;

pub(super) enum Stop {
    /// An error that the API server has too, such as a missing key. The text may quote a value.
    Failed(String),
    /// An operation is not defined for these types. The text quotes no value.
    NoOverload(String),
    /// The API server may have a result, but we have none. The text quotes no value.
    Unsupported(String),
    /// The document's steps are spent.
    Exhausted,
}

impl Stop {
    pub(super) fn failed(cause: impl Into<String>) -> Self {
        Self::Failed(cause.into())
    }

    pub(super) fn no_overload(operation: &str, operands: &[Value<'_>]) -> Self {
        let types: Vec<_> = operands.iter().map(Value::type_name).collect();
        Self::NoOverload(format!("no such overload of {operation} for ({})", types.join(", ")))
    }
}

pub(super) struct Meter<'m> {
    /// Pays the document's budget, and tells whether any is left.
    pay: &'m mut dyn FnMut(u64) -> bool,
    unpaid: u64,
}

impl<'m> Meter<'m> {
    /// Runs `task`, and pays for all that it spends.
    pub(super) fn run<T>(
        pay: &'m mut dyn FnMut(u64) -> bool,
        task: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        let mut meter = Self { pay, unpaid: 0 };
        let outcome = task(&mut meter);
        meter.settle().and(outcome)
    }

    #[inline]
    pub(super) fn steps(&mut self, steps: usize) -> Outcome<()> {
        self.unpaid = self.unpaid.saturating_add(steps as u64);
        if self.unpaid < BATCH { Ok(()) } else { self.settle() }
    }

    pub(super) fn bytes(&mut self, bytes: usize) -> Outcome<()> {
        self.steps(bytes / BYTES_PER_STEP)
    }

    /// Pays for storing values in a list or map.
    pub(super) fn values(&mut self, count: usize) -> Outcome<()> {
        self.steps(count.saturating_mul(4))
    }

    fn settle(&mut self) -> Outcome<()> {
        if (self.pay)(std::mem::take(&mut self.unpaid)) { Ok(()) } else { Err(Stop::Exhausted) }
    }
}
