//! `$schema`, and the schemas that cannot be migrated whatever their keywords are.

use super::Rewriter;
use crate::diagnostic::code;
use crate::keywords;
use crate::tree::{Child, Id, Value};

pub(super) fn refuse_unsupported(rewriter: &mut Rewriter<'_>) {
    rewriter.each(|rewriter, schema| {
        let (model, scope) = (&rewriter.model, rewriter.model.scope(schema));
        if let Some(declaration) =
            model.tree.get(schema, "$schema").filter(|_| scope.dialect.uri() != scope.draft.uri())
        {
            rewriter.refuse(declaration, "it names a custom meta-schema, whose keywords may mean anything");
        }
    });
}

/// Refuses if a rewrite has changed a value that is also an instance, because a reference points into one.
fn refuse_changed_data(rewriter: &mut Rewriter<'_>) {
    let model = &rewriter.model;
    let is_data = |&id: &Id| {
        matches!(model.tree.name(id), "const" | "enum") && model.tree.parent(id).is_some_and(|it| model.is_schema(it))
    };
    let changed = rewriter.rewritten.iter().filter(|&&schema| model.is_target(schema));
    for data in changed.filter_map(|&schema| model.tree.ancestors(schema).find(is_data)).collect::<Vec<_>>() {
        let keyword = code(rewriter.model.tree.name(data));
        rewriter
            .error(data, format!("a reference uses part of {keyword} as a schema, so it cannot both change and stay"));
    }
}

pub(super) fn declare(rewriter: &mut Rewriter<'_>) {
    refuse_changed_data(rewriter);
    let (to, uri) = (rewriter.to, rewriter.to.uri());
    rewriter.each(|rewriter, schema| {
        let tree = &mut rewriter.model.tree;
        match tree.get(schema, "$schema") {
            Some(value) if tree.as_str(value).is_some_and(|old| old != uri) => {
                tree.set(value, Value::String(uri.to_owned()));
                rewriter.changed(value, format!("set `$schema` to draft {to}"));
            }
            None if tree.parent(schema).is_none() => {
                let value = tree.string(uri);
                tree.insert(schema, 0, Child::new("$schema", value));
                rewriter.changed(schema, format!("added `$schema` for draft {to}"));
            }
            _ => {}
        }
        if let Some(vocabulary) = rewriter.model.known(schema, "$vocabulary").filter(|_| !keywords::is_early(to)) {
            rewriter.notice(vocabulary, "`$vocabulary` still names the vocabularies that it did".to_owned());
        }
    });
}
