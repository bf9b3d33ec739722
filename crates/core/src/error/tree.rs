//! The full tree of errors: every failed keyword, as the specification has it.

use super::Error;
use crate::trace::{Entry, Events, Trail};

/// Alternatives are listed this deep within each other. It bounds recursion in whoever reads them.
const DEEPEST_CAUSES: usize = 64;

/// A trace shares what a tree repeats, so a small trace can stand for a vast tree.
const BYTES_FOR_CAUSES: usize = 16 << 20;

pub(super) fn errors<'t>(trail: &mut Trail<'t>, events: Events<'t>, limit: usize) -> Vec<Error> {
    let mut bytes_left = BYTES_FOR_CAUSES;
    collect(trail, events, limit, 0, &mut bytes_left)
}

/// The errors among the events of the outcome at the end of the trail.
fn collect<'t>(
    trail: &mut Trail<'t>,
    mut events: Events<'t>,
    limit: usize,
    nesting: usize,
    bytes_left: &mut usize,
) -> Vec<Error> {
    let depth = trail.depth();
    let mut errors = Vec::with_capacity(1);
    loop {
        match events.next() {
            Some(Entry::Applied(application, inner)) if application.via.binds() && !application.outcome.valid => {
                trail.enter(application, std::mem::replace(&mut events, inner));
            }
            Some(Entry::Failed(failure, causes)) => {
                let mut error = Error::at(trail, failure);
                *bytes_left =
                    bytes_left.saturating_sub(size_of::<Error>() + error.instance_location.len() + 16 * trail.depth());
                if *bytes_left > 0 && nesting < DEEPEST_CAUSES {
                    for (cause, inner) in causes.applications() {
                        trail.push(cause);
                        error.causes.push(collect(trail, inner, limit, nesting + 1, bytes_left));
                        trail.leave();
                    }
                }
                errors.push(error);
                if errors.len() >= limit || (nesting > 0 && *bytes_left == 0) {
                    break;
                }
            }
            Some(_) => {}
            None if trail.depth() > depth => events = trail.leave(),
            None => break,
        }
    }
    trail.truncate(depth);
    errors
}
