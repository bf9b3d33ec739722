//! The way down a trace, and the locations that it spells.

use std::sync::Arc;

use plumbline_json::{NodeIndex, Shape, pointer};
use smallvec::SmallVec;

use super::route::Hop;
use super::{Application, Events, SchemaRoute, TakenStep};
use crate::index::Location;
use crate::program::{Program, SchemaId};

/// The way from the root of a trace to one of its outcomes.
pub(crate) struct Trail<'t> {
    pub(crate) program: &'t Arc<Program>,
    /// Each application, and for a walk, the events that come after it.
    steps: SmallVec<[(&'t Application, Events<'t>); 12]>,
}

impl<'t> Trail<'t> {
    #[inline]
    pub(crate) fn new(program: &'t Arc<Program>) -> Self {
        Self { program, steps: SmallVec::new() }
    }

    /// The subschema at the end.
    pub(crate) fn schema(&self) -> SchemaId {
        self.schema_after(self.depth())
    }

    fn schema_after(&self, steps: usize) -> SchemaId {
        steps.checked_sub(1).map_or(SchemaId::ROOT, |last| self.steps[last].0.outcome.schema)
    }

    pub(crate) fn depth(&self) -> usize {
        self.steps.len()
    }

    /// Each application on the way and the subschema that made it, the latest first.
    pub(crate) fn back(&self) -> impl Iterator<Item = (&'t Application, SchemaId)> {
        (0..self.steps.len()).rev().map(|index| (self.steps[index].0, self.schema_after(index)))
    }

    pub(crate) fn push(&mut self, application: &'t Application) {
        self.enter(application, Events::default());
    }

    /// Takes a step, and keeps `rest` for [`leave`](Self::leave) to give back.
    #[inline]
    pub(crate) fn enter(&mut self, application: &'t Application, rest: Events<'t>) {
        self.steps.push((application, rest));
    }

    #[inline]
    pub(crate) fn leave(&mut self) -> Events<'t> {
        self.steps.pop().map(|(_, rest)| rest).unwrap_or_default()
    }

    pub(crate) fn truncate(&mut self, depth: usize) {
        self.steps.truncate(depth);
    }

    /// Where the subschema at the end is written.
    pub(crate) fn location(&self) -> Location {
        self.program.rules.location(self.schema())
    }

    /// The JSON Pointer through the document.
    #[inline]
    pub(crate) fn instance_location(&self) -> String {
        let longest = |(application, _): &(&Application, _)| match &application.step {
            TakenStep::Stay => 0,
            TakenStep::Item(_) => 8,
            TakenStep::Member(key) => 1 + key.name.len(),
        };
        let mut location = String::with_capacity(self.steps.iter().map(longest).sum());
        for (application, _) in &self.steps {
            push_step(&mut location, &application.step);
        }
        location
    }

    /// Extends the locations of the subschema before the last to those of the last.
    pub(crate) fn push_last_step(&self, keyword_location: &mut String, instance_location: &mut String) {
        let Some((application, parent)) = self.back().next() else { return };
        let parent = self.program.rules.location(parent);
        if let Some(end) = Hop::from(application).written_at(self.program, parent) {
            self.program.library.source(parent).push_pointer(keyword_location, parent.node, end);
        }
        push_step(instance_location, &application.step);
    }

    #[inline]
    pub(crate) fn route(&self) -> SchemaRoute {
        SchemaRoute::new(self.steps.iter().map(|&(application, _)| application))
    }

    /// The key of the keyword through which the subschema `parent` made an application.
    pub(crate) fn key_of(&self, parent: SchemaId, application: &Application) -> Option<NodeIndex> {
        let parent = self.program.rules.location(parent);
        let source = self.program.library.source(parent);
        let member = source.climb(Hop::from(application).written_at(self.program, parent)?, parent.node).last()?;
        source.key_of(member).map(|key| key.index())
    }

    /// The `errorMessage` of the innermost subschema on the way that has one.
    pub(crate) fn authored_message(&self) -> Option<&'t str> {
        (0..=self.depth()).rev().find_map(|steps| {
            let json = self.program.source_of(self.schema_after(steps));
            json.get("errorMessage").filter(|message| message.shape() == Shape::String)?.as_str()
        })
    }
}

#[inline]
fn push_step(location: &mut String, step: &TakenStep) {
    match step {
        TakenStep::Stay => {}
        TakenStep::Item(index) => pointer::push_index(location, *index),
        TakenStep::Member(key) => pointer::push(location, &key.name),
    }
}
