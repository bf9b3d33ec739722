//! The plain form of a bundle, which any tool can read: what is needed of other documents goes in
//! the root's definitions, and every reference is a JSON Pointer from the root.

use crate::model::Model;
use crate::tree::{Child, Id};
use crate::{keywords, uri};

/// Schemas can share one resource if they are of one draft, and none depends on which resource it is in.
pub(super) fn is_possible(model: &Model) -> bool {
    let draft = model.draft(model.files[0].root);
    let is_static = |schema| model.dynamic_anchor(schema).is_none() && model.dynamic_reference(schema).is_none();
    model.schemas().into_iter().all(|schema| model.draft(schema) == draft && is_static(schema))
}

/// Definitions are named after their files, but for those from the file whose root is `home`.
pub(super) fn embed(model: &mut Model, home: Option<Id>) {
    let root = model.files[0].root;
    let draft = model.draft(root);
    let is_outermost = |&schema: &Id| !model.tree.ancestors(schema).skip(1).any(|outer| model.is_schema(outer));
    let parts: Vec<_> = model
        .schemas()
        .into_iter()
        .filter(|&schema| schema != root && model.is_target(schema))
        .filter(is_outermost)
        .collect();
    for part in parts {
        let file = model.files.iter().rfind(|file| model.tree.ancestors(part).last() == Some(file.root));
        let stem = file.filter(|file| Some(file.root) != home).map(|file| uri::stem(&file.uri)).unwrap_or_default();
        let name =
            [&*stem, model.tree.name(part)].into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(".");
        model.tree.take(part);
        model.define(
            root,
            keywords::definitions(draft),
            Child::new(if name.is_empty() { "schema" } else { &name }, part),
        );
    }

    let mut references = Vec::new();
    for schema in model.schemas() {
        let is_foreign = model.scope(schema).resource != root;
        references.extend(model.tree.get(schema, "$ref").map(|reference| (reference, is_foreign)));
        for keyword in ["$schema", keywords::id(draft), "$anchor", "$vocabulary"] {
            if let Some(value) = model.known(schema, keyword).filter(|_| is_foreign) {
                model.tree.take(value);
            }
        }
    }
    for (reference, is_foreign) in references {
        let has_address = model.tree.as_str(reference).is_some_and(|text| !uri::split(text).0.is_empty());
        model.detach_from_base(reference, (is_foreign || has_address).then_some(root));
    }
    model.relink(draft);
}
