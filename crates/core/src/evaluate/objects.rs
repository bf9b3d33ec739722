//! Checks on an object's members.

use std::sync::Arc;

use foldhash::HashSet;
use plumbline_json::Shape;

use super::scratch::Known;
use super::{Evaluator, Pass, Sink, Verdict, Via, require};
use crate::error_kind::ErrorKind;
use crate::program::{Dependency, Members, Route, Routes, Select, Triggers};
use crate::schema_id::SchemaId;
use crate::spelling;
use crate::value::{Instance, Key, Keyless, Step};

/// A larger object is a map, whose keys are no misspellings of a required name.
pub(crate) const SEARCHED_FOR_LOOKALIKES: usize = 256;

impl<'p> Evaluator<'p> {
    #[inline(never)]
    pub(super) fn members<I: Instance, S: Sink>(&mut self, members: &'p Members, object: I, sink: &mut S) -> bool {
        if object.shape() != Shape::Object {
            return true;
        }
        let Some(routes) = members.routes.get() else { return self.members_without_routes(members, object, sink) };
        self.each_member(
            members,
            #[inline(always)]
            |name| members.named.get_in(&routes.named, name),
            &routes.other,
            routes.enough,
            object,
            sink,
        )
    }

    #[cold]
    #[inline(never)]
    fn members_without_routes(&mut self, members: &'p Members, object: impl Instance, sink: &mut impl Sink) -> bool {
        if Routes::add_to(members, &self.program.plans, &mut self.budget) {
            return self.members(members, object, sink);
        }
        let named = |name: &[u8]| members.named.get(name).map(|named| Route::unknown(named.required));
        self.each_member(members, named, Route::unknown(false), members.enough(), object, sink)
    }

