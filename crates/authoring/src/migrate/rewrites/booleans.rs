//! `true` and `false` as schemas, for draft 4.

use plumbline::Draft;

use super::Rewriter;

pub(super) fn rewrite(rewriter: &mut Rewriter<'_>) {
    if rewriter.to != Draft::Draft4 {
        return;
    }
    for schema in rewriter.pending() {
        let (model, tree) = (&rewriter.model, &rewriter.model.tree);
        let Some(accepts) = tree.as_bool(schema) else { continue };
        let is_keyword = tree.parent(schema).is_some_and(|parent| model.is_schema(parent));
        // Draft 4 has these two as flags, but a reference must lead to an object.
        let is_flag = is_keyword && matches!(tree.name(schema), "additionalProperties" | "additionalItems");
        if !is_flag || model.is_target(schema) {
            rewriter.changed(
                schema,
                format!("replaced `{accepts}` with `{}`", if accepts { "{}" } else { r#"{"not": {}}"# }),
            );
            rewriter.model.spell_out_boolean(schema);
        }
    }
}
