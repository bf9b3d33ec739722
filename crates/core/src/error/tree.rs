//! The full tree of errors: every failed keyword, as the specification has it.

use std::sync::Arc;

use super::{Amendments, Error};
use crate::trace::{Entry, Events, FailureRef, Trace, Trail};

/// Alternatives are listed this deep within each other. It bounds recursion in whoever reads them.
const DEEPEST_CAUSES: usize = 64;

/// A trace shares what a tree repeats, so a small trace can stand for a vast tree.
const BYTES_FOR_CAUSES: usize = 16 << 20;

pub(crate) fn errors(trace: &Arc<Trace>) -> Vec<Error> {
    let mut walk = Walk { limit: trace.program.settings.max_errors, nesting: 0, bytes_left: BYTES_FOR_CAUSES };
    walk.errors(Trail::default(), trace.root().events())
}

struct Walk {
    /// The most errors in one list.
    limit: usize,
    nesting: usize,
    bytes_left: usize,
}

impl Walk {
    /// The errors among some events, to which the trail leads.
    fn errors(&mut self, mut trail: Trail, mut events: Events<'_>) -> Vec<Error> {
        let (mut errors, mut outer) = (Vec::with_capacity(1), Vec::new());
        loop {
            match events.next_within_faults() {
                Some(Entry::Failed(failed)) => {
                    let position = errors.len();
                    errors.push(Error::at(&trail, failed));
                    if failed.has_causes() || self.nesting > 0 {
                        self.add_causes(&mut errors[position], failed);
                    }
                    if errors.len() >= self.limit || (self.nesting > 0 && self.bytes_left == 0) {
                        return errors;
                    }
                }
                Some(Entry::Applied(shared)) if shared.is_at_fault() => {
                    let inner = trail.through(shared);
                    outer.push((std::mem::replace(&mut trail, inner), std::mem::replace(&mut events, shared.events())));
                }
                Some(_) => {}
                None => match outer.pop() {
                    Some(rest) => (trail, events) = rest,
                    None => return errors,
                },
            }
        }
    }

    #[inline(never)]
    fn add_causes(&mut self, error: &mut Error, failed: FailureRef<'_>) {
        let amended =
            error.amendments.as_ref().map_or(0, |_| size_of::<Amendments>() + error.instance_location().len());
        self.bytes_left = self.bytes_left.saturating_sub(2 * size_of::<Error>() + amended);
        if self.bytes_left > 0 && self.nesting < DEEPEST_CAUSES {
            self.nesting += 1;
            for cause in failed.causes() {
                error.causes.push(self.errors(error.trail.through(cause), cause.events()));
            }
            self.nesting -= 1;
        }
    }
}
