//! The record of an evaluation, from which errors, explanations and annotations are all made.
//!
//! It mirrors the schema as written: an [`Outcome`] for each subschema applied, holding the
//! [`Event`]s of its keywords. Nothing in it depends on the way there, so one outcome can be shared
//! by every reference that reaches the same subschema on the same value.

mod recorder;
mod trail;

use std::sync::Arc;

use plumbline_json::NodeIndex;
use serde_json::Value;

pub(crate) use self::recorder::{Detail, Recorder};
pub(crate) use self::trail::Trail;
use crate::evaluate::Via;
use crate::program::SchemaId;
use crate::{ErrorKind, Found, Place};

/// What came of applying one subschema to one value.
pub(crate) struct Outcome {
    pub(crate) schema: SchemaId,
    pub(crate) valid: bool,
    pub(crate) events: Vec<Event>,
    /// The value and its place, if a keyword of this very subschema failed.
    pub(crate) subject: Option<(Found, Option<Place>)>,
    pub(crate) fit: Fit,
    /// How much of the limit on errors this used up.
    pub(crate) weight: usize,
}

/// Signs that an object was meant for a subschema, counting those that it applies in place.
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
pub(crate) enum Event {
    Applied(Application),
    Failed(Failure),
    /// With `None` for the keyword's own value.
    Annotated(Option<NodeIndex>, Option<Value>),
}

pub(crate) struct Application {
    pub(crate) key: Option<NodeIndex>,
    pub(crate) via: Via,
    pub(crate) step: TakenStep,
    pub(crate) outcome: Arc<Outcome>,
    /// For `then` and `else`: the members that the condition tests, as they were found.
    pub(crate) facts: Vec<(String, Option<Found>)>,
}

pub(crate) struct Failure {
    pub(crate) key: Option<NodeIndex>,
    pub(crate) kind: ErrorKind,
    /// For a missing member: a key that may be a misspelling of it.
    pub(crate) lookalike: Option<Box<KeyAt>>,
}

pub(crate) enum TakenStep {
    Stay,
    Item(usize),
    Member(KeyAt),
}

pub(crate) struct KeyAt {
    pub(crate) name: Box<str>,
    pub(crate) place: Option<Place>,
}

impl Outcome {
    /// The subschemas whose failing made the failure at `index` of the events, which they precede.
    pub(crate) fn causes_of(&self, index: usize) -> impl Iterator<Item = &Application> {
        let has_causes = matches!(
            &self.events[index],
            Event::Failed(Failure { kind: ErrorKind::AnyOf | ErrorKind::OneOfNone | ErrorKind::ContentSchema, .. })
        );
        let key = self.events[index].key();
        let own = self.events[..index].iter().rev().take_while(|event| has_causes && event.key() == key).count();
        self.events[index - own..index].iter().filter_map(|event| match event {
            Event::Applied(application) => Some(application),
            _ => None,
        })
    }
}

impl Application {
    pub(crate) fn is_in_place(&self) -> bool {
        matches!(self.step, TakenStep::Stay)
    }
}

impl Event {
    pub(crate) fn key(&self) -> Option<NodeIndex> {
        match self {
            Self::Applied(Application { key, .. }) | Self::Failed(Failure { key, .. }) | Self::Annotated(key, _) => {
                *key
            }
        }
    }
}

/// A trace can be deeper than the stack of the thread that drops it.
impl Drop for Outcome {
    fn drop(&mut self) {
        let mut events = std::mem::take(&mut self.events);
        while let Some(event) = events.pop() {
            if let Event::Applied(application) = event
                && let Some(mut outcome) = Arc::into_inner(application.outcome)
            {
                if events.is_empty() {
                    std::mem::swap(&mut events, &mut outcome.events);
                }
                events.append(&mut outcome.events);
            }
        }
    }
}
