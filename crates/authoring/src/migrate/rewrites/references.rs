//! `$ref`: its siblings, and its path.

use super::Rewriter;
use crate::diagnostic::code;
use crate::keywords::{self, is_early};
use crate::tree::Id;

/// Moves a `$ref` under `allOf`, where a draft before 2019-09 would let it hide its siblings.
pub(super) fn isolate(rewriter: &mut Rewriter<'_>) {
    rewriter.each(|rewriter, schema| {
        let (model, tree) = (&rewriter.model, &rewriter.model.tree);
        let starts_hiding = is_early(rewriter.to) && !is_early(model.draft(schema));
        let Some(reference) = tree.get(schema, "$ref").filter(|_| starts_hiding) else { return };
        let matters = |(keyword, value): (&str, Id)| {
            value != reference
                && rewriter.target.role_of(keyword).is_some()
                && !keywords::only_describes(tree, keyword, value)
        };
        if tree.members(schema).any(matters) {
            rewriter.changed(reference, "moved `$ref` under `allOf`, so that its siblings still count".to_owned());
            rewriter.model.move_under_all_of(schema, reference);
        }
    });
}

pub(super) fn relink(rewriter: &mut Rewriter<'_>) {
    for (reference, old) in rewriter.model.relink(rewriter.to) {
        let new = code(rewriter.model.tree.as_str(reference).unwrap_or_default());
        rewriter.list(reference, format!("changed the reference {} to {new}", code(&old)));
    }
}
