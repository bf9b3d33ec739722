//! Keeps the locations of a walk down a trace.

use std::fmt::Write;
use std::sync::Arc;

use plumbline_json::{NodeIndex, Shape, pointer};

use super::{Application, Outcome, TakenStep};
use crate::evaluate::Via;
use crate::index::Location;
use crate::program::{Program, SchemaId};

/// The way from the root of a trace to one of its outcomes.
pub(crate) struct Trail<'t> {
    pub(crate) program: &'t Arc<Program>,
    root: &'t Outcome,
    steps: Vec<Taken<'t>>,
    instance_location: String,
    keyword_location: String,
}

struct Taken<'t> {
    application: &'t Application,
    /// The lengths of the two locations before this step.
    lengths: (usize, usize),
}

impl<'t> Trail<'t> {
    pub(crate) fn new(program: &'t Arc<Program>, root: &'t Outcome) -> Self {
        let location = || String::with_capacity(96);
        Self { program, root, steps: Vec::new(), instance_location: location(), keyword_location: location() }
    }

    pub(crate) fn outcome(&self) -> &'t Outcome {
        self.last().map_or(self.root, |application| &application.outcome)
    }

    pub(crate) fn last(&self) -> Option<&'t Application> {
        self.steps.last().map(|taken| taken.application)
    }

    pub(crate) fn depth(&self) -> usize {
        self.steps.len()
    }

    /// Each application on the way and the subschema that made it, the latest first.
    pub(crate) fn back(&self) -> impl Iterator<Item = (&'t Application, SchemaId)> {
        (0..self.steps.len()).rev().map(|index| {
            let parent = index.checked_sub(1).map_or(self.root, |before| &self.steps[before].application.outcome);
            (self.steps[index].application, parent.schema)
        })
    }

    pub(crate) fn instance_location(&self) -> &str {
        &self.instance_location
    }

    pub(crate) fn push(&mut self, application: &'t Application) {
        let lengths = (self.instance_location.len(), self.keyword_location.len());
        match &application.step {
            TakenStep::Stay => {}
            // Writing to a `String` cannot fail.
            TakenStep::Item(index) => _ = write!(self.instance_location, "/{index}"),
            TakenStep::Member(key) => pointer::push(&mut self.instance_location, &key.name),
        }
        let parent = self.location();
        if let Some(end) = written_at(self.program, parent, application) {
            self.program.library.source(parent).push_pointer(&mut self.keyword_location, parent.node, end);
        }
        self.steps.push(Taken { application, lengths });
    }

    pub(crate) fn truncate(&mut self, depth: usize) {
        if let Some(Taken { lengths, .. }) = self.steps.get(depth) {
            self.instance_location.truncate(lengths.0);
            self.keyword_location.truncate(lengths.1);
            self.steps.truncate(depth);
        }
    }

    pub(crate) fn pop(&mut self) {
        self.truncate(self.depth().saturating_sub(1));
    }

    /// Where the current subschema is written.
    pub(crate) fn location(&self) -> Location {
        self.program.rules.location(self.outcome().schema)
    }

    /// The path through the schema to a keyword of the current subschema, or to that itself.
    pub(crate) fn keyword_location(&self, key: Option<NodeIndex>) -> String {
        let name = key.and_then(|key| self.program.library.node(self.location().at(key)).as_str());
        let mut location = String::with_capacity(self.keyword_location.len() + name.map_or(0, |name| name.len() + 1));
        location.push_str(&self.keyword_location);
        name.into_iter().for_each(|name| pointer::push(&mut location, name));
        location
    }

    /// The key of the keyword through which the subschema `parent` made an application.
    pub(crate) fn key_of(&self, parent: SchemaId, application: &Application) -> Option<NodeIndex> {
        let parent = self.program.rules.location(parent);
        let source = self.program.library.source(parent);
        let member = source.climb(written_at(self.program, parent, application)?, parent.node).last()?;
        source.key_of(member).map(|key| key.index())
    }

    /// The `errorMessage` of the innermost subschema on the way that has one.
    pub(crate) fn authored_message(&self) -> Option<&'t str> {
        let mut schemas = std::iter::once(self.outcome().schema).chain(self.back().map(|(_, parent)| parent));
        schemas.find_map(|schema| {
            let json = self.program.source_of(schema);
            json.get("errorMessage").filter(|message| message.shape() == Shape::String)?.as_str()
        })
    }
}

/// What stands for an application in the parent's text: the subschema, or a reference's keyword.
fn written_at(program: &Program, parent: Location, application: &Application) -> Option<NodeIndex> {
    let (library, child) = (&program.library, program.rules.location(application.outcome.schema));
    let is_inside = application.via != Via::Reference
        && library.document_of(child) == library.document_of(parent)
        && child.node != parent.node
        && library.node(parent).contains(child.node);
    if is_inside { Some(child.node) } else { application.key }
}
