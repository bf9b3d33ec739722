//! The form of a bundle for mixed drafts and dynamic references: each document is embedded whole,
//! as a resource with an absolute id, and references name resources by those ids.

use std::collections::BTreeMap;

use plumbline::Options;

use super::{declare_draft, expose};
use crate::model::{Link, Model, Names, Note};
use crate::tree::{Child, Id, Value};
use crate::{Kind, keywords, uri};

pub(super) fn embed(model: &mut Model, notes: &mut Vec<Note>) {
    let (root, files) = (model.files[0].root, model.files.clone());
    let draft = model.draft(root);
    let ids = ids(model);
    for file in &files[1..] {
        let own = model.draft(file.root);
        if own != draft && keywords::is_early(draft) {
            let message =
                format!("this is draft {own}, which not every validator will read inside a bundle of draft {draft}");
            notes.push(Note::new(Kind::Notice, file.root, message));
        }
        model.spell_out_boolean(file.root);
        if !model.tree.is_object(file.root) {
            notes.push(Note::new(
                Kind::Notice,
                file.root,
                "this document is no schema, and cannot be embedded".to_owned(),
            ));
            continue;
        }
        expose(model, file.root);
        declare_draft(model, file.root);
        model.define(root, keywords::definitions(draft), Child::new(&uri::stem(&file.uri), file.root));
    }

    let mut is_root_named = false;
    for (reference, link) in model.links.clone() {
        let (address, fragment) = uri::split(model.tree.as_str(reference).unwrap_or_default());
        match link {
            Link::Inside { resource, .. } if !address.is_empty() => {
                is_root_named |= resource == root;
                let Some(id) = ids.get(&resource) else { continue };
                let text = if fragment.is_empty() { id.clone() } else { format!("{id}#{fragment}") };
                model.tree.set(reference, Value::String(text));
            }
            _ => model.detach_from_base(reference, None),
        }
    }
    for (resource, id) in ids.into_iter().filter(|&(resource, _)| resource != root || is_root_named) {
        identify(model, resource, &id);
    }
    model.relink_pointers();
}

/// Leaves nothing of an embedded container but its schemas, as definitions, where validators look for ids and anchors.
pub(super) fn strip_containers(model: &mut Model, options: &Options) {
    for file in model.files.clone().into_iter().skip(1) {
        if options.contents_of(file.document.root()).is_none() || !model.is_schema(file.root) {
            continue;
        }
        let (root, tree) = (file.root, &model.tree);
        let holder = |id| tree.ancestors(id).skip(1).find(|&outer| model.is_schema(outer));
        let held = tree.descendants(root).filter(|&id| model.is_schema(id) && holder(id) == Some(root));
        let held = Vec::from_iter(held.map(|schema| Child::new(tree.name(schema), schema)));
        // The last first, so that no others have to move up.
        held.iter().rev().for_each(|schema| _ = model.tree.take(schema.value));
        model.tree.take_if(root, |tree, value| tree.name(value) != "$ref");
        held.into_iter().for_each(|schema| model.define(root, keywords::definitions(model.draft(root)), schema));
    }
}

/// An id for each resource: its own, unless that is a place on this machine or is another's too.
fn ids(model: &Model) -> BTreeMap<Id, String> {
    let mut names = Names::default();
    let id = |resource: Id| {
        let base = &model.scope(resource).base;
        let wish = if uri::is_local(base) {
            format!("urn:bundled:{}", uri::encode(&uri::stem(base)))
        } else {
            uri::without_credentials(base).into()
        };
        (resource, names.unique(&wish))
    };
    model.schemas().into_iter().filter(|&schema| model.is_resource(schema)).map(id).collect()
}

fn identify(model: &mut Model, resource: Id, id: &str) {
    let (keyword, tree) = (keywords::id(model.draft(resource)), &mut model.tree);
    match tree.get(resource, keyword) {
        Some(old) => {
            let anchor = tree.as_str(old).map(|old| uri::split(old).1).filter(|anchor| !anchor.is_empty());
            let text = anchor.map_or_else(|| id.to_owned(), |anchor| format!("{id}#{anchor}"));
            tree.set(old, Value::String(text));
        }
        None if tree.is_object(resource) => {
            let value = tree.string(id);
            tree.insert(resource, usize::from(tree.has(resource, "$schema")), Child::new(keyword, value));
        }
        None => {}
    }
}
