//! From a trace to one error for each mistake.
//!
//! The work goes bottom up. Each failed outcome is summed up as a list of [`Finding`]s, relative to
//! itself, so an outcome that the trace shares is summed up once. [`alternatives`] picks among the
//! branches of `anyOf` and `oneOf`, [`merge`] joins findings that have one cause, and [`wording`]
//! turns those that reach the root into errors, with [`cures`] for the usual mistakes.

mod alternatives;
mod authored;
mod cures;
mod finding;
mod merge;
mod misplaced;
mod reading;
mod wording;

use std::rc::Rc;
use std::sync::Arc;

use foldhash::HashMap;

use self::finding::Finding;
use crate::budget::Stack;
use crate::error::Error;
use crate::error_kind::ErrorKind;
use crate::limits::Limit;
use crate::program::Program;
use crate::trace::{ApplicationRef, Entry, Fit, Recorder, Trace};

pub(crate) fn errors(trace: &Arc<Trace>) -> Result<Vec<Error>, Limit> {
    let (program, limits) = (&*trace.program, &trace.program.settings.limits);
    Stack::with_enough(limits, |stack| {
        let mut explainer = Explainer { program, stack, shared: HashMap::default() };
        let summary = explainer.sum_up(trace.root()).ok_or(Limit::Stack(limits.stack_bytes))?;
        let mut errors = wording::errors(&summary.findings);
        misplaced::pair_with_missing(&mut errors);
        errors.sort_by_key(|error| error.place().map(|place| place.start));
        misplaced::pair_with_homes(&mut errors);
        Ok(errors)
    })
}

struct Explainer<'t> {
    program: &'t Program,
    stack: Stack,
    shared: HashMap<usize, Rc<Summary<'t>>>,
}

/// What is wrong under one failed outcome. There is always at least one finding.
struct Summary<'t> {
    findings: Vec<Finding<'t>>,
    /// The outcome's own, and that of the alternatives followed.
    fit: Fit,
}

impl<'t> Explainer<'t> {
    /// Gives `None` if the stack runs out.
    fn sum_up(&mut self, applied: ApplicationRef<'t>) -> Option<Summary<'t>> {
        if self.stack.is_spent() {
            return None;
        }
        let mut summary = Summary { findings: Vec::new(), fit: applied.outcome.fit };
        for entry in applied.events() {
            match entry {
                Entry::Applied(part) if part.is_at_fault() => {
                    let inner = self.sum_up_shared(part)?;
                    summary.findings.extend(inner.findings.iter().map(|finding| finding.seen_through(part)));
                    if part.is_in_place() {
                        summary.fit += inner.fit.beyond(part.outcome.fit);
                    }
                }
                Entry::Failed(failure) => {
                    let mut branches = Vec::new();
                    for cause in failure.causes() {
                        branches.push((cause, self.sum_up_shared(cause)?));
                    }
                    let own = Finding::new(failure);
                    match failure.details().kind {
                        ErrorKind::AnyOf | ErrorKind::OneOfNone if !branches.is_empty() => {
                            alternatives::explain(own, &branches, &mut summary);
                        }
                        _ => summary.findings.push(own.caused_by(&branches)),
                    }
                }
                _ => {}
            }
        }
        merge::merge(self.program, applied.outcome.schema, &mut summary.findings);
        summary.findings.truncate(Recorder::room_for(self.program).saturating_add(1));
        Some(summary)
    }

    fn sum_up_shared(&mut self, applied: ApplicationRef<'t>) -> Option<Rc<Summary<'t>>> {
        let identity = applied.identity();
        if let Some(summary) = identity.and_then(|identity| self.shared.get(&identity)) {
            return Some(Rc::clone(summary));
        }
        let summary = Rc::new(self.sum_up(applied)?);
        self.shared.extend(identity.map(|identity| (identity, Rc::clone(&summary))));
        Some(summary)
    }
}
