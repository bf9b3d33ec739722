//! What [`Members`] and the gates together say of each name, worked out once so that most members
//! cost one look at a table.

use std::sync::atomic::Ordering::Relaxed;

use plumbline_pattern::{Meter, Pattern};

use super::{Members, Named, Plans};
use crate::budget::Budget;
use crate::key_table::Spread;
use crate::schema_id::SchemaId;
use crate::value::Shapes;

/// What matching the names against the patterns may cost. Those left over are matched whenever they are met.
const STEPS_PER_NAME: i64 = 200;

/// With more patterns, even the names that are not matched would cost their product.
const MOST_PATTERNS: usize = 32;

#[derive(Clone)]
pub(crate) struct Routes {
    pub(crate) named: Spread<Route>,
    /// For every other name.
    pub(crate) other: Route,
    /// [`Members::enough`], at hand.
    pub(crate) enough: usize,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Route {
    /// The shapes of value that pass all that may apply to the member, with no check.
    pub(crate) accepts: Shapes,
    /// The subschema that applies, if it is known to be the only one that matters.
    pub(crate) only: Option<SchemaId>,
    /// Whether that subschema is the name's own, under `properties`.
    pub(crate) is_by_name: bool,
    pub(crate) required: bool,
}

impl Routes {
    /// The names that one schema may have routes for. Each takes up to 384 bytes.
    pub(crate) const ROOM: usize = 1 << 17;

    /// Gives `members` its routes if there is room for them, and tells whether there was.
    pub(crate) fn add_to(members: &Members, plans: &Plans, budget: &mut Budget<'_>) -> bool {
        let take = |room: usize| room.checked_sub(members.named.len() + 1);
        let has_room = members.patterns.len() <= MOST_PATTERNS
            && plans.room_for_routes.fetch_update(Relaxed, Relaxed, take).is_ok();
        if has_room {
            members.routes.get_or_init(|| Self::new(members, plans, budget));
        }
        has_room
    }

    fn new(members: &Members, plans: &Plans, budget: &mut Budget<'_>) -> Self {
        let mut meter = Meter(members.named.len() as i64 * STEPS_PER_NAME);
        let named = members.named.spread(|name, &named| {
            Route::new(members, plans, named, |pattern| {
                if meter.0 <= name.len() as i64 {
                    return None;
                }
                meter.0 -= 1 + name.len() as i64;
                pattern.is_match(name, &mut meter).ok()
            })
        });
        // The last match may have built an automaton, which is never free.
        budget.spend(usize::try_from(-meter.0).unwrap_or(0));
        Self {
            named,
            other: Route::new(members, plans, Named::default(), |pattern| pattern.matches_everything().then_some(true)),
            enough: members.enough(),
        }
    }
}

impl Route {
    /// The route that takes no short cut.
    #[inline]
    pub(crate) fn unknown(required: bool) -> &'static Self {
        const OPTIONAL: Route = Route { accepts: Shapes::NONE, only: None, is_by_name: false, required: false };
        if required { &Self { required: true, ..OPTIONAL } } else { &OPTIONAL }
    }

    /// `matches` tells whether a pattern matches the member's name, if that is known.
    fn new(members: &Members, plans: &Plans, named: Named, mut matches: impl FnMut(&Pattern) -> Option<bool>) -> Self {
        let (mut route, mut mattering) = (Self { accepts: Shapes::ALL, ..*Self::unknown(named.required) }, 0);
        let mut may_apply = |schema: SchemaId| {
            let accepts = plans.gate(schema).accepts;
            if accepts != Shapes::ALL {
                (route.accepts, route.only) = (route.accepts & accepts, Some(schema));
                mattering += 1;
            }
        };
        let (mut additional, mut is_sure) = (members.additional.filter(|_| !named.declared), true);
        for (pattern, schema) in &members.patterns {
            let found = matches(pattern);
            is_sure &= found.is_some();
            if found != Some(false) {
                may_apply(*schema);
            }
            if found == Some(true) {
                additional = None;
            }
        }
        named.schema.into_iter().chain(additional).for_each(may_apply);
        let only = route.only.filter(|_| is_sure && mattering == 1);
        Self { only, is_by_name: only == named.schema, ..route }
    }
}
