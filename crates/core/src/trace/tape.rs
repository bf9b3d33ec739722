//! The buffers of a trace, which a thread uses again for its next.

use std::cell::Cell;
use std::hash::BuildHasher;
use std::sync::Arc;

use foldhash::fast::FixedState;
use plumbline_json::pointer;
use serde_json::Value;

use super::{Application, Event, FailureDetails, TestedMember, Trace};

/// Events are plain numbers, quick to write and to discard. What they own is in the other lists.
#[derive(Default)]
pub(super) struct Tape {
    pub(super) events: Vec<Event>,
    /// JSON Pointers. A child's is its parent's and one more segment, so most overlap.
    pub(super) text: String,
    /// The names that their segments of a pointer cannot stand for.
    escaped_names: String,
    pub(super) details: Vec<FailureDetails>,
    pub(super) tested_members: Vec<TestedMember>,
    pub(super) key_hashes: Vec<u64>,
    pub(super) annotations: Vec<Value>,
    pub(super) shared: Vec<Arc<Trace>>,
}

/// A run of one of a tape's lists.
#[derive(Clone, Copy, Default)]
pub(super) struct Span {
    pub(super) start: usize,
    pub(super) end: usize,
}

/// Where a member's name is.
#[derive(Clone, Copy)]
pub(super) enum Name {
    InPointer(Span),
    Escaped(Span),
}

/// The lengths of a tape's lists, to go back to.
#[derive(Clone, Copy, Default)]
pub(super) struct Mark {
    pub(super) events: usize,
    text: usize,
    escaped_names: usize,
    details: usize,
    tested_members: usize,
    key_hashes: usize,
    shared: usize,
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
        const KEPT_ENTRIES: usize = 1024;
        const KEPT_TEXT: usize = 64 << 10;
        if !self.shared.is_empty() {
            self.drop_shared();
        }
        // The other lists never outgrow these two by much.
        if self.events.capacity() <= KEPT_ENTRIES && self.text.capacity() <= KEPT_TEXT && self.annotations.is_empty() {
            self.rewind(Mark::default());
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
    pub(super) fn application_mut(&mut self, position: usize) -> &mut Application {
        match &mut self.events[position] {
            Event::Applied(application) => application,
            _ => unreachable!("the position is that of an application"),
        }
    }

    /// About the memory that it takes.
    #[inline]
    pub(super) fn bytes(&self) -> usize {
        self.events.len() * size_of::<Event>() + self.details.len() * size_of::<FailureDetails>() + self.text.len()
    }

    #[inline]
    pub(super) fn mark(&self) -> Mark {
        let (events, text, escaped_names) = (self.events.len(), self.text.len(), self.escaped_names.len());
        Mark {
            events,
            text,
            escaped_names,
            details: self.details.len(),
            tested_members: self.tested_members.len(),
            key_hashes: self.key_hashes.len(),
            shared: self.shared.len(),
        }
    }

    #[inline(always)]
    pub(super) fn rewind(&mut self, mark: Mark) {
        self.events.truncate(mark.events);
        self.text.truncate(mark.text);
        self.escaped_names.truncate(mark.escaped_names);
        self.details.truncate(mark.details);
        self.tested_members.truncate(mark.tested_members);
        self.key_hashes.truncate(mark.key_hashes);
        self.shared.truncate(mark.shared);
    }

    /// Copies a pointer to the end of the text, where it can be extended.
    pub(super) fn repeat(&mut self, pointer: Span) -> Span {
        let start = self.text.len();
        self.text.extend_from_within(pointer.range());
        Span { start, end: self.text.len() }
    }

    /// Extends the last pointer by a name.
    #[inline(always)]
    pub(super) fn push_name(&mut self, name: &str) -> Name {
        let start = self.text.len() + 1;
        pointer::push(&mut self.text, name);
        if self.text.len() == start + name.len() {
            return Name::InPointer(Span { start, end: self.text.len() });
        }
        let start = self.escaped_names.len();
        self.escaped_names.push_str(name);
        Name::Escaped(Span { start, end: self.escaped_names.len() })
    }

    #[inline]
    pub(super) fn name(&self, name: Name) -> &str {
        match name {
            Name::InPointer(span) => &self.text[span.range()],
            Name::Escaped(span) => &self.escaped_names[span.range()],
        }
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.events.shrink_to_fit();
        self.text.shrink_to_fit();
        self.details.shrink_to_fit();
        self.tested_members.shrink_to_fit();
    }
}

impl Span {
    #[inline]
    pub(super) fn range(self) -> std::ops::Range<usize> {
        self.start..self.end
    }
}

/// A collision costs no more than a hint.
pub(super) fn hash_key(name: &[u8]) -> u64 {
    FixedState::default().hash_one(name)
}
