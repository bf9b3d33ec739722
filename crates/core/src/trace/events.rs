//! Reads a trace downward.

use std::ops::{Deref, Range};
use std::sync::Arc;

use plumbline_json::NodeIndex;
use serde_json::Value;

use super::tape::hash_key;
use super::{Application, Event, Failure, FailureDetails, Recorder, TakenStep, TestedMember, Trace};
use crate::evaluate::Via;
use crate::value::Step;

/// An event, and where it is.
pub(crate) struct At<'t, T> {
    pub(crate) trace: &'t Arc<Trace>,
    pub(crate) position: usize,
    event: &'t T,
}

pub(crate) type ApplicationRef<'t> = At<'t, Application>;
pub(crate) type FailureRef<'t> = At<'t, Failure>;

/// The events of one application, without those of the applications inside it.
#[derive(Clone, Copy)]
pub(crate) struct Events<'t> {
    trace: &'t Arc<Trace>,
    /// The trace's, up to the end of these.
    events: &'t [Event],
    next: usize,
}

pub(crate) enum Entry<'t> {
    Applied(ApplicationRef<'t>),
    Failed(FailureRef<'t>),
    Annotated(Option<NodeIndex>, Option<&'t Value>),
}

impl Trace {
    #[inline]
    pub(crate) fn root(self: &Arc<Self>) -> ApplicationRef<'_> {
        self.applied(0)
    }

    /// How much of the limit on errors it stands for: all of it, if it was cut short.
    pub(crate) fn weight(self: &Arc<Self>) -> usize {
        if self.is_cut_short { Recorder::room_for(&self.program) } else { self.root().outcome.weight }
    }

    /// The failure, if there is just one, and no shared trace that has more.
    #[inline]
    pub(crate) fn sole_failure(self: &Arc<Self>) -> Option<FailureRef<'_>> {
        let tape = self.tape();
        let (position, last) = tape.events.iter().enumerate().next_back()?;
        match last {
            Event::Failed(event) if tape.details.len() == 1 && tape.shared.is_empty() => {
                Some(At { trace: self, position, event })
            }
            _ => None,
        }
    }

    /// The [tested members](ApplicationRef::tested_members) of all its own applications.
    #[inline]
    pub(crate) fn tested_members(&self) -> &[TestedMember] {
        &self.tape().tested_members
    }

    #[inline]
    pub(super) fn applied(self: &Arc<Self>, position: usize) -> ApplicationRef<'_> {
        match &self.tape().events[position] {
            Event::Applied(event) => At { trace: self, position, event },
            _ => unreachable!("the position is that of an application"),
        }
    }

    #[inline]
    fn events(self: &Arc<Self>, range: Range<usize>) -> Events<'_> {
        Events { trace: self, events: &self.tape().events[..range.end], next: range.start }
    }

    #[inline]
    pub(crate) fn failed(self: &Arc<Self>, position: usize) -> FailureRef<'_> {
        match &self.tape().events[position] {
            Event::Failed(event) => At { trace: self, position, event },
            _ => unreachable!("the position is that of a failure"),
        }
    }
}

impl<'t> ApplicationRef<'t> {
    /// Whether its events are in another trace.
    #[inline]
    pub(crate) fn is_shared(self) -> bool {
        self.shared.is_some()
    }

    #[inline(always)]
    pub(crate) fn events(self) -> Events<'t> {
        let owner = self.shared_trace().map_or(self, Trace::root);
        owner.trace.events(owner.position + 1..owner.position + 1 + owner.following)
    }

    /// What all the applications that share this one's events have in common, if there are others.
    #[inline]
    pub(crate) fn identity(self) -> Option<usize> {
        self.shared_trace().filter(|shared| Arc::strong_count(shared) > 1).map(|shared| Arc::as_ptr(shared).addr())
    }

    #[inline]
    fn shared_trace(self) -> Option<&'t Arc<Trace>> {
        self.shared.map(|position| &self.trace.tape().shared[position])
    }

    #[inline]
    pub(crate) fn step(self) -> Step<&'t str> {
        match &self.step {
            TakenStep::Stay => Step::Stay,
            TakenStep::Item(index) => Step::Item(*index),
            TakenStep::Member { name, .. } => Step::Member(self.trace.tape().name(*name)),
        }
    }

    /// For `then` and `else`: the members that the condition tests, as they were found.
    #[inline]
    pub(crate) fn tested_members(self) -> &'t [TestedMember] {
        let is_conditional = matches!(self.via, Via::Then(_) | Via::Else(_));
        if is_conditional { &self.trace.tape().tested_members[self.notes.range()] } else { &[] }
    }

    /// Whether its object has a member that the schema names, if the trace has noted that.
    pub(crate) fn has_key(self, name: &str) -> Option<bool> {
        let owner = self.shared_trace().map_or(self, Trace::root);
        let hashes = &owner.trace.tape().key_hashes[owner.notes.range()];
        (!hashes.is_empty()).then(|| hashes.contains(&hash_key(name.as_bytes())))
    }

    /// The JSON Pointer to its value from that of the trace's root.
    #[inline]
    pub(crate) fn pointer(self) -> &'t str {
        &self.trace.tape().text[self.pointer.range()]
    }

    /// The application whose subschema made this one. A root is its own.
    #[inline]
    pub(crate) fn parent(self) -> Self {
        self.trace.applied(self.parent)
    }
}

impl<'t> FailureRef<'t> {
    #[inline]
    pub(crate) fn details(self) -> &'t FailureDetails {
        &self.trace.tape().details[self.details_at]
    }

    /// The application whose subschema has the keyword.
    #[inline]
    pub(crate) fn parent(self) -> ApplicationRef<'t> {
        self.trace.applied(self.parent)
    }

    #[inline]
    pub(crate) fn has_causes(self) -> bool {
        !self.causes.range().is_empty()
    }

    /// The applications whose failing made it.
    #[inline]
    pub(crate) fn causes(self) -> impl Iterator<Item = ApplicationRef<'t>> {
        let events = self.trace.events(self.causes.range());
        events.filter_map(|entry| if let Entry::Applied(applied) = entry { Some(applied) } else { None })
    }
}

impl<'t> Events<'t> {
    /// The next event, going into each application that is at fault, unless its events are shared.
    #[inline]
    pub(crate) fn next_within_faults(&mut self) -> Option<Entry<'t>> {
        loop {
            match self.next()? {
                Entry::Applied(applied) if applied.is_at_fault() && applied.shared.is_none() => {
                    self.next = applied.position + 1;
                }
                entry => return Some(entry),
            }
        }
    }
}

impl<'t> Iterator for Events<'t> {
    type Item = Entry<'t>;

    #[inline(always)]
    fn next(&mut self) -> Option<Entry<'t>> {
        let (trace, position) = (self.trace, self.next);
        let event = self.events.get(position)?;
        self.next += 1;
        Some(match event {
            Event::Applied(event) => {
                self.next += event.following;
                Entry::Applied(At { trace, position, event })
            }
            Event::Failed(event) => Entry::Failed(At { trace, position, event }),
            Event::Annotated(key, value) => Entry::Annotated(*key, value.map(|value| &trace.tape().annotations[value])),
        })
    }
}

impl<T> Clone for At<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for At<'_, T> {}

impl<T> Deref for At<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        self.event
    }
}
