//! Reads a trace upward, for the locations that the way from the root spells.

use std::sync::Arc;

use plumbline_json::NodeIndex;
use smallvec::SmallVec;

use super::{ApplicationRef, Trace};
use crate::evaluate::Via;
use crate::library::Location;
use crate::program::Program;

/// The way into a shared trace, which does not know from where it was reached.
#[derive(Clone, Default)]
pub(crate) struct Trail(Option<Arc<Crossing>>);

/// An application whose events are in a shared trace.
struct Crossing {
    trace: Arc<Trace>,
    position: usize,
    trail: Trail,
}

/// An application, and the way there.
#[derive(Clone, Copy)]
pub(crate) struct Site<'a> {
    pub(crate) applied: ApplicationRef<'a>,
    trail: &'a Trail,
}

impl Trail {
    /// The trail to the events of an application that this one leads to.
    #[inline]
    pub(crate) fn through(&self, applied: ApplicationRef<'_>) -> Self {
        if applied.shared.is_some() { self.beyond(applied) } else { self.clone() }
    }

    /// The trail to another trace, whose root stands for the application.
    pub(crate) fn beyond(&self, applied: ApplicationRef<'_>) -> Self {
        let trace = Arc::clone(applied.trace);
        Self(Some(Arc::new(Crossing { trace, position: applied.position, trail: self.clone() })))
    }

    /// Whether it stays in the trace of the whole document.
    #[inline]
    pub(crate) fn is_direct(&self) -> bool {
        self.0.is_none()
    }

    #[inline]
    pub(crate) fn to<'a>(&'a self, applied: ApplicationRef<'a>) -> Site<'a> {
        Site { applied, trail: self }
    }

    #[inline]
    fn last_crossing(&self) -> Option<Site<'_>> {
        self.0.as_deref().map(|crossing| crossing.trail.to(crossing.trace.applied(crossing.position)))
    }
}

/// A trail can be longer than the stack of the thread that drops it is deep.
impl Drop for Crossing {
    fn drop(&mut self) {
        while let Some(mut outer) = self.trail.0.take().and_then(Arc::into_inner) {
            self.trail = std::mem::take(&mut outer.trail);
        }
    }
}

impl<'a> Site<'a> {
    #[inline]
    pub(crate) fn program(self) -> &'a Program {
        &self.applied.trace.program
    }

    /// Where the subschema is written.
    pub(crate) fn location(self) -> Location {
        self.applied.location()
    }

    /// Each application on the way here, this one first.
    #[inline]
    pub(crate) fn back(self) -> impl Iterator<Item = ApplicationRef<'a>> {
        Back(Some(self))
    }

    /// The JSON Pointer through the document, unless that is the application's own.
    pub(crate) fn joined_pointers(self) -> Option<String> {
        let sites = || std::iter::successors(Some(self), |site| site.trail.last_crossing());
        let len = sites().map(|site| site.applied.pointer().len()).sum();
        (len > self.applied.pointer().len()).then(|| {
            let pointers: SmallVec<[_; 16]> = sites().map(|site| site.applied.pointer()).collect();
            let mut joined = String::with_capacity(len);
            joined.extend(pointers.into_iter().rev());
            joined
        })
    }

    /// The JSON Pointer through the schema, to a keyword of the subschema or to that itself.
    pub(crate) fn keyword_location(self, key: Option<NodeIndex>) -> String {
        let mut pointer = String::new();
        self.back().collect::<Vec<_>>().into_iter().rev().for_each(|applied| applied.push_keywords(&mut pointer));
        if let Some(key) = key {
            self.program().library.source(self.location()).push_pointer(&mut pointer, self.location().node, key);
        }
        pointer
    }

    /// The first application to the value here, and then to each value around it in the same document.
    #[inline]
    pub(crate) fn values(self) -> impl Iterator<Item = ApplicationRef<'a>> {
        let root = std::iter::once_with(move || self.back().last().map_or(self.applied, ApplicationRef::parent));
        let steps = self.back().filter(|applied| !applied.is_in_place() || applied.via == Via::Content);
        let mut has_left_document = false;
        steps
            .chain(root)
            .take_while(move |applied| !std::mem::replace(&mut has_left_document, applied.via == Via::Content))
    }
}

struct Back<'a>(Option<Site<'a>>);

impl<'a> Iterator for Back<'a> {
    type Item = ApplicationRef<'a>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let site = self.0.take()?;
        let site = if site.applied.position == 0 { site.trail.last_crossing()? } else { site };
        self.0 = Some(site.trail.to(site.applied.parent()));
        Some(site.applied)
    }
}

impl ApplicationRef<'_> {
    /// Where the subschema is written.
    pub(crate) fn location(self) -> Location {
        self.trace.program.rules.location(self.outcome.schema)
    }

    /// Extends the keyword location of the subschema that made this application to its own.
    pub(crate) fn push_keywords(self, pointer: &mut String) {
        let parent = self.parent().location();
        if let Some(end) = self.written_at(parent).filter(|_| self.via != Via::Descent) {
            self.trace.program.library.source(parent).push_pointer(pointer, parent.node, end);
        }
    }

    /// The key of the keyword under which it is written.
    pub(crate) fn keyword(self) -> Option<Location> {
        let parent = self.parent().location();
        let source = self.trace.program.library.source(parent);
        let member = source.climb(self.written_at(parent)?, parent.node).last()?;
        source.key_of(member).map(|key| parent.at(key.index()))
    }

    /// What stands for it in the parent's text: the subschema, or a reference's keyword.
    fn written_at(self, parent: Location) -> Option<NodeIndex> {
        let (library, child) = (&self.trace.program.library, self.location());
        // Besides references, a custom keyword may apply a subschema that is written elsewhere.
        let is_inside = self.via != Via::Reference
            && library.document_of(child) == library.document_of(parent)
            && child.node != parent.node
            && library.node(parent).contains(child.node);
        if is_inside { Some(child.node) } else { self.key }
    }
}
