//! What the subschemas that may apply to a container ask of its children.
//!
//! Which alternatives and conditions hold is known only at the end, so all of them are followed.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use plumbline_json::{Node, Shape};

use super::judge::Judge;
use super::summary::Failures;
use crate::key_table::KeyTable;
use crate::limits::Limit;
use crate::program::{Check, Members, Program, Size};
use crate::schema_id::SchemaId;
use crate::trace::{Recorder, Trace};
use crate::value::{Instance, Key};

pub(super) struct Obligations<'p> {
    list: Vec<Obligation<'p>>,
    /// The weight of errors after which an obligation has failed for good, and is tried no more.
    room: usize,
    /// The weight of errors under `unevaluated*`, by [`Expected::covered_by`] and the obligation.
    /// Children that the same rules cover are all evaluated or all not, so a few stand for all.
    unevaluated: Option<HashMap<Vec<u32>, usize>>,
    /// The names that dependencies may look up, if any apply.
    looked_up: Option<&'p KeyTable<u32>>,
    expected: Expected,
    /// The children so far.
    pub(super) count: usize,
}

struct Obligation<'p> {
    check: &'p Check,
    /// The weight of its errors so far, or under `contains` the matches that are not listed.
    tally: usize,
}

/// What is asked of the child at hand.
#[derive(Default)]
struct Expected {
    /// Subschemas, each with the position of its obligation.
    of_value: Vec<(usize, SchemaId)>,
    /// The subschemas that its key fails, likewise.
    failed_by_key: Vec<(usize, SchemaId)>,
    key_failures: Failures,
    /// Whether some rule looks it up by name.
    is_named: bool,
    /// The obligations that count it as evaluated.
    covered_by: Vec<u32>,
}

/// What a container's rules need to know besides its children's verdicts.
#[derive(Clone, Copy, Default)]
pub(super) struct Needs {
    /// A custom keyword may look at anything.
    pub(super) everything: bool,
    pub(super) digest: bool,
    pub(super) repeats: bool,
    pub(super) count: bool,
    pub(super) lookalikes: bool,
}

/// The verdicts on a child that must be listed.
pub(super) struct Verdicts {
    pub(super) of_key: Failures,
    pub(super) of_value: Failures,
}

impl<'p> Obligations<'p> {
    /// The obligations of these subschemas, and of all that they may apply in place.
    pub(super) fn gather(program: &'p Program, mut pending: Vec<SchemaId>, shape: Shape) -> (Self, Needs) {
        let (mut list, mut needs, mut unevaluated) = (Vec::new(), Needs::default(), None);
        let (mut seen, mut looked_up) = (HashSet::default(), None);
        while let Some(schema) = pending.pop() {
            if !seen.insert(schema) {
                continue;
            }
            for check in program.rules.checks_of(schema).filter(|check| check.concerns().contains(shape)) {
                check.for_each_in_place(|applied| pending.push(applied));
                match check {
                    Check::Custom(_) => needs.everything = true,
                    Check::Const(values) | Check::Enum(values) => needs.digest |= values.shapes.contains(shape),
                    Check::Dependency(_) => looked_up = Some(program.rules.names_in_dependencies()),
                    Check::Unique => needs.repeats = true,
                    Check::Size(Size::MinProperties | Size::MaxProperties, _) => needs.count = true,
                    Check::Members(members) => needs.lookalikes |= members.required > 0,
                    Check::Unevaluated { .. } => unevaluated = Some(HashMap::default()),
                    _ => {}
                }
                let of_children = matches!(check, Check::Items(_) | Check::Contains(_) | Check::Unevaluated { .. });
                if of_children || matches!(check, Check::Members(_) | Check::Names(_)) {
                    list.push(Obligation { check, tally: 0 });
                }
            }
        }
        let room = Recorder::room_for(program);
        (Self { list, room, unevaluated, looked_up, expected: Expected::default(), count: 0 }, needs)
    }

    pub(super) fn len(&self) -> usize {
        self.list.len()
    }

