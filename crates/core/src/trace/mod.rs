//! The record of an evaluation, from which errors, explanations and annotations are all made.
//!
//! It mirrors the schema as written: an [`Outcome`] for each subschema applied, with the [`Event`]s
//! of its keywords. Like a document's tokens, the events are one flat list, in which those of an
//! outcome follow it. Nothing in an outcome depends on the way there, so a large one is moved out
//! of the list and shared by every reference that reaches the same subschema on the same value.

mod events;
mod recorder;
mod route;
mod trail;

use plumbline_json::NodeIndex;
use serde_json::Value;
use smol_str::SmolStr;

use self::events::Body;
pub(crate) use self::events::{Entry, Events};
pub(crate) use self::recorder::{Detail, Recorder};
pub(crate) use self::route::SchemaRoute;
pub(crate) use self::trail::Trail;
use crate::evaluate::Via;
use crate::program::SchemaId;
use crate::{ErrorKind, Found, Place};

/// An outcome, and the events that follow it.
#[derive(Clone)]
pub(crate) struct Trace {
    pub(crate) outcome: Outcome,
    events: Vec<Event>,
}

/// What came of applying one subschema to one value.
#[derive(Clone)]
pub(crate) struct Outcome {
    pub(crate) schema: SchemaId,
    pub(crate) valid: bool,
    pub(crate) fit: Fit,
    /// How much of the limit on errors this used up.
    pub(crate) weight: usize,
    body: Body,
}

/// Signs that an object was meant for an alternative, counting the subschemas that it applies in place.
#[derive(Clone, Copy, Default)]
pub(crate) struct Fit {
    /// The object's members that the subschema declares.
    pub(crate) declared: u32,
    /// Those of them that it confines to constants, and that are right.
    pub(crate) right_tags: u32,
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

/// Each has the key of its keyword, if that was known when it happened.
#[derive(Clone)]
enum Event {
    Applied(Application),
    Failed(Failure),
    /// With `None` for the keyword's own value.
    Annotated(Option<NodeIndex>, Option<Value>),
    /// Keeps the place of an application that is under way.
    Pending,
}

#[derive(Clone)]
pub(crate) struct Application {
    pub(crate) key: Option<NodeIndex>,
    pub(crate) via: Via,
    pub(crate) step: TakenStep,
    pub(crate) outcome: Outcome,
    /// For `then` and `else`: the members that the condition tests, as they were found.
    pub(crate) facts: Box<[(String, Option<Found>)]>,
}

#[derive(Clone)]
pub(crate) struct Failure {
    pub(crate) key: Option<NodeIndex>,
    pub(crate) kind: ErrorKind,
    pub(crate) found: Found,
    pub(crate) place: Option<Place>,
    /// How many of the events just before it are the applications whose failing made it.
    pub(crate) causes: usize,
    /// For a missing member: a key that may be a misspelling of it.
    pub(crate) lookalike: Option<Box<KeyAt>>,
}

#[derive(Clone)]
pub(crate) enum TakenStep {
    Stay,
    Item(usize),
    Member(KeyAt),
}

#[derive(Clone)]
pub(crate) struct KeyAt {
    pub(crate) name: SmolStr,
    pub(crate) place: Option<Place>,
}

impl Application {
    pub(crate) fn is_in_place(&self) -> bool {
        matches!(self.step, TakenStep::Stay)
    }
}
