//! From a trace to one error for each mistake.
//!
//! The work goes bottom up. Each failed outcome is summed up as a list of [`Finding`]s, relative to
//! itself, so an outcome that the trace shares is summed up once. [`alternatives`] picks among the
//! branches of `anyOf` and `oneOf`, [`merge`] joins findings that have one cause, and [`wording`]
//! turns those that reach the root into errors.

mod alternatives;
mod finding;
mod merge;
mod wording;

use std::rc::Rc;
use std::sync::Arc;

use foldhash::HashMap;

use self::finding::Finding;
use crate::budget::Stack;
use crate::program::Program;
use crate::trace::{Entry, Events, Fit, Outcome, Recorder, Trace, Trail};
use crate::{Error, ErrorKind, Limit};

pub(crate) fn errors(program: &Arc<Program>, trace: &Trace) -> Result<Vec<Error>, Limit> {
    let limits = &program.settings.limits;
    Stack::with_enough(limits, |stack| {
        let mut explainer = Explainer { program, stack, shared: HashMap::default() };
        let summary = explainer.sum_up(&trace.outcome, trace.events()).ok_or(Limit::Stack(limits.stack_bytes))?;
        let mut errors = wording::errors(&mut Trail::new(program), &summary.findings);
        errors.sort_by_key(|error| error.place().map(|place| place.start));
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
    fn sum_up(&mut self, outcome: &'t Outcome, events: Events<'t>) -> Option<Summary<'t>> {
        if self.stack.is_spent() {
            return None;
        }
        let mut summary = Summary { findings: Vec::new(), fit: outcome.fit };
        for entry in events {
            match entry {
                Entry::Applied(application, inner) if application.via.binds() && !application.outcome.valid => {
                    let inner = self.sum_up_shared(&application.outcome, inner)?;
                    summary.findings.extend(inner.findings.iter().map(|finding| finding.seen_through(application)));
                    if application.is_in_place() {
                        summary.fit += inner.fit.beyond(application.outcome.fit);
                    }
                }
                Entry::Failed(failure, causes) => {
                    let mut branches = Vec::new();
                    for (cause, inner) in causes.applications() {
                        branches.push((cause, self.sum_up_shared(&cause.outcome, inner)?));
                    }
                    let own = Finding::new(outcome, failure);
                    match failure.kind {
                        ErrorKind::AnyOf | ErrorKind::OneOfNone => alternatives::explain(own, &branches, &mut summary),
                        _ => summary.findings.push(own.caused_by(&branches)),
                    }
                }
                _ => {}
            }
        }
        merge::merge(self.program, outcome, &mut summary.findings);
        summary.findings.truncate(Recorder::room_for(self.program).saturating_add(1));
        Some(summary)
    }

    fn sum_up_shared(&mut self, outcome: &'t Outcome, events: Events<'t>) -> Option<Rc<Summary<'t>>> {
        let identity = outcome.identity();
        if let Some(summary) = identity.and_then(|identity| self.shared.get(&identity)) {
            return Some(Rc::clone(summary));
        }
        let summary = Rc::new(self.sum_up(outcome, events)?);
        self.shared.extend(identity.map(|identity| (identity, Rc::clone(&summary))));
        Some(summary)
    }
}
