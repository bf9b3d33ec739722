//! `id`, `$id` and `$anchor`.

use foldhash::HashMap;
use plumbline::Draft;

use super::Rewriter;
use crate::diagnostic::code;
use crate::keywords::{self, is_early};
use crate::model::Names;
use crate::tree::{Child, Id, Value};
use crate::uri;

pub(super) fn rewrite(rewriter: &mut Rewriter<'_>) {
    let (to, mut anchors) = (rewriter.to, Vec::new());
    rewriter.each(|rewriter, schema| {
        let (from, tree) = (rewriter.model.draft(schema), &rewriter.model.tree);
        let id = tree.get(schema, keywords::id(from)).or_else(|| tree.get(schema, "$id"));
        let id = id.filter(|&id| {
            tree.as_str(id).is_some() && (tree.name(id) == keywords::id(from) || rewriter.model.is_resource(schema))
        });
        match (is_early(from), is_early(to), id) {
            (true, false, Some(id)) => split(rewriter, schema, id),
            (false, true, _) => merge(rewriter, schema, id),
            _ => {}
        }
        let tree = &rewriter.model.tree;
        if let Some(id) =
            id.filter(|&id| tree.parent(id).is_some() && !["$anchor", keywords::id(to)].contains(&tree.name(id)))
        {
            rewriter.rename(id, keywords::id(to));
        }
        anchors.extend(rewriter.model.tree.get(schema, "$anchor").filter(|_| !is_early(to)).map(|it| (schema, it)));
    });
    legalise(rewriter, anchors);
}

/// Moves an id's fragment to `$anchor`.
fn split(rewriter: &mut Rewriter<'_>, schema: Id, id: Id) {
    let tree = &mut rewriter.model.tree;
    let text = tree.as_str(id).unwrap_or_default().to_owned();
    let (address, fragment) = uri::split(&text);
    match (address, uri::anchor(fragment)) {
        ("", None) => rewriter.remove(schema, id, "it names nothing that a JSON Pointer does not"),
        ("", Some(anchor)) => {
            tree.set(id, Value::String(anchor.into_owned()));
            rewriter.rename(id, "$anchor");
        }
        (_, _) if fragment.is_empty() => {}
        (_, anchor) => {
            tree.set(id, Value::String(address.to_owned()));
            if let Some(anchor) = &anchor {
                let value = tree.string(anchor);
                tree.insert_after(id, Child::new("$anchor", value));
            }
            let (verb, end) = if anchor.is_some() { ("moved", " to `$anchor`") } else { ("removed", "") };
            rewriter.changed(id, format!("{verb} the id's fragment{end}"));
        }
    }
}

/// Makes an id of `$anchor`.
fn merge(rewriter: &mut Rewriter<'_>, schema: Id, id: Option<Id>) {
    let tree = &mut rewriter.model.tree;
    let Some(anchor) = tree.get(schema, "$anchor") else { return };
    match tree.as_str(anchor).filter(|_| id.is_none()).map(|name| format!("#{name}")) {
        Some(fragment) => {
            tree.set(anchor, Value::String(fragment));
            rewriter.rename(anchor, keywords::id(rewriter.to));
        }
        // Validators differ on an id with both an address and a fragment.
        None => rewriter.remove(schema, anchor, "references can use the schema's id"),
    }
}

/// Renames the anchors that the new draft does not allow, and all but the first of those that share a name.
fn legalise(rewriter: &mut Rewriter<'_>, mut anchors: Vec<(Id, Id)>) {
    let to = rewriter.to;
    let name_of = |rewriter: &Rewriter<'_>, anchor| rewriter.model.tree.as_str(anchor).unwrap_or_default().to_owned();
    // Those that are legal as they are have first claim on their names.
    anchors.sort_by_cached_key(|&(_, anchor)| legal(&name_of(rewriter, anchor), to) != name_of(rewriter, anchor));
    let mut names = HashMap::<_, Names>::default();
    for (schema, anchor) in anchors {
        let old = name_of(rewriter, anchor);
        let new = names.entry(rewriter.model.scope(schema).resource).or_default().unique(&legal(&old, to));
        if new != old {
            let at = if rewriter.model.tree.origin(anchor).is_some() { anchor } else { schema };
            rewriter.changed(at, format!("renamed the anchor {} to `{new}`, which draft {to} allows here", code(&old)));
            rewriter.model.tree.set(anchor, Value::String(new));
        }
    }
}

fn legal(name: &str, draft: Draft) -> String {
    let (extra, extra_first) = if draft == Draft::Draft2019 { ("-_.:", "") } else { ("-_.", "_") };
    let kept =
        |character: char| if character.is_ascii_alphanumeric() || extra.contains(character) { character } else { '-' };
    let starts_well = name.starts_with(|first: char| first.is_ascii_alphabetic() || extra_first.contains(first));
    if starts_well { "" } else { "anchor-" }.chars().chain(name.chars().map(kept)).collect()
}
