//! What the keywords around an `unevaluatedProperties` or `unevaluatedItems` evaluate, and when.

use std::collections::VecDeque;

use foldhash::HashSet;
use plumbline::{Draft, JsonType};

use crate::keywords;
use crate::model::Model;
use crate::tree::Id;

/// The subschemas and guards that are looked at before giving up, since the ways through
/// references can multiply.
const MOST_STEPS: usize = 20_000;

/// Something that must hold of a value for a subschema to count.
#[derive(Clone)]
pub(super) enum Guard {
    Passes(Id),
    Fails(Id),
    HasMember(String),
}

/// What is evaluated in a valid value of which all the guards hold.
#[derive(Default)]
pub(super) struct Coverage {
    pub(super) guards: Vec<Guard>,
    pub(super) is_total: bool,
    pub(super) names: Vec<String>,
    pub(super) patterns: Vec<String>,
    pub(super) first_items: usize,
    /// The subschemas of `contains`, whose matches are evaluated.
    pub(super) matches: Vec<Id>,
}

/// The coverage of objects, or of arrays, in `owner`: first what always holds, then each case.
pub(super) fn of(model: &Model, owner: Id, subject: JsonType) -> Result<(Coverage, Vec<Coverage>), &'static str> {
    let (mut all, mut steps) = (vec![Coverage::default()], 0);
    let (mut seen, mut pending) = (HashSet::default(), VecDeque::from([(owner, 0)]));
    while let Some((schema, case)) = pending.pop_front() {
        if all[0].is_total
            || all[case].is_total
            || !model.is_schema(schema)
            || seen.contains(&(schema, 0))
            || !seen.insert((schema, case))
        {
            continue;
        }
        steps += 1 + all[case].guards.len();
        if steps > MOST_STEPS {
            return Err("it depends on too many conditions");
        }
        all[case].add(model, schema, subject, schema == owner);
        if all[case].is_total {
            continue;
        }
        // What always applies goes first, so that it is never taken for a case.
        for next in unconditional(model, schema)?.into_iter().rev() {
            pending.push_front((next, case));
        }
        for (guard, next) in conditional(model, schema, subject) {
            pending.push_back((next, all.len()));
            all.push(Coverage { guards: [&all[case].guards[..], &[guard]].concat(), ..Coverage::default() });
        }
    }
    Ok((all.remove(0), all))
}

fn unconditional(model: &Model, schema: Id) -> Result<Vec<Id>, &'static str> {
    let mut schemas = model.subschemas(schema, |keyword| keyword == "allOf");
    if let Some(reference) = model.known(schema, "$ref") {
        schemas.push(model.target(reference).ok_or("it depends on a schema outside the files given")?);
    }
    Ok(schemas)
}

fn conditional(model: &Model, schema: Id, subject: JsonType) -> Vec<(Guard, Id)> {
    let branches = model.subschemas(schema, |keyword| matches!(keyword, "anyOf" | "oneOf" | "if"));
    let mut cases: Vec<_> = branches.into_iter().map(|branch| (Guard::Passes(branch), branch)).collect();
    if let Some(condition) = model.active(schema, "if").filter(|&condition| model.is_schema(condition)) {
        cases.extend(model.active(schema, "then").map(|then| (Guard::Passes(condition), then)));
        cases.extend(model.active(schema, "else").map(|otherwise| (Guard::Fails(condition), otherwise)));
    }
    if subject == JsonType::Object {
        let dependents = model.subschemas(schema, |keyword| matches!(keyword, "dependentSchemas" | "dependencies"));
        cases.extend(dependents.into_iter().map(|it| (Guard::HasMember(model.tree.name(it).to_owned()), it)));
    }
    cases
}

impl Coverage {
    /// Adds what one schema's own keywords evaluate.
    fn add(&mut self, model: &Model, schema: Id, subject: JsonType, is_owner: bool) {
        let (tree, active) = (&model.tree, |keyword| model.active(schema, keyword));
        let names =
            |keyword| active(keyword).into_iter().flat_map(|map| tree.members(map)).map(|(name, _)| name.to_owned());
        if subject == JsonType::Object {
            self.names.extend(names("properties"));
            self.patterns.extend(names("patternProperties"));
            self.is_total =
                active("additionalProperties").or(active("unevaluatedProperties").filter(|_| !is_owner)).is_some();
        } else {
            let (first, rest) = keywords::tuple(model.draft(schema));
            let tuple = active(first).filter(|&tuple| tree.is_array(tuple));
            self.first_items = self.first_items.max(tuple.map_or(0, |tuple| tree.children(tuple).len()));
            self.matches.extend(
                active("contains").filter(|&it| model.draft(schema) == Draft::Draft2020 && model.is_schema(it)),
            );
            let rest = active(if tuple.is_some() { rest } else { "items" });
            self.is_total = rest.or(active("unevaluatedItems").filter(|_| !is_owner)).is_some();
        }
    }
}