    /// `named` gives the route of a name that `members` has, and `other` is that of any other name.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn each_member<S: Sink>(
        &mut self,
        members: &'p Members,
        named: impl Fn(&[u8]) -> Option<&'p Route>,
        other: &'p Route,
        enough: usize,
        object: impl Instance,
        sink: &mut S,
    ) -> bool {
        if !self.budget.descend_into(object.listed()) {
            return false;
        }
        let (mut valid, mut missing, mut unseen) = (true, members.required, enough);
        let mut resumption = self.resumption(Pass::Members(members), object, sink);
        let skips_what_holds = sink.skips_what_holds();
        // Fetching the first member apart lets the compiler drop the iterator's set-up from the loop.
        let mut rest = object.members();
        let mut next = rest.next();
        while let Some((key, value)) = next {
            resumption = resumption.filter(|&child| child != value.address());
            if resumption.is_some() && missing == 0 {
                next = rest.next();
                continue;
            }
            let route = match named(key.name_bytes()) {
                Some(route) => {
                    missing -= usize::from(route.required);
                    unseen -= 1;
                    route
                }
                None => other,
            };
            if resumption.is_none() && !(skips_what_holds && value.is_plainly_among(route.accepts)) {
                let passes = match route.only {
                    Some(schema) if S::IS_VERDICT => self.holds_past(&self.gates[schema.index()], schema, value),
                    Some(schema) if skips_what_holds && route.is_by_name => {
                        sink.apply(self, Via::Property, Step::Member(key), schema, value)
                    }
                    _ => self.member(members, key, value, sink),
                };
                require!(valid, passes, else stop if self.stops_at(Pass::Members(members), object, value, sink));
            }
            next = if unseen == 0 { None } else { rest.next() };
        }
        if missing > 0 && S::IS_VERDICT {
            // Every child has passed, so a recording has none to resume at.
            self.blames.note(Pass::Members(members), object, object);
        } else if missing > 0 && S::RECORDS {
            self.report_missing(members, missing, object, sink);
        }
        valid && missing == 0
    }

    /// Applies to one member all that its name calls for.
    #[inline(never)]
    fn member(&mut self, members: &Members, key: impl Key, value: impl Instance, sink: &mut impl Sink) -> bool {
        let named = members.named.get(key.name_bytes()).copied().unwrap_or_default();
        let (mut valid, mut additional) = (true, members.additional.filter(|_| !named.declared));
        if let Some(schema) = named.schema {
            require!(valid, sink, sink.apply(self, Via::Property, Step::Member(key), schema, value));
        }
        for (pattern, schema) in &members.patterns {
            if self.matches(pattern, key.name()) {
                additional = None;
                require!(valid, sink, sink.apply(self, Via::PatternProperty, Step::Member(key), *schema, value));
            }
        }
        additional.is_none_or(|schema| sink.apply(self, Via::AdditionalProperty, Step::Member(key), schema, value))
            && valid
    }

    #[inline(never)]
    fn report_missing(&mut self, members: &Members, mut missing: usize, object: impl Instance, sink: &mut impl Sink) {
        sink.turn_to(members.required_key);
        // Searching a large object for each name in turn would be quadratic.
        let keys: Option<Vec<_>> = (object.listed() > SEARCHED_FOR_LOOKALIKES)
            .then(|| object.members().map(|(key, _)| key).filter(|key| members.named.get(key.name_bytes()).is_some()))
            .map(Iterator::collect);
        let present: Option<HashSet<_>> = keys.as_ref().map(|keys| keys.iter().map(Key::name).collect());
        for name in members.required_names() {
            if !self.budget.descend_into(if present.is_some() { 0 } else { object.listed() }) {
                return;
            }
            if !present.as_ref().map_or_else(|| object.get(name).is_some(), |present| present.contains(name)) {
                let searched = if object.len() <= SEARCHED_FOR_LOOKALIKES { usize::MAX } else { 0 };
                let keys = object.members().take(searched).map(|(key, _)| key);
                let strangers = keys.filter(|key| members.named.get(key.name_bytes()).is_none());
                let lookalike = spelling::nearest(name, strangers, Key::name);
                sink.miss(object, ErrorKind::Required { name: name.into() }, lookalike);
                missing -= 1;
                if missing == 0 || sink.has_enough() {
                    return;
                }
            }
        }
    }

    #[inline(never)]
    pub(super) fn names(&mut self, schema: SchemaId, object: impl Instance, sink: &mut impl Sink) -> bool {
        if !self.budget.descend_into(object.listed()) {
            return false;
        }
        let mut valid = true;
        for (key, _) in object.members() {
            require!(valid, sink, sink.apply(self, Via::PropertyName, Step::Member(key), schema, key));
        }
        valid
    }

    #[inline(never)]
    pub(super) fn dependency(&mut self, dependency: &Dependency, object: impl Instance, sink: &mut impl Sink) -> bool {
        !self.has_member(object, &dependency.trigger) || self.triggered(dependency, object, sink)
    }

    #[inline(never)]
    pub(super) fn triggers(&mut self, triggers: &Triggers, object: impl Instance) -> bool {
        self.budget.descend_into(object.listed())
            && object
                .members()
                .filter_map(|(key, _)| triggers.get(key.name_bytes()))
                .flatten()
                .all(|dependency| self.budget.descend() && self.triggered(dependency, object, &mut Verdict))
    }

    fn triggered(&mut self, dependency: &Dependency, object: impl Instance, sink: &mut impl Sink) -> bool {
        let Dependency { trigger, required, schema } = dependency;
        let mut valid = true;
        for name in required {
            let kind = || ErrorKind::DependentRequired { name: Arc::clone(name), trigger: Arc::clone(trigger) };
            require!(valid, sink, self.has_member(object, name) || sink.fail(object, kind));
        }
        schema.is_none_or(|schema| sink.apply(self, Via::Dependency, Keyless::Stay, schema, object)) && valid
    }

    pub(crate) fn has_member(&mut self, object: impl Instance, name: &str) -> bool {
        /// In an object of more members, searching for each name in turn could be quadratic.
        const SEARCHED: usize = 64;
        if object.listed() > SEARCHED
            && let Some(&name) = self.program.rules.names_in_dependencies().get(name.as_bytes())
        {
            return self.has_listed_member(object, name);
        }
        self.budget.spend(object.listed() / 2);
        self.budget.descend() && object.get(name).is_some()
    }

    /// One pass over the object answers for every name that a dependency has.
    #[inline(never)]
    fn has_listed_member(&mut self, object: impl Instance, name: u32) -> bool {
        /// What remembering a member costs, as the limit on steps must bound memory too.
        const STEPS_PER_MEMBER: usize = 32;
        let (names, address) = (self.program.rules.names_in_dependencies(), object.address());
        let Known { members, searched, .. } = &mut self.scratch.get().known;
        if searched.insert(address) && self.budget.descend_into(object.listed()) {
            let before = members.len();
            let present = object.members().filter_map(|(key, _)| names.get(key.name_bytes()).copied());
            members.extend(present.map(|name| (name, address)));
            self.budget.spend((members.len() - before) * STEPS_PER_MEMBER);
        }
        self.budget.descend() && members.contains(&(name, address))
    }

    #[inline(never)]
    pub(super) fn select(&mut self, select: &'p Select, object: impl Instance) -> bool {
        if !self.budget.descend_into(object.listed() / 4) {
            return false;
        }
        let checks = match object.get(&select.name) {
            Some(tag) => select.tags.position(&mut self.budget, tag).map_or(&select.other, |case| &select.cases[case]),
            None => &select.absent,
        };
        self.run(checks, object)
    }
}
