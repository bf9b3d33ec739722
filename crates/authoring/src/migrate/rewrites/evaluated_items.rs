//! `contains` under `unevaluatedItems`: the items that it matches count as evaluated only from 2020-12 on.

use std::collections::BTreeSet;

use plumbline::{Draft, Purpose};

use super::Rewriter;

use crate::keywords;
use crate::model::{Anchors, Model};
use crate::tree::{Child, Id, Value};

pub(super) fn rewrite(rewriter: &mut Rewriter<'_>) {
    // Those that are already of the new draft count too: they may refer to ones that are not.
    let model = &rewriter.model;
    let owners: Vec<_> =
        model.schemas().into_iter().filter(|&it| model.known(it, "unevaluatedItems").is_some()).collect();
    let anchors = Anchors::of(model);
    match rewriter.to {
        Draft::Draft2020 => {
            let seen = contains_seen_from(model, owners, Some(&anchors));
            let seen: Vec<_> = seen.filter(|&schema| model.draft(schema) != Draft::Draft2020).collect();
            seen.into_iter().for_each(|schema| hide(rewriter, schema));
        }
        Draft::Draft2019 => owners.into_iter().for_each(|owner| spell_out(rewriter, owner, &anchors)),
        _ => {}
    }
}

/// The schemas whose `contains` passes on what it evaluates to one of the `owners`. With `anchors`,
/// all that may; without, only those that always do.
fn contains_seen_from(model: &Model, mut owners: Vec<Id>, anchors: Option<&Anchors>) -> impl Iterator<Item = Id> {
    let mut seen = BTreeSet::new();
    while let Some(schema) = owners.pop() {
        if model.is_schema(schema) && seen.insert(schema) {
            owners.extend(
                model.subschemas(schema, |it| {
                    it == "allOf" || anchors.is_some() && keywords::is_to(Purpose::Combine, it)
                }),
            );
            owners.extend(model.known(schema, "$ref").and_then(|reference| model.target(reference)));
            let dynamic = ["$dynamicRef", "$recursiveRef"].iter().find_map(|keyword| model.tree.get(schema, keyword));
            owners.extend(anchors.zip(dynamic).into_iter().flat_map(|(anchors, it)| anchors.candidates(model, it)));
        }
    }
    seen.into_iter().filter(|&schema| model.active(schema, "contains").is_some())
}

/// Nothing that is evaluated under `not` counts.
fn hide(rewriter: &mut Rewriter<'_>, schema: Id) {
    let Some(contains) = rewriter.model.tree.get(schema, "contains") else { return };
    rewriter.changed(
        contains,
        "put `contains` under two `not`s, so that `unevaluatedItems` still sees its matches".to_owned(),
    );
    let model = &mut rewriter.model;
    let is_part = |name: &str| matches!(name, "contains" | "minContains" | "maxContains");
    let position = model.tree.members(schema).position(|(name, _)| is_part(name)).unwrap_or_default();
    let parts = model.tree.take_if(schema, |tree, value| is_part(tree.name(value)));
    let inner = model.schema_of(schema, Value::Object(parts));
    let outer = model.schema(schema, [("not", inner)]);
    model.conjoin(schema, position, vec![Child::new("not", outer)]);
}

/// Lets an item pass `unevaluatedItems` by matching `contains`, which 2019-09 does not do by itself.
fn spell_out(rewriter: &mut Rewriter<'_>, owner: Id, anchors: &Anchors) {
    let model = &rewriter.model;
    let seen = |anchors| -> Vec<_> {
        let evaluating =
            contains_seen_from(model, vec![owner], anchors).filter(|&it| model.draft(it) == Draft::Draft2020);
        evaluating.filter_map(|schema| model.tree.get(schema, "contains")).collect()
    };
    let (certain, possible) = (seen(None), seen(Some(anchors)));
    let Some(rest) =
        model.tree.get(owner, "unevaluatedItems").filter(|&it| !possible.is_empty() && !model.accepts_all(it))
    else {
        return;
    };
    if certain.len() < possible.len() {
        return rewriter.refuse(rest, "it depends on a `contains` that applies only to some arrays");
    }
    rewriter.changed(rest, "let `unevaluatedItems` accept what `contains` matches, as it did".to_owned());
    let (position, old) = rewriter.model.lift(rest);
    match or_contained(&mut rewriter.model, owner, rest, &certain) {
        Some(value) => rewriter.model.tree.insert(owner, position, Child { value, ..old }),
        None => {
            rewriter.model.tree.insert(owner, position, old);
            rewriter.refuse(rest, "it depends on a `contains` that no reference can name from here");
        }
    }
}

/// A schema that accepts what `rest` or any of `contains` does.
pub(super) fn or_contained(model: &mut Model, host: Id, rest: Id, contains: &[Id]) -> Option<Id> {
    let mut alternatives = contains.iter().map(|&it| model.share(host, it)).collect::<Option<Vec<_>>>()?;
    alternatives.push(rest);
    Some(model.join(host, "anyOf", alternatives))
}
