//! `unevaluatedProperties` and `unevaluatedItems`, for drafts that lack them.
//!
//! What is always evaluated is listed beside an `additionalProperties` or `additionalItems`. What is
//! evaluated only in some cases is allowed there too, and tied to those cases by an `anyOf`.

use std::collections::BTreeMap;

use foldhash::HashSet;
use plumbline::JsonType;

use super::Rewriter;
use super::coverage::{self, Coverage, Guard};
use super::evaluated_items::or_contained;
use crate::keywords;
use crate::model::Model;
use crate::tree::{Child, Id, Value};

const UNNAMEABLE: &str = "it depends on a schema that no reference can name from here";

pub(super) fn settle(rewriter: &mut Rewriter<'_>) {
    // All are worked out first, since rewriting one changes what another would seem to see.
    let mut plans = Vec::new();
    for (keyword, subject) in [("unevaluatedProperties", JsonType::Object), ("unevaluatedItems", JsonType::Array)] {
        rewriter.each_lost(keyword, |rewriter, owner, rest| {
            plans.push((owner, rest, subject, coverage::of(&rewriter.model, owner, subject)));
        });
    }
    for (owner, rest, subject, coverage) in plans {
        if !rewriter.model.is_schema(owner) || !rewriter.model.is_schema(rest) {
            continue;
        }
        if rewriter.model.accepts_all(rest) || coverage.as_ref().is_ok_and(|(always, _)| always.is_total) {
            rewriter.remove(owner, rest, "it can reject nothing here");
            continue;
        }
        let keyword = rewriter.model.tree.name(rest).to_owned();
        match coverage
            .and_then(|(always, cases)| Closing::run(&mut rewriter.model, owner, rest, subject, always, cases))
        {
            Ok(()) => rewriter.changed(rest, format!("replaced `{keyword}` with a list of what is evaluated")),
            Err(reason) => rewriter.refuse(rest, reason),
        }
    }
}

/// The rewrite of one keyword.
struct Closing<'a> {
    model: &'a mut Model,
    owner: Id,
    /// The keyword, out of its schema, and where it stood.
    rest: Child,
    position: usize,
    always: Coverage,
    /// The schemas, any of which makes closing the value unnecessary.
    alternatives: Vec<Id>,
}

