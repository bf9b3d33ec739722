//! From a trace to one error for each mistake.
//!
//! The work goes bottom up. Each failed outcome is summed up as a list of [`Finding`]s, relative to
//! itself, so an outcome that the trace shares is summed up once. [`alternatives`] picks among the
//! branches of `anyOf` and `oneOf`, [`merge`] joins findings that have one cause, and [`wording`]
//! turns those that reach the root into errors, with [`cures`] for the usual mistakes.
//!
//! Most invalid documents have one failure, which goes straight to [`wording`].

mod alternatives;
mod authored;
mod cures;
mod finding;
mod merge;
mod misplaced;
mod reading;
mod wording;

use std::sync::Arc;

use foldhash::HashMap;

use self::alternatives::{Branch, Branches};
use self::finding::Finding;
use crate::budget::Stack;
use crate::error::Error;
use crate::error_kind::ErrorKind;
use crate::limits::Limit;
use crate::program::Program;
use crate::trace::{ApplicationRef, Entry, FailureRef, Fit, Recorder, Trace};

#[inline]
pub(crate) fn errors(trace: &Arc<Trace>) -> Result<Vec<Error>, Limit> {
    match trace.sole_failure() {
        // There is nothing to choose among or to merge, so summing up would only hand the finding on.
        Some(failure) if !merge::may_lack_tag(trace) => Ok(wording::lone_error(failure)),
        _ => errors_from_summary(trace),
    }
}

#[inline(never)]
fn errors_from_summary(trace: &Arc<Trace>) -> Result<Vec<Error>, Limit> {
    let (program, limits) = (&*trace.program, &trace.program.settings.limits);
    Stack::with_enough(limits, |stack| {
        let mut explainer = Explainer { program, stack, shared: None };
        let summary = explainer.sum_up(trace.root()).ok_or(Limit::Stack(limits.stack_bytes))?;
        let mut errors = wording::errors(&summary.findings);
        if errors.len() > 1 {
            misplaced::pair_with_missing(&mut errors);
            errors.sort_by_key(|error| error.place().map(|place| place.start));
            misplaced::pair_with_homes(&mut errors);
        }
        Ok(errors)
    })
}

struct Explainer<'t> {
    program: &'t Program,
    stack: Stack,
    shared: Option<HashMap<usize, Summary<'t>>>,
}

/// What is wrong under one failed outcome. There is always at least one finding.
#[derive(Clone)]
struct Summary<'t> {
    findings: Vec<Finding<'t>>,
    /// The outcome's own, and that of the alternatives followed.
    fit: Fit,
}

impl<'t> Summary<'t> {
    /// The first findings bring their list along, so one list serves all the way to the root.
    #[inline]
    fn add(&mut self, mut findings: Vec<Finding<'t>>) {
        if self.findings.is_empty() { self.findings = findings } else { self.findings.append(&mut findings) }
    }

    /// The findings, as seen from the outcome that made `application`.
    #[inline]
    fn seen_through(mut self, application: ApplicationRef<'t>) -> Vec<Finding<'t>> {
        self.findings.iter_mut().for_each(|finding| finding.see_through(application));
        self.findings
    }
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
                    if part.is_in_place() {
                        summary.fit += inner.fit.beyond(part.outcome.fit);
                    }
                    summary.add(inner.seen_through(part));
                }
                Entry::Failed(failure) if failure.has_causes() => self.weigh_causes(failure, &mut summary)?,
                Entry::Failed(failure) => summary.findings.push(Finding::new(failure)),
                _ => {}
            }
        }
        merge::merge(self.program, applied.outcome.schema, &mut summary.findings);
        summary.findings.truncate(Recorder::room_for(self.program).saturating_add(1));
        Some(summary)
    }

    #[inline(never)]
    fn weigh_causes(&mut self, failure: FailureRef<'t>, summary: &mut Summary<'t>) -> Option<()> {
        let mut branches = Branches::new();
        for applied in failure.causes() {
            branches.push(Branch { applied, summary: self.sum_up_shared(applied)? });
        }
        let own = Finding::new(failure);
        match failure.details().kind {
            ErrorKind::AnyOf | ErrorKind::OneOfNone if !branches.is_empty() => {
                alternatives::explain(own, &mut branches, summary);
            }
            _ => summary.findings.push(own.caused_by(branches)),
        }
        Some(())
    }

    #[inline]
    fn sum_up_shared(&mut self, applied: ApplicationRef<'t>) -> Option<Summary<'t>> {
        let Some(identity) = applied.identity() else { return self.sum_up(applied) };
        if let Some(summary) = self.shared.get_or_insert_default().get(&identity) {
            return Some(summary.clone());
        }
        let summary = self.sum_up(applied)?;
        self.shared.get_or_insert_default().insert(identity, summary.clone());
        Some(summary)
    }
}
