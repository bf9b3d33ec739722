//! `contains` and its counts, for drafts that lack them.

use super::Rewriter;
use crate::keywords::is_early;
use crate::tree::{Child, Id, Value};

/// `minContains` and `maxContains`, where they come to something that needs no counting.
pub(super) fn settle_counts(rewriter: &mut Rewriter<'_>) {
    rewriter.each(|rewriter, schema| {
        let (model, tree) = (&rewriter.model, &rewriter.model.tree);
        let counts = ["minContains", "maxContains"].map(|keyword| model.known(schema, keyword));
        let Some(contains) = model.known(schema, "contains").filter(|_| is_early(rewriter.to)) else { return };
        let Some(last) = counts.into_iter().flatten().last() else { return };

        match (tree.get_count(schema, "minContains").unwrap_or(1), tree.get_count(schema, "maxContains")) {
            (1, None) => rewriter.remove(schema, last, "`contains` means at least one"),
            (0, None) => {
                rewriter.remove(schema, contains, "with a `minContains` of 0 it can reject nothing");
                rewriter.discard(schema, last);
            }
            (0, Some(0)) => {
                rewriter.changed(
                    contains,
                    "replaced a `contains` that nothing may match with `items` and `not`".to_owned(),
                );
                counts.into_iter().flatten().for_each(|count| rewriter.discard(schema, count));
                let (position, old) = rewriter.model.lift(contains);
                let value = rewriter.model.schema(schema, [("not", contains)]);
                rewriter.model.conjoin_apart(schema, position, vec![Child { name: "items".to_owned(), value, ..old }]);
            }
            (least, Some(most)) if least > most => {
                rewriter.changed(contains, "replaced a `contains` that no array can meet with `not`".to_owned());
                counts.into_iter().flatten().filter(|&it| it != last).for_each(|count| rewriter.discard(schema, count));
                rewriter.discard(schema, contains);
                rewriter.convert(schema, last, "not", |model| {
                    let array = model.tree.string("array");
                    model.schema(schema, [("type", array)])
                });
            }
            _ if model.accepts_all(contains) => count_all(rewriter, schema, contains, counts),
            (least, _) => {
                let cause = if least > 1 { counts[0] } else { counts[1] };
                rewriter.refuse(cause.unwrap_or(last), "no other keyword counts the items that match a schema");
            }
        }
    });
}

/// Counting the items that match anything is counting the items.
fn count_all(rewriter: &mut Rewriter<'_>, schema: Id, contains: Id, [least, most]: [Option<Id>; 2]) {
    rewriter.changed(contains, "replaced a `contains` that everything matches with bounds on the length".to_owned());
    let least = least.unwrap_or_else(|| {
        let one = rewriter.model.tree.add("1".parse().map_or(Value::Null, Value::Number));
        rewriter.model.tree.insert_after(contains, Child::new("minContains", one));
        one
    });
    rewriter.discard(schema, contains);
    rewriter.convert(schema, least, "minItems", |_| least);
    most.into_iter().for_each(|most| rewriter.convert(schema, most, "maxItems", |_| most));
}

/// A value contains a match unless it is an array whose items all fail to match.
pub(super) fn negate(rewriter: &mut Rewriter<'_>) {
    rewriter.each_lost("contains", |rewriter, schema, contains| {
        rewriter.changed(contains, "replaced `contains` with `not` and `items`".to_owned());
        rewriter.convert(schema, contains, "not", |model| {
            let (array, mismatch) = (model.tree.string("array"), model.schema(schema, [("not", contains)]));
            model.schema(schema, [("type", array), ("items", mismatch)])
        });
    });
}
