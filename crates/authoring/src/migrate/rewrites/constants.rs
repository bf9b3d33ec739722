//! `const`, for draft 4.

use super::Rewriter;

pub(super) fn rewrite(rewriter: &mut Rewriter<'_>) {
    rewriter.each_lost("const", |rewriter, schema, value| {
        rewriter.changed(value, "replaced `const` with an `enum` of one value".to_owned());
        rewriter.convert(schema, value, "enum", |model| model.tree.array([value]));
    });
}
