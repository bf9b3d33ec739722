//! The buffers of a trace, which a thread uses again for its next.

use std::cell::Cell;
use std::sync::Arc;

use plumbline_json::pointer;
use serde_json::Value;

use super::{Application, Event, Fact, Fault, Trace};

/// Events are plain numbers, quick to write and to discard. What they own is in the other lists.
#[derive(Default)]
pub(super) struct Tape {
    pub(super) events: Vec<Event>,
    /// JSON Pointers. A child's is its parent's and one more segment, so most overlap.
    pub(super) text: String,
    pub(super) faults: Vec<Fault>,
    pub(super) facts: Vec<Fact>,
    pub(super) annotations: Vec<Value>,
    pub(super) shared: Vec<Arc<Trace>>,
}

/// A run of one of a tape's lists.
#[derive(Clone, Copy, Default)]
pub(super) struct Span {
    pub(super) start: usize,
    pub(super) end: usize,
}

/// A length of the events and of the text, to go back to.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub(super) events: usize,
    text: usize,
}

thread_local! {
    static SPARE: Cell<Option<Box<Tape>>> = const { Cell::new(None) };
}

impl Tape {
    #[inline]
    pub(super) fn warm() -> Box<Self> {
        SPARE.try_with(Cell::take).ok().flatten().unwrap_or_default()
    }

    #[inline]
    pub(super) fn give_back(mut self: Box<Self>) {
        /// One huge trace must not pin its memory to the thread.
        const KEPT_EVENTS: usize = 512;
        if !self.shared.is_empty() {
            self.drop_shared();
        }
        let entries = self.events.capacity() | self.faults.capacity() | self.facts.capacity();
        if entries.max(self.text.capacity() / 64) < 2 * KEPT_EVENTS && self.annotations.capacity() == 0 {
            self.rewind(Mark { events: 0, text: 0 });
            self.faults.clear();
            self.facts.clear();
            // On a thread that is ending, the tape is simply dropped.
            let _ = SPARE.try_with(|spare| spare.set(Some(self)));
        }
    }

    /// Shared traces can nest deeper than the stack of the thread that drops them.
    #[inline(never)]
    fn drop_shared(&mut self) {
        let mut pending = std::mem::take(&mut self.shared);
        while let Some(trace) = pending.pop() {
            if let Some(mut tape) = Arc::into_inner(trace).and_then(|mut trace| trace.tape.take()) {
                pending.append(&mut tape.shared);
            }
        }
    }

    #[inline(always)]
    pub(super) fn application_mut(&mut self, position: usize) -> Option<&mut Application> {
        match self.events.get_mut(position)? {
            Event::Applied(application) => Some(application),
            _ => None,
        }
    }

    #[inline]
    pub(super) fn mark(&self) -> Mark {
        Mark { events: self.events.len(), text: self.text.len() }
    }

    /// What the events owned stays in its list, where it has been paid for.
    #[inline]
    pub(super) fn rewind(&mut self, mark: Mark) {
        self.events.truncate(mark.events);
        self.text.truncate(mark.text);
    }

    /// Copies a pointer to the end of the text, where it can be extended.
    #[inline(never)]
    pub(super) fn repeat(&mut self, pointer: Span) -> Span {
        let start = self.text.len();
        self.text.extend_from_within(pointer.range());
        Span { start, end: self.text.len() }
    }

    /// Extends the last pointer by a name. Gives the pointer's new end, and where the name is.
    #[inline(always)]
    pub(super) fn push_name(&mut self, name: &str) -> (usize, Span) {
        let start = self.text.len();
        pointer::push(&mut self.text, name);
        let end = self.text.len();
        if end - start > 1 + name.len() {
            // The segment has escapes, so it cannot stand for the name.
            self.text.push_str(name);
        }
        (end, Span { start: self.text.len() - name.len(), end: self.text.len() })
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.events.shrink_to_fit();
        self.text.shrink_to_fit();
        self.faults.shrink_to_fit();
        self.facts.shrink_to_fit();
    }
}

impl Span {
    #[inline]
    pub(super) fn range(self) -> std::ops::Range<usize> {
        self.start..self.end
    }
}