impl<'a> Closing<'a> {
    fn run(
        model: &'a mut Model,
        owner: Id,
        rest: Id,
        subject: JsonType,
        always: Coverage,
        cases: Vec<Coverage>,
    ) -> Result<(), &'static str> {
        let (position, rest) = model.lift(rest);
        let mut this = Self { model, owner, rest, position, always, alternatives: Vec::new() };
        let (total, partial): (Vec<_>, Vec<_>) = cases.into_iter().partition(|case| case.is_total);
        for case in &total {
            let condition = this.condition(case)?;
            this.alternatives.push(condition);
        }
        if subject == JsonType::Object { this.close_object(&partial) } else { this.close_array(&partial) }
    }

    fn share(&mut self, schema: Id) -> Result<Id, &'static str> {
        self.model.share(self.owner, schema).ok_or(UNNAMEABLE)
    }

    /// A schema that accepts the values of which a case's guards hold.
    fn condition(&mut self, case: &Coverage) -> Result<Id, &'static str> {
        let mut parts = Vec::new();
        for guard in &case.guards {
            parts.push(match guard {
                Guard::Passes(schema) => self.share(*schema)?,
                Guard::Fails(schema) => {
                    let shared = self.share(*schema)?;
                    self.model.schema(self.owner, [("not", shared)])
                }
                Guard::HasMember(name) => {
                    let name = self.model.tree.string(name);
                    let names = self.model.tree.array([name]);
                    self.model.schema(self.owner, [("required", names)])
                }
            });
        }
        Ok(self.model.join(self.owner, "allOf", parts))
    }

    /// The schema to close, and the place in it: the owner, or else a last alternative.
    fn holder(&mut self) -> (Id, usize) {
        if self.alternatives.is_empty() {
            return (self.owner, self.position);
        }
        let holder = self.model.schema(self.owner, []);
        let list = self.model.tree.array(self.alternatives.drain(..).chain([holder]));
        self.model.conjoin(self.owner, self.position, vec![Child::new("anyOf", list)]);
        (holder, 0)
    }

    fn close_object(mut self, cases: &[Coverage]) -> Result<(), &'static str> {
        if cases.iter().flat_map(|case| &case.patterns).any(|pattern| !self.always.patterns.contains(pattern)) {
            return Err("it depends on a `patternProperties` that applies only to some objects");
        }
        let (mut names, patterns) = (std::mem::take(&mut self.always.names), std::mem::take(&mut self.always.patterns));
        let mut clauses = Vec::new();
        for (evaluating, tied) in names_by_cases(&names, &patterns, cases) {
            let mut members = Vec::new();
            for name in &tied {
                members.push(Child::new(name, self.share(self.rest.value)?));
            }
            let members = self.model.tree.add(Value::Object(members));
            let mut ways = vec![self.model.schema(self.owner, [("properties", members)])];
            for case in evaluating {
                ways.push(self.condition(&cases[case])?);
            }
            clauses.push(self.model.tree.array(ways));
            names.extend(tied);
        }

        let (holder, position) = self.holder();
        let rest = self.rest.value;
        self.model.tree.insert(
            holder,
            position,
            Child { name: "additionalProperties".to_owned(), ..self.rest.clone() },
        );
        for (keyword, wanted) in [("properties", names), ("patternProperties", patterns)] {
            let present: Vec<_> =
                self.model.tree.get_children(holder, keyword).iter().map(|it| it.name.clone()).collect();
            let mut listed: HashSet<_> = present.into_iter().collect();
            for name in wanted.into_iter().filter(|name| listed.insert(name.clone())) {
                self.allow(holder, rest, keyword, Value::Object, &name);
            }
        }
        for clause in clauses {
            let end = self.model.tree.children(holder).len();
            self.model.conjoin(holder, end, vec![Child::new("anyOf", clause)]);
        }
        Ok(())
    }

    fn close_array(mut self, cases: &[Coverage]) -> Result<(), &'static str> {
        if cases.iter().any(|case| !case.matches.is_empty()) {
            return Err("it depends on a `contains` that applies only to some arrays");
        }
        let rest = or_contained(self.model, self.owner, self.rest.value, &self.always.matches).ok_or(UNNAMEABLE)?;
        let length = self.always.first_items;
        for case in cases.iter().filter(|case| case.first_items > length) {
            let (condition, shared) = (self.condition(case)?, self.share(rest)?);
            let longer = self.model.schema(self.owner, []);
            self.close_after(longer, 0, case.first_items, Child::new("", shared));
            let both = self.model.join(self.owner, "allOf", vec![condition, longer]);
            self.alternatives.push(both);
        }
        let (holder, position) = self.holder();
        self.close_after(holder, position, length, Child { value: rest, ..self.rest.clone() });
        Ok(())
    }

    /// Makes `rest` apply to the items after the first `length`.
    fn close_after(&mut self, holder: Id, position: usize, length: usize, rest: Child) {
        let (first, others) = keywords::tuple(self.model.draft(self.owner));
        let (name, value) = (if length == 0 { "items" } else { others }.to_owned(), rest.value);
        self.model.tree.insert(holder, position, Child { name, ..rest });
        for _ in self.model.tree.get_children(holder, first).len()..length {
            self.allow(holder, value, first, Value::Array, "");
        }
    }

    /// Adds a child that accepts anything to a keyword, which is put before `rest` if it is new.
    fn allow(&mut self, holder: Id, rest: Id, keyword: &str, container: fn(Vec<Child>) -> Value, name: &str) {
        let anything = Child::new(name, self.model.schema(holder, []));
        let tree = &mut self.model.tree;
        match tree.get(holder, keyword).filter(|&it| tree.is_object(it) || tree.is_array(it)) {
            Some(present) => tree.push(present, anything),
            None => {
                let new = tree.add(container(vec![anything]));
                tree.insert(holder, tree.position(rest).unwrap_or_default(), Child::new(keyword, new));
            }
        }
    }
}

/// The names that only some cases evaluate, grouped by which cases those are.
fn names_by_cases(always: &[String], patterns: &[String], cases: &[Coverage]) -> BTreeMap<Vec<usize>, Vec<String>> {
    let always: HashSet<_> = always.iter().collect();
    let mut evaluating = BTreeMap::<_, Vec<_>>::new();
    for (index, case) in cases.iter().enumerate() {
        for name in case.names.iter().filter(|name| !always.contains(name)) {
            evaluating.entry(name).or_default().push(index);
        }
    }
    let matchers: Vec<_> =
        patterns.iter().filter(|_| !evaluating.is_empty()).filter_map(|it| keywords::matcher(it)).collect();
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (name, mut cases) in evaluating.into_iter().filter(|(name, _)| !matchers.iter().any(|matches| matches(name))) {
        cases.dedup();
        groups.entry(cases).or_default().push(name.clone());
    }
    groups
}
