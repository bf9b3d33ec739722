//! `definitions`, which 2019-09 calls `$defs`.

use super::Rewriter;
use crate::keywords::{self, is_early};

pub(super) fn rename(rewriter: &mut Rewriter<'_>) {
    let (old, new) = if is_early(rewriter.to) { ("$defs", "definitions") } else { ("definitions", "$defs") };
    rewriter.each(|rewriter, schema| {
        let (model, tree) = (&rewriter.model, &rewriter.model.tree);
        let Some(definitions) = model.known(schema, old).filter(|&it| tree.is_object(it)) else { return };
        if !tree.has(schema, new) {
            return rewriter.rename(definitions, new);
        }
        rewriter.changed(definitions, format!("merged `{old}` into `{new}`"));
        rewriter.model.tree.take(definitions);
        for definition in rewriter.model.tree.take_if(definitions, |_, _| true) {
            rewriter.model.define(schema, keywords::definitions(rewriter.to), definition);
        }
    });
}
