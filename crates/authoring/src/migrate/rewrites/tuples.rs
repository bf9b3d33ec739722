//! `items` and `additionalItems`, which 2020-12 calls `prefixItems` and `items`.

use plumbline::Draft;

use super::Rewriter;
use crate::keywords;
use crate::tree::Id;

fn tuple_of(rewriter: &Rewriter<'_>, schema: Id) -> Option<Id> {
    let (keyword, _) = keywords::tuple(rewriter.model.draft(schema));
    rewriter.model.tree.get(schema, keyword).filter(|&tuple| rewriter.model.tree.is_array(tuple))
}

/// Removes an `additionalItems` that has no tuple before it, where a rewrite could give it one.
pub(super) fn remove_idle(rewriter: &mut Rewriter<'_>) {
    rewriter.each(|rewriter, schema| {
        let could_wake = rewriter.to == Draft::Draft2020 || rewriter.model.known(schema, "unevaluatedItems").is_some();
        let idle = rewriter.model.known(schema, "additionalItems").filter(|_| tuple_of(rewriter, schema).is_none());
        if let Some(idle) = idle.filter(|_| could_wake) {
            rewriter.remove(schema, idle, "it means nothing unless `items` is an array");
        }
    });
}

pub(super) fn respell(rewriter: &mut Rewriter<'_>) {
    rewriter.each(|rewriter, schema| {
        let (old, new) = (keywords::tuple(rewriter.model.draft(schema)), keywords::tuple(rewriter.to));
        let Some(tuple) = tuple_of(rewriter, schema).filter(|_| old != new) else { return };
        if let Some(rest) = rewriter.model.tree.get(schema, old.1) {
            rewriter.rename(rest, new.1);
        }
        rewriter.rename(tuple, new.0);
    });
}
