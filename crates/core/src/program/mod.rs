//! A compiled schema: immutable, and shared by every evaluation.
//!
//! Each subschema exists in two forms under one id. Its *rules* are its keywords as written, and
//! give errors and annotations their locations. Its *plans*, one per shape of value, are what the
//! optimiser made of the rules, and give verdicts. Both are lists of [`Check`]s, run by one evaluator.

mod check;
mod key_table;
mod plans;
mod rules;
mod value_set;

use std::num::NonZeroU32;

use plumbline_json::{Node, ScanOptions};

pub use self::check::{Bound, Size};
pub(crate) use self::check::{
    Check, Conditional, Contains, Content, Custom, Dependency, Items, Members, Named, Select, TypeCheck,
};
pub(crate) use self::key_table::KeyTable;
pub(crate) use self::plans::{Gate, Plan, Plans};
pub(crate) use self::rules::{Rule, Rules, Written};
pub use self::value_set::Constant;
pub(crate) use self::value_set::ValueSet;
use crate::Limits;
use crate::index::Library;

/// Stored as an index plus one, so that an `Option` of it is no larger.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct SchemaId(NonZeroU32);

impl SchemaId {
    pub(crate) const ROOT: Self = Self(NonZeroU32::MIN);

    pub(crate) fn new(index: usize) -> Self {
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    #[inline]
    pub(crate) fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

pub(crate) struct Program {
    pub(crate) plans: Plans,
    pub(crate) rules: Rules,
    pub(crate) library: Library,
    pub(crate) settings: Settings,
}

/// The options that matter after compiling.
#[derive(Clone, Copy)]
pub(crate) struct Settings {
    pub(crate) limits: Limits,
    pub(crate) scan: ScanOptions,
    pub(crate) window: usize,
    pub(crate) max_errors: usize,
    pub(crate) mask_values: bool,
}

impl Program {
    /// A subschema's JSON.
    pub(crate) fn source_of(&self, schema: SchemaId) -> Node<'_> {
        self.library.node(self.rules.location(schema))
    }
}