    /// Works out what is asked of the next child. Until [`test`](Self::test), nothing is counted.
    #[inline]
    pub(super) fn expect(&mut self, judge: &mut Judge<'_, '_>, key: Option<Node<'_>>) -> Result<(), Limit> {
        let expected = &mut self.expected;
        expected.clear();
        if let Some((names, key)) = self.looked_up.zip(key) {
            expected.is_named = names.get(key.name_bytes()).is_some();
        }
        judge.evaluator.budget.spend(self.list.len());
        for (position, obligation) in self.list.iter().enumerate() {
            let is_live = obligation.tally < self.room;
            match (obligation.check, key) {
                (Check::Items(items), _) => {
                    if self.count < items.prefix.len() {
                        expected.covered_by.push(position as u32);
                    }
                    if is_live && let Some(schema) = items.schema_for(self.count) {
                        expected.of_value.push((position, schema));
                    }
                }
                (Check::Contains(contains), _) => expected.of_value.push((position, contains.schema)),
                (Check::Unevaluated { schema, .. }, _) => expected.of_value.push((position, *schema)),
                (Check::Members(members), Some(key)) => {
                    let asked = expected.of_value.len();
                    expected.add_member(judge, position, members, key, is_live || self.unevaluated.is_some())?;
                    if !is_live {
                        expected.of_value.truncate(asked);
                    }
                }
                (Check::Names(schema), Some(key)) if is_live => {
                    if let Some(trace) = judge.failure(*schema, key)? {
                        expected.failed_by_key.push((position, *schema));
                        expected.key_failures.push((*schema, trace));
                    }
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// The subschemas that the next child is [expected](Self::expect) to be tried against.
    pub(super) fn asked_of_next(&self) -> Vec<SchemaId> {
        self.expected.of_value.iter().map(|&(_, schema)| schema).collect()
    }

    /// Tries the next child, and gives its verdicts if it must be listed, or `is_wanted` anyway.
    #[inline]
    pub(super) fn test(
        &mut self,
        judge: &mut Judge<'_, '_>,
        value: impl Instance,
        is_wanted: bool,
    ) -> Result<Option<Verdicts>, Limit> {
        self.count += 1;
        let (mut failed, mut is_listed) = (Failures::new(), is_wanted || self.expected.is_named);
        let mut has_open_questions = false;
        for &(position, schema) in &self.expected.of_value {
            let obligation = &mut self.list[position];
            if matches!(obligation.check, Check::Contains(_) | Check::Unevaluated { .. }) {
                has_open_questions = true;
            } else if let Some(trace) = judge.failure(schema, value)? {
                obligation.note(&trace);
                failed.push((schema, trace));
            }
        }
        for (&(position, _), (_, trace)) in self.expected.failed_by_key.iter().zip(&self.expected.key_failures) {
            self.list[position].note(trace);
        }
        is_listed |= !failed.is_empty() || !self.expected.key_failures.is_empty();
        if has_open_questions {
            is_listed = self.test_questions(judge, value, is_listed, &mut failed)?;
        }
        Ok(is_listed.then(|| Verdicts { of_key: std::mem::take(&mut self.expected.key_failures), of_value: failed }))
    }

    /// Tries the subschemas whose failing may be no error, and tells whether the child is listed.
    fn test_questions(
        &mut self,
        judge: &mut Judge<'_, '_>,
        value: impl Instance,
        mut is_listed: bool,
        failed: &mut Failures,
    ) -> Result<bool, Limit> {
        let Expected { of_value, covered_by, is_named, .. } = &mut self.expected;
        let is_contains = |position: usize| matches!(self.list[position].check, Check::Contains(_));
        let first_match = covered_by.len();
        for &(position, schema) in of_value.iter().filter(|&&(position, _)| is_contains(position)) {
            if judge.holds(schema, value)? {
                covered_by.push(position as u32);
            }
        }

        for &(position, schema) in of_value.iter() {
            let (Check::Unevaluated { .. }, Some(weights)) = (self.list[position].check, &mut self.unevaluated) else {
                continue;
            };
            covered_by.push(position as u32);
            let weight = weights.get(covered_by).copied().unwrap_or(0);
            // A named member may be covered where the others are not, and stands only for itself.
            if (*is_named || weight < self.room)
                && let Some(trace) = judge.failure(schema, value)?
            {
                if !*is_named {
                    weights.insert(covered_by.clone(), weight.saturating_add(trace.weight().max(1)));
                }
                failed.push((schema, trace));
                is_listed = true;
            }
            covered_by.pop();
        }

        let matched = &covered_by[first_match..];
        if is_listed {
            let is_miss = |&&(position, _): &&(usize, SchemaId)| {
                is_contains(position) && matched.binary_search(&(position as u32)).is_err()
            };
            for &(_, schema) in of_value.iter().filter(is_miss) {
                failed.extend(judge.record(schema, value)?.map(|trace| (schema, trace)));
            }
        } else {
            matched.iter().for_each(|&position| self.list[position as usize].tally += 1);
        }
        Ok(is_listed)
    }

    /// The weight of errors that fills an obligation, if any child went untried for that reason.
    pub(super) fn filled_by(&self) -> Option<usize> {
        let unevaluated = self.unevaluated.iter().flat_map(HashMap::values).copied();
        let mut weights = self.list.iter().map(|obligation| obligation.tally).chain(unevaluated);
        weights.any(|weight| weight >= self.room).then_some(self.room)
    }

    pub(super) fn unlisted_matches(&self) -> Vec<(SchemaId, u64)> {
        let matches = |obligation: &Obligation<'_>| match obligation.check {
            Check::Contains(contains) => Some((contains.schema, obligation.tally as u64)),
            _ => None,
        };
        self.list.iter().filter_map(matches).collect()
    }
}

impl Obligation<'_> {
    fn note(&mut self, failure: &Arc<Trace>) {
        self.tally = self.tally.saturating_add(failure.weight().max(1));
    }
}

impl Expected {
    #[inline]
    fn clear(&mut self) {
        self.of_value.clear();
        self.failed_by_key.clear();
        self.key_failures.clear();
        self.covered_by.clear();
        self.is_named = false;
    }

    #[inline]
    fn add_member(
        &mut self,
        judge: &mut Judge<'_, '_>,
        position: usize,
        members: &Members,
        key: Node<'_>,
        patterns_matter: bool,
    ) -> Result<(), Limit> {
        let named = members.named.get(key.name_bytes());
        self.is_named |= named.is_some();
        self.of_value.extend(named.and_then(|named| Some((position, named.schema?))));
        let mut is_matched = false;
        for (pattern, schema) in members.patterns.iter().filter(|_| patterns_matter) {
            if judge.evaluator.attempt(|evaluator| evaluator.matches(pattern, key.name()))? {
                is_matched = true;
                self.of_value.push((position, *schema));
            }
        }
        if is_matched {
            self.covered_by.push(position as u32);
        } else if !named.is_some_and(|named| named.declared) {
            self.of_value.extend(members.additional.map(|schema| (position, schema)));
        }
        Ok(())
    }
}
