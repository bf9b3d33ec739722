//! Before 2019-09, a schema with `$ref` is nothing but that reference.

use crate::check::lint::Lint;
use crate::keywords;
use crate::tree::Id;

pub(super) fn run(lint: &mut Lint<'_>) {
    let (model, tree) = (lint.model, lint.tree);
    for schema in model.schemas().into_iter().filter(|&schema| model.is_only_reference(schema)) {
        let target = tree.get(schema, "$ref").and_then(|reference| model.target(reference));
        let draft = model.draft(schema);
        // Nothing is lost if the target says the same.
        let is_repeated = |keyword, value: Id| {
            let same = target.and_then(|target| model.active(target, keyword));
            same.is_some_and(|same| tree.fingerprint(same) == tree.fingerprint(value))
        };
        for (keyword, value) in tree.members(schema).filter(|&(keyword, _)| model.known(schema, keyword).is_some()) {
            let checks_nothing = ["$ref", "definitions", keywords::id(draft)].contains(&keyword);
            if !checks_nothing && !keywords::only_describes(tree, keyword, value) && !is_repeated(keyword, value) {
                lint.warn(
                    value,
                    format!("draft {draft} ignores `{keyword}` beside `$ref`; put the `$ref` under `allOf`"),
                );
            }
        }
    }
}
