//! Where the last verdicts stopped, so that recording a document's errors repeats little of them.

use std::ptr;

use crate::program::Members;
use crate::schema_id::SchemaId;
use crate::value::Instance;

const KEPT: usize = 4;

/// The latest few, which after a verdict lead from the root toward an error.
#[derive(Default)]
pub(super) struct Blames<'p> {
    /// The address of each child that failed. Nothing has the address zero.
    children: [usize; KEPT],
    /// What the children before each one passed, and the address of their container.
    passes: [Option<(Pass<'p>, usize)>; KEPT],
    next_slot: usize,
}

/// What is asked of each child of a container.
#[derive(Clone, Copy)]
pub(super) enum Pass<'p> {
    Members(&'p Members),
    EachItem(SchemaId),
    /// It names the child that failed, and is never resumed.
    ItemsByPosition,
}

impl<'p> Blames<'p> {
    #[inline(always)]
    pub(super) fn note(&mut self, pass: Pass<'p>, container: impl Instance, child: impl Instance) {
        let slot = self.next_slot % KEPT;
        (self.children[slot], self.passes[slot]) = (child.address(), Some((pass, container.address())));
        self.next_slot = slot + 1;
    }

    /// The address of a child, if all before it are known to pass.
    #[inline(always)]
    pub(super) fn first_in_doubt(&self, wanted: Pass<'_>, container: impl Instance) -> Option<usize> {
        let is_known = |&(pass, over): &(Pass<'_>, usize)| over == container.address() && pass.implies(wanted);
        self.passes.iter().position(|pass| pass.as_ref().is_some_and(is_known)).map(|slot| self.children[slot])
    }

    #[inline(always)]
    pub(super) fn includes(&self, child: impl Instance) -> bool {
        self.children.contains(&child.address())
    }
}

impl Pass<'_> {
    #[inline]
    fn implies(self, other: Pass<'_>) -> bool {
        match (self, other) {
            (Self::Members(own), Pass::Members(other)) => {
                ptr::eq(own, other) || own.stands_for.iter().any(|part| ptr::eq(&**part, other))
            }
            (Self::EachItem(own), Pass::EachItem(other)) => own == other,
            _ => false,
        }
    }
}
