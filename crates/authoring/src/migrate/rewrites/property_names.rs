//! `propertyNames`, for draft 4, where it comes to lists of names and patterns.

use super::Rewriter;
use crate::model::Model;
use crate::tree::{Child, Id, Value};

/// The subschemas that are read for one keyword, since references can loop and multiply.
const MOST_STEPS: usize = 200;
/// The longest name that a pattern is asked to count up to.
const LONGEST: u64 = 1000;

/// A name must be one of these or match one of these; or, if `forbids`, must not.
#[derive(Default)]
struct Clause {
    forbids: bool,
    names: Vec<String>,
    patterns: Vec<String>,
}

pub(super) fn rewrite(rewriter: &mut Rewriter<'_>) {
    // All are read first, since one may refer into another.
    let mut plans = Vec::new();
    rewriter.each_lost("propertyNames", |rewriter, schema, names| {
        plans.push((schema, names, clauses(&rewriter.model, names, &mut { MOST_STEPS })));
    });
    for (schema, names, clauses) in plans {
        match clauses {
            _ if !rewriter.model.is_schema(schema) => {}
            None => rewriter.refuse(names, "it says more about names than lists and patterns can"),
            Some(clauses) if clauses.is_empty() => rewriter.remove(schema, names, "every name passes it"),
            Some(clauses) => {
                rewriter.changed(names, "replaced `propertyNames` with lists of names and patterns".to_owned());
                let position = rewriter.model.tree.position(names).unwrap_or_default();
                rewriter.discard(schema, names);
                clauses.into_iter().for_each(|clause| impose(rewriter, schema, position, clause));
            }
        }
    }
}

fn impose(rewriter: &mut Rewriter<'_>, schema: Id, position: usize, clause: Clause) {
    let mut keywords = Vec::new();
    for (keyword, mut names) in [("properties", clause.names), ("patternProperties", clause.patterns)] {
        let mut seen = foldhash::HashSet::default();
        names.retain(|name| seen.insert(name.clone()));
        let members: Vec<_> =
            names.iter().map(|name| Child::new(name, rewriter.boolean(schema, !clause.forbids))).collect();
        if !members.is_empty() {
            keywords.push(Child::new(keyword, rewriter.model.tree.add(Value::Object(members))));
        }
    }
    if !clause.forbids {
        keywords.push(Child::new("additionalProperties", rewriter.boolean(schema, false)));
    }
    rewriter.model.conjoin_apart(schema, position, keywords);
}

/// The clauses that a string must all meet to pass a schema.
fn clauses(model: &Model, schema: Id, steps: &mut usize) -> Option<Vec<Clause>> {
    *steps = steps.checked_sub(1).filter(|_| model.is_schema(schema))?;
    let tree = &model.tree;
    let pattern = |pattern: String| Clause { patterns: vec![pattern], ..Clause::default() };
    let mut all = Vec::from_iter((tree.as_bool(schema) == Some(false)).then(Clause::default));
    for (keyword, value) in tree.members(schema).filter(|(keyword, _)| model.active(schema, keyword).is_some()) {
        let length = || tree.get_count(schema, keyword).filter(|&length| length <= LONGEST);
        match keyword {
            "$ref" => all.extend(clauses(model, model.target(value)?, steps)?),
            "type" => all.extend((!tree.strings(value).any(|name| name == "string")).then(Clause::default)),
            "const" => {
                all.push(Clause { names: Vec::from_iter(tree.as_str(value).map(String::from)), ..Clause::default() })
            }
            "enum" => all.push(Clause { names: tree.strings(value).map(String::from).collect(), ..Clause::default() }),
            "pattern" => all.push(pattern(tree.as_str(value)?.to_owned())),
            "minLength" => all.push(pattern(format!(r"^[\s\S]{{{}}}", length()?))),
            "maxLength" => all.push(Clause { forbids: true, ..pattern(format!(r"^[\s\S]{{{}}}", length()? + 1)) }),
            "allOf" => tree.values(value).try_for_each(|part| clauses(model, part, steps).map(|it| all.extend(it)))?,
            "anyOf" => {
                all.extend(either(tree.values(value).map(|it| clauses(model, it, steps)).collect::<Option<_>>()?)?)
            }
            "not" => all.push(opposite(clauses(model, value, steps)?)?),
            "format" if model.scope(schema).dialect.formats().all(|known| Some(known) != tree.as_str(value)) => {}
            "format" | "oneOf" | "if" | "contentEncoding" | "contentMediaType" => return None,
            // The others describe, or are about other types.
            _ => {}
        }
    }
    Some(all)
}

/// The clauses for any of some alternatives, each of which must come to at most one list.
fn either(alternatives: Vec<Vec<Clause>>) -> Option<Vec<Clause>> {
    if alternatives.iter().any(Vec::is_empty) {
        return Some(Vec::new());
    }
    let mut union = Clause::default();
    for alternative in alternatives {
        let [only] = <[Clause; 1]>::try_from(alternative).ok().filter(|[only]| !only.forbids)?;
        union.names.extend(only.names);
        union.patterns.extend(only.patterns);
    }
    Some(vec![union])
}

fn opposite(mut clauses: Vec<Clause>) -> Option<Clause> {
    let only = clauses.pop().map_or_else(Clause::default, |only| Clause { forbids: !only.forbids, ..only });
    clauses.is_empty().then_some(only)
}
