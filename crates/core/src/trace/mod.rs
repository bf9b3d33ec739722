//! The record of an evaluation, of which errors, explanations and annotations are all views.
//!
//! It mirrors the schema as written: an [`Application`] for each subschema applied, followed by the
//! events of its keywords. Like a document's tokens, the events are one flat list, with spans of
//! one text. Nothing in a trace depends on the way to its root, so a subschema that references keep
//! reaching on one value gets a trace of its own, which they share. So does a streamed value.

mod events;
mod frame;
mod inherited;
mod recorder;
mod site;
mod tape;

use std::sync::Arc;

use plumbline_json::{NodeIndex, Shape};

pub(crate) use self::events::{ApplicationRef, Entry, Events, FailureRef};
use self::inherited::Inherited;
pub(crate) use self::recorder::{Detail, Recorder};
pub(crate) use self::site::{Site, Trail};
use self::tape::{Name, Span, Tape};
use crate::error_kind::ErrorKind;
use crate::evaluate::Via;
use crate::program::Program;
use crate::schema_id::SchemaId;
use crate::value::{Found, Place};

pub(crate) struct Trace {
    pub(crate) program: Arc<Program>,
    /// Its first event applies the subschema that was traced.
    tape: Option<Box<Tape>>,
    is_cut_short: bool,
}

#[derive(Clone, Copy)]
enum Event {
    Applied(Application),
    Failed(Failure),
    /// With the key of its keyword, and its position among the annotations unless it is that keyword's value.
    Annotated(Option<NodeIndex>, Option<usize>),
}

#[derive(Clone, Copy)]
pub(crate) struct Application {
    /// The position of the application whose subschema made this one.
    parent: usize,
    /// The key of the keyword that made it.
    pub(crate) key: Option<NodeIndex>,
    pub(crate) via: Via,
    step: TakenStep,
    /// The shape of its value.
    shape: Shape,
    /// The JSON Pointer to its value from that of the trace's root.
    pointer: Span,
    pub(crate) outcome: Outcome,
    /// How many of the events after it are its own, or those of the applications inside it.
    following: usize,
    /// The position among the shared traces of the one that has its events instead.
    shared: Option<usize>,
    /// For `then` and `else`, its entries among the tape's tested members. For the first application to
    /// an object, its entries among the key hashes, if an explanation may need them.
    notes: Span,
}

#[derive(Clone, Copy)]
enum TakenStep {
    Stay,
    Item(usize),
    Member { name: Name, place: Option<Place> },
}

/// What came of applying one subschema to one value.
#[derive(Clone, Copy)]
pub(crate) struct Outcome {
    pub(crate) schema: SchemaId,
    pub(crate) valid: bool,
    pub(crate) fit: Fit,
    /// For how many values, from this one outward, an explanation may ask which keys they have.
    keys_wanted: u8,
    /// How much of the limit on errors this used up.
    pub(crate) weight: usize,
}

/// Signs that an object was meant for an alternative, counting the subschemas that it applies in place.
#[derive(Clone, Copy, Default)]
pub(crate) struct Fit {
    /// The object's members that the subschema declares.
    pub(crate) declared: u32,
    /// Those of them that it confines to constants, and that are right.
    pub(crate) right_tags: u32,
}

/// A member that a condition tests, as it was found.
pub(crate) struct TestedMember {
    pub(crate) name: Arc<str>,
    pub(crate) found: Option<Found>,
    /// Where the object is, if the member is absent from it.
    pub(crate) object_place: Option<Place>,
}

#[derive(Clone, Copy)]
pub(crate) struct Failure {
    /// The position of the application whose subschema has the keyword.
    parent: usize,
    /// The key of the keyword. The `false` schema has none.
    pub(crate) key: Option<NodeIndex>,
    pub(crate) place: Option<Place>,
    /// Whether the value is a key, as far as this trace shows.
    pub(crate) is_of_key: bool,
    /// The events of the applications whose failing made it.
    causes: Span,
    /// The position of its details on the tape.
    details_at: usize,
}

/// What a [`Failure`] owns. It is apart so that events stay plain numbers.
pub(crate) struct FailureDetails {
    pub(crate) kind: ErrorKind,
    pub(crate) found: Found,
    /// For a missing member: a key that may be a misspelling of it.
    pub(crate) lookalike: Option<Box<Lookalike>>,
}

pub(crate) struct Lookalike {
    pub(crate) name: Box<str>,
    pub(crate) place: Option<Place>,
}

impl Trace {
    /// The position of the failure in a trace [of one](Self::of_failure).
    pub(crate) const ONLY_FAILURE: usize = 1;

    #[inline]
    fn new(program: &Arc<Program>, tape: Box<Tape>, is_cut_short: bool) -> Arc<Self> {
        Arc::new(Self { program: Arc::clone(program), tape: Some(tape), is_cut_short })
    }

    /// The trace of a subschema that fails as a whole, for a reason that no check gave.
    pub(crate) fn of_failure(applied: ApplicationRef<'_>, kind: ErrorKind) -> Arc<Self> {
        let (program, schema, found) = (&applied.trace.program, applied.outcome.schema, Found::of_shape(applied.shape));
        let failure =
            Failure { parent: 0, key: None, place: None, is_of_key: false, causes: Span::default(), details_at: 0 };
        let mut tape = Box::<Tape>::default();
        tape.events = vec![
            Event::Applied(Application { following: 1, ..Application::root(schema, applied.shape) }),
            Event::Failed(failure),
        ];
        tape.details = vec![FailureDetails { kind, found, lookalike: None }];
        Self::new(program, tape, false)
    }

    /// A new trace without the spare room of its buffers, for keeping many.
    pub(crate) fn compacted(mut trace: Arc<Self>) -> Arc<Self> {
        if let Some(tape) = Arc::get_mut(&mut trace).and_then(|trace| trace.tape.as_mut()) {
            tape.shrink_to_fit();
        }
        trace
    }

    #[inline]
    fn tape(&self) -> &Tape {
        self.tape.as_deref().expect("only dropping takes the tape")
    }
}

impl Drop for Trace {
    fn drop(&mut self) {
        if let Some(tape) = self.tape.take() {
            tape.give_back();
        }
    }
}

impl Application {
    #[inline]
    fn root(schema: SchemaId, shape: Shape) -> Self {
        Self {
            parent: 0,
            key: None,
            via: Via::Part,
            step: TakenStep::Stay,
            shape,
            pointer: Span::default(),
            outcome: Outcome { schema, valid: false, fit: Fit::default(), keys_wanted: 0, weight: 0 },
            following: 0,
            shared: None,
            notes: Span::default(),
        }
    }

    #[inline]
    pub(crate) fn is_in_place(&self) -> bool {
        matches!(self.step, TakenStep::Stay)
    }

    /// Whether its errors are errors of the subschema that made it.
    #[inline]
    pub(crate) fn is_at_fault(&self) -> bool {
        self.via.binds() && !self.outcome.valid
    }

    /// Where the key is of the member that it was applied to.
    pub(crate) fn key_place(&self) -> Option<Place> {
        match self.step {
            TakenStep::Member { place, .. } => place,
            _ => None,
        }
    }
}

impl Fit {
    /// What this has that `part` of it has not.
    pub(crate) fn beyond(self, part: Self) -> Self {
        Self { declared: self.declared - part.declared, right_tags: self.right_tags - part.right_tags }
    }
}

impl std::ops::AddAssign for Fit {
    fn add_assign(&mut self, other: Self) {
        self.declared = self.declared.saturating_add(other.declared);
        self.right_tags = self.right_tags.saturating_add(other.right_tags);
    }
}
