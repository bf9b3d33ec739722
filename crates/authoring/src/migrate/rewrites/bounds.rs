//! `exclusiveMinimum` and `exclusiveMaximum`: booleans in draft 4, and numbers since.

use std::cmp::Ordering;

use plumbline::Draft;

use super::Rewriter;
use crate::tree::{Child, Id, Value};

/// The inclusive and the exclusive keyword, and how a stricter bound compares with a looser one.
const SIDES: [(&str, &str, Ordering); 2] =
    [("minimum", "exclusiveMinimum", Ordering::Greater), ("maximum", "exclusiveMaximum", Ordering::Less)];

pub(super) fn rewrite(rewriter: &mut Rewriter<'_>) {
    rewriter.each(|rewriter, schema| {
        for side in SIDES {
            match (rewriter.model.draft(schema) == Draft::Draft4, rewriter.to == Draft::Draft4) {
                (true, false) => to_number(rewriter, schema, side),
                (false, true) => to_flag(rewriter, schema, side),
                _ => {}
            }
        }
    });
}

fn to_number(rewriter: &mut Rewriter<'_>, schema: Id, (inclusive, exclusive, _): (&str, &str, Ordering)) {
    let tree = &mut rewriter.model.tree;
    let Some(flag) = tree.get(schema, exclusive) else { return };
    match (tree.as_bool(flag), tree.get(schema, inclusive)) {
        (Some(true), Some(bound)) => {
            tree.take(flag);
            tree.rename(bound, exclusive);
            rewriter.changed(flag, format!("gave `{exclusive}` the value of `{inclusive}`"));
        }
        (Some(_), _) => rewriter.remove(schema, flag, "it excludes nothing"),
        (None, _) => {}
    }
}

fn to_flag(rewriter: &mut Rewriter<'_>, schema: Id, (inclusive, exclusive, stricter): (&str, &str, Ordering)) {
    let tree = &rewriter.model.tree;
    let Some((bound, number)) = tree.get(schema, exclusive).zip(tree.get_number(schema, exclusive)) else { return };
    if let Some((other, other_number)) = tree.get(schema, inclusive).zip(tree.get_number(schema, inclusive)) {
        if other_number.as_number().cmp(&number.as_number()) == stricter {
            return rewriter.remove(schema, bound, &format!("`{inclusive}` is stricter"));
        }
        rewriter.remove(schema, other, &format!("`{exclusive}` is stricter"));
    }
    rewriter.changed(bound, format!("moved the value of `{exclusive}` to `{inclusive}`"));
    let tree = &mut rewriter.model.tree;
    let flag = tree.add(Value::Boolean(true));
    tree.rename(bound, inclusive);
    tree.insert_after(bound, Child::new(exclusive, flag));
}
