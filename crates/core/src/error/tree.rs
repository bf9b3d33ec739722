//! The full tree of errors: every failed keyword, as the specification has it.

use super::Error;
use crate::trace::{Event, Trail};

/// Alternatives are listed this deep within each other. It bounds recursion in whoever reads them.
const DEEPEST_CAUSES: usize = 64;

/// A trace shares what a tree repeats, so a small trace can stand for a vast tree.
const BYTES_FOR_CAUSES: usize = 16 << 20;

pub(super) fn errors(trail: &mut Trail<'_>, limit: usize) -> Vec<Error> {
    let mut bytes_left = BYTES_FOR_CAUSES;
    collect(trail, limit, 0, &mut bytes_left)
}

/// The errors under the outcome at the end of the trail.
fn collect(trail: &mut Trail<'_>, limit: usize, nesting: usize, bytes_left: &mut usize) -> Vec<Error> {
    let depth = trail.depth();
    let mut errors = Vec::new();
    // The next event of the current outcome, and of each outcome above it.
    let (mut next, mut above) = (0, Vec::new());
    while errors.len() < limit && (nesting == 0 || *bytes_left > 0 || errors.is_empty()) {
        let (outcome, index) = (trail.outcome(), next);
        next += 1;
        match outcome.events.get(index) {
            Some(Event::Applied(application)) if application.via.binds() && !application.outcome.valid => {
                trail.push(application);
                above.push(std::mem::take(&mut next));
            }
            Some(Event::Failed(failure)) => {
                let mut error = Error::at(trail, failure);
                let size = size_of::<Error>() + error.instance_location.len() + error.keyword_location.len();
                *bytes_left = bytes_left.saturating_sub(size);
                if *bytes_left > 0 && nesting < DEEPEST_CAUSES {
                    for cause in outcome.causes_of(index) {
                        trail.push(cause);
                        error.causes.push(collect(trail, limit, nesting + 1, bytes_left));
                        trail.pop();
                    }
                }
                errors.push(error);
            }
            Some(_) => {}
            None => {
                let Some(resumed) = above.pop() else { break };
                next = resumed;
                trail.pop();
            }
        }
    }
    trail.truncate(depth);
    errors
}
