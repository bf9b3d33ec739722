//! Keywords that did nothing, and that the new draft would wake: those that the old draft does not
//! have, and those that a `$ref` hid.

use plumbline::{Draft, Purpose};

use super::Rewriter;
use crate::keywords;
use crate::tree::Id;

pub(super) fn set_aside(rewriter: &mut Rewriter<'_>) {
    rewriter.each(|rewriter, schema| {
        let values: Vec<_> = rewriter.model.tree.values(schema).collect();
        for value in values {
            if let Some(reason) = why_it_would_wake(rewriter, schema, value) {
                rewriter.set_aside(schema, value, &reason);
            }
        }
    });
}

fn why_it_would_wake(rewriter: &Rewriter<'_>, schema: Id, value: Id) -> Option<String> {
    let (model, tree) = (&rewriter.model, &rewriter.model.tree);
    let (keyword, from, to) = (tree.name(value), model.draft(schema), rewriter.to);
    // The meta-schema of 2020-12 reserves these, though it gives them no meaning.
    let is_reserved = to == Draft::Draft2020 && matches!(keyword, "$recursiveAnchor" | "$recursiveRef");
    let is_read = rewriter.target.role_of(keyword).is_some() || is_reserved;
    let is_known = model.scope(schema).dialect.role_of(keyword).is_some();
    let is_harmless = match keyword {
        "$ref" => true,
        "$defs" | "definitions" => tree.is_object(value) && tree.values(value).all(|it| model.is_schema(it)),
        // Whether these are asserted is for another rewrite to look into.
        "contentEncoding" | "contentMediaType" => tree.as_str(value).is_some() && !model.is_only_reference(schema),
        _ => keywords::only_describes(tree, keyword, value),
    };
    let is_id = keyword == keywords::id(from);
    let is_hidden = model.is_only_reference(schema) && !(is_id && tree.parent(schema).is_none());

    if is_harmless {
        None
    } else if is_known && is_read && from != to && keywords::is_to(Purpose::Describe, keyword) {
        // No meta-schema looks under an early `$defs`, but the new one will.
        Some(format!("draft {to} does not allow this value"))
    } else if is_known && is_hidden && !keywords::is_early(to) {
        Some(format!("draft {from} ignores it beside `$ref`, and draft {to} would not"))
    } else {
        (is_read && !is_known).then(|| format!("it means nothing in draft {from}, and would in draft {to}"))
    }
}
