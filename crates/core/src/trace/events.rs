//! Where an outcome's events are kept, and how they are read.

use std::sync::Arc;

use plumbline_json::NodeIndex;
use serde_json::Value;

use super::{Application, Event, Failure, Outcome, Trace};

/// The events of an outcome, with those of the outcomes inside it.
#[derive(Clone)]
pub(super) enum Body {
    /// This many follow it.
    Following(usize),
    Shared(Arc<Shared>),
}

pub(super) struct Shared(Vec<Event>);

/// One outcome's own events.
#[derive(Clone, Copy, Default)]
pub(crate) struct Events<'t> {
    all: &'t [Event],
    next: usize,
}

pub(crate) enum Entry<'t> {
    /// With the events of its outcome.
    Applied(&'t Application, Events<'t>),
    /// With the applications whose failing made it.
    Failed(&'t Failure, Events<'t>),
    Annotated(Option<NodeIndex>, Option<&'t Value>),
}

impl Trace {
    pub(crate) fn events(&self) -> Events<'_> {
        self.outcome.events(&self.events)
    }

    /// The outcome, made to own its events.
    pub(crate) fn into_shared(self) -> Outcome {
        self.outcome.owning(self.events)
    }
}

impl From<Outcome> for Trace {
    fn from(shared: Outcome) -> Self {
        Self { outcome: shared, events: Vec::new() }
    }
}

impl Outcome {
    pub(super) fn owning(self, mut events: Vec<Event>) -> Self {
        events.shrink_to_fit();
        Self { body: Body::Shared(Arc::new(Shared(events))), ..self }
    }

    /// What all the copies of this outcome have in common, if there are others.
    pub(crate) fn identity(&self) -> Option<usize> {
        match &self.body {
            Body::Shared(shared) if Arc::strong_count(shared) > 1 => Some(Arc::as_ptr(shared).addr()),
            _ => None,
        }
    }

    #[inline]
    fn events<'t>(&'t self, following: &'t [Event]) -> Events<'t> {
        let all = match &self.body {
            Body::Following(count) => &following[..*count],
            Body::Shared(shared) => &shared.0,
        };
        Events { all, next: 0 }
    }
}

impl<'t> Events<'t> {
    pub(crate) fn applications(self) -> impl Iterator<Item = (&'t Application, Self)> {
        self.filter_map(|entry| match entry {
            Entry::Applied(application, events) => Some((application, events)),
            _ => None,
        })
    }
}

impl<'t> Iterator for Events<'t> {
    type Item = Entry<'t>;

    #[inline(always)]
    fn next(&mut self) -> Option<Entry<'t>> {
        let at = self.next;
        let event = self.all.get(at)?;
        self.next += 1;
        match event {
            Event::Applied(application) => {
                if let Body::Following(count) = application.outcome.body {
                    self.next += count;
                }
                Some(Entry::Applied(application, application.outcome.events(&self.all[at + 1..])))
            }
            Event::Failed(failure) => {
                Some(Entry::Failed(failure, Self { all: &self.all[at - failure.causes..at], next: 0 }))
            }
            Event::Annotated(key, value) => Some(Entry::Annotated(*key, value.as_ref())),
            Event::Pending => None,
        }
    }
}

/// Shared outcomes can nest deeper than the stack of the thread that drops them.
impl Drop for Shared {
    fn drop(&mut self) {
        while let Some(event) = self.0.pop() {
            if let Event::Applied(Application { outcome: Outcome { body: Body::Shared(inner), .. }, .. }) = event
                && let Some(mut inner) = Arc::into_inner(inner)
            {
                self.0.append(&mut inner.0);
            }
        }
    }
}
