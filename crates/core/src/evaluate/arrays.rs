//! Checks on an array's items.

use plumbline_json::Shape;

use super::{Evaluator, Pass, Sink, Via, require};
use crate::error_kind::ErrorKind;
use crate::program::{Contains, Items};
use crate::schema_id::SchemaId;
use crate::value::{Instance, Keyless, Shapes};

/// Setting up the loop for rows costs as much as it saves on this many.
const FEW_ROWS: usize = 3;

impl Evaluator<'_> {
    #[inline(never)]
    pub(super) fn items<S: Sink>(&mut self, items: &Items, array: impl Instance, sink: &mut S) -> bool {
        if !array.has_shape(Shape::Array) {
            return true;
        }
        if !items.admits(array.len()) {
            return false;
        }
        if !items.prefix.is_empty() {
            return self.budget.descend() && self.items_by_position(items, array, sink);
        }
        let Some(schema) = items.rest else { return true };
        if !self.budget.descend_into(array.listed()) {
            return false;
        }
        if let Some(row) = &self.gates[schema.index()].only_items
            && sink.skips_what_holds()
            && array.as_summary().is_none()
            && array.len() > FEW_ROWS
        {
            return self.rows(schema, row, array, sink);
        }
        self.each_item(schema, array, sink, |_, _| false)
    }

    #[inline(always)]
    fn each_item<I: Instance, S: Sink>(
        &mut self,
        schema: SchemaId,
        array: I,
        sink: &mut S,
        plainly_holds: impl Fn(&mut Self, I::Child) -> bool,
    ) -> bool {
        let (mut valid, mut resumption) = (true, self.resumption(Pass::EachItem(schema), array, sink));
        let gate = &self.gates[schema.index()];
        for (index, item) in array.items() {
            if resumption.is_some_and(|child| child != item.address()) {
                continue;
            }
            resumption = None;
            let passes = plainly_holds(self, item)
                || match S::IS_VERDICT {
                    true => item.is_plainly_among(gate.accepts) || self.holds_past(gate, schema, item),
                    false => sink.apply(self, Via::RestItem, Keyless::Item(index), schema, item),
                };
            require!(valid, passes, else stop if self.stops_at(Pass::EachItem(schema), array, item, sink));
        }
        valid
    }

    /// Applies a subschema whose plan for an array is `row`. A row that holds by its length and its
    /// items' types, as a coordinate does, costs less than the call that this spares.
    #[inline(never)]
    fn rows(&mut self, schema: SchemaId, row: &Items, array: impl Instance, sink: &mut impl Sink) -> bool {
        let cell = row.rest.filter(|_| row.prefix.is_empty());
        let accepted = cell.map_or(Shapes::NONE, |cell| self.gates[cell.index()].accepts);
        self.each_item(schema, array, sink, |evaluator, item| {
            let holds = item.possible_shapes() == Shape::Array.into()
                && row.admits(item.len())
                && item.items().all(|(_, cell)| accepted.includes(cell.possible_shapes()));
            evaluator.budget.spend(if holds { item.len() } else { 0 });
            holds
        })
    }

    #[inline(never)]
    fn items_by_position(&mut self, items: &Items, array: impl Instance, sink: &mut impl Sink) -> bool {
        let mut valid = true;
        let prefix = items.prefix.len();
        self.budget.spend(if items.rest.is_some() { array.listed() } else { prefix });
        for (index, item) in array.items() {
            let Some(schema) = items.schema_for(index) else { break };
            let via = if index < prefix { Via::PrefixItem } else { Via::RestItem };
            let passes = sink.apply(self, via, Keyless::Item(index), schema, item);
            require!(valid, passes, else stop if self.stops_at(Pass::ItemsByPosition, array, item, sink));
        }
        valid
    }

    #[inline(never)]
    pub(super) fn contains<S: Sink>(&mut self, contains: &Contains, array: impl Instance, sink: &mut S) -> bool {
        if array.shape() != Shape::Array {
            return true;
        }
        if !self.budget.descend_into(array.listed()) {
            return false;
        }
        let min = contains.min.map_or(1, |(min, _)| min);
        let mut actual = array.as_summary().map_or(0, |summary| summary.unlisted_matches(contains.schema));
        for (index, item) in array.items() {
            if actual >= min && contains.max.is_none() && !sink.wants_everything() {
                break;
            }
            actual += u64::from(sink.apply(self, Via::Trial, Keyless::Item(index), contains.schema, item));
        }
        if actual < min {
            if let Some((_, key)) = contains.min {
                sink.turn_to(Some(key));
            }
            return sink.fail(array, || ErrorKind::MinContains { limit: min, actual });
        }
        contains.max.is_none_or(|(limit, key)| {
            sink.turn_to(Some(key));
            actual <= limit || sink.fail(array, || ErrorKind::MaxContains { limit, actual })
        })
    }
}
