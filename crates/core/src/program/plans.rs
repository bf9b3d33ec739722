use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;

use plumbline_json::Shape;

use super::{Check, Items, Members, ValueSet};
use crate::schema_id::SchemaId;
use crate::value::Shapes;

/// Every subschema as the verdict needs it. The optimiser may add subschemas that have no rules.
#[derive(Default)]
pub(crate) struct Plans {
    pub(crate) gates: Vec<Gate>,
    pub(crate) checks: Vec<Check>,
    /// How many more names may get [`Routes`](super::Routes). With optimisation off, none do.
    pub(crate) room_for_routes: AtomicUsize,
}

/// Settles a value by its shape alone where it can, and else leads to that shape's plan.
#[derive(Clone, Default)]
pub(crate) struct Gate {
    /// The shapes that pass with no check.
    pub(crate) accepts: Shapes,
    /// The shapes that may pass.
    pub(crate) allows: Shapes,
    /// The shapes whose plan may visit a value twice. Only through these can work double.
    pub(crate) forks: Shapes,
    /// The shapes whose plan is one check, and does not fork.
    pub(crate) direct: Shapes,
    /// The check that is an object's whole plan, and likewise an array's. Most are, and are called at once.
    pub(crate) only_members: Option<Arc<Members>>,
    pub(crate) only_items: Option<Arc<Items>>,
    pub(crate) strings: Strings,
    plans: [Plan; Shape::ALL.len()],
}

/// A string's plan, if it is of a kind that needs no running.
#[derive(Clone, Default)]
pub(crate) enum Strings {
    #[default]
    ByPlan,
    /// It only lists constants.
    Among(Arc<ValueSet>),
    /// It only bounds the length, and any string of so many bytes is within the bounds.
    SurelyOfLengths(Range<usize>),
}

/// A run of [`Plans::checks`].
#[derive(Clone, Copy, Default)]
pub(crate) struct Plan {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Gate {
    #[inline]
    pub(crate) fn plan(&self, shape: impl Into<Shapes>) -> Plan {
        self.plans[shape.into().first()]
    }

    pub(crate) fn set_plan(&mut self, shape: Shape, plan: Plan) {
        self.plans[Shapes::from(shape).first()] = plan;
    }
}

impl Plans {
    #[inline]
    pub(crate) fn gate(&self, schema: SchemaId) -> &Gate {
        &self.gates[schema.index()]
    }

    #[inline]
    pub(crate) fn checks(&self, plan: Plan) -> &[Check] {
        &self.checks[plan.start as usize..plan.end as usize]
    }
}
