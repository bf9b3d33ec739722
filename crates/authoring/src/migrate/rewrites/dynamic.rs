//! `$recursiveRef` of 2019-09 and `$dynamicRef` of 2020-12: the one into the other, or into `$ref`.
//!
//! A recursive anchor is treated throughout as the dynamic anchor with the empty name.

use plumbline::Draft;

use super::Rewriter;

use crate::diagnostic::code;
use crate::model::{Anchors, Names};
use crate::tree::{Id, Value};
use crate::uri;

pub(super) fn rewrite(rewriter: &mut Rewriter<'_>) {
    let anchors = Anchors::of(&rewriter.model);
    let pending: Vec<_> =
        rewriter.pending().into_iter().filter(|&it| rewriter.model.draft(it) != rewriter.to).collect();
    refuse_if_shared_with_outside(rewriter, &pending);

    // The name that stays dynamic, and its new spelling.
    let carried = match rewriter.to {
        Draft::Draft2020 => Some((String::new(), unused_name(rewriter))),
        Draft::Draft2019 => anchors.name_that_is_only_recursive(&rewriter.model).map(|name| (name, String::new())),
        _ => None,
    };
    let respelt = |name: Option<&str>| carried.as_ref().filter(|(old, _)| Some(&**old) == name).map(|(_, new)| &**new);

    // Every reference is worked out before any anchor changes.
    let model = &rewriter.model;
    let references = pending.iter().filter_map(|&schema| Some((schema, model.dynamic_reference(schema)?)));
    let references: Vec<_> = references.map(|(schema, it)| (schema, it, respelt(model.sought_anchor(it)))).collect();
    let settled = anchors.settle(model, references.iter().filter(|it| it.2.is_none()).map(|it| it.1));
    for (schema, reference, name) in references {
        match (name, settled.get(&reference)) {
            (Some(name), _) => carry_reference(rewriter, reference, name),
            (None, None) => make_static(rewriter, schema, reference, None),
            (None, Some(&Some(target))) => make_static(rewriter, schema, reference, Some(target)),
            (None, Some(None)) => rewriter.refuse(reference, "its target depends on the way that leads to it"),
        }
    }
    for schema in pending {
        let name = respelt(rewriter.model.dynamic_anchor(schema));
        rewrite_anchor(rewriter, schema, name);
    }
}

/// An anchor here may override one in a document that stays as it is, and would then stop doing so.
fn refuse_if_shared_with_outside(rewriter: &mut Rewriter<'_>, pending: &[Id]) {
    for keyword in ["$dynamicAnchor", "$recursiveAnchor"] {
        let model = &rewriter.model;
        let anchor = pending.iter().find_map(|&it| model.dynamic_anchor(it).and(model.known(it, keyword)));
        let mut outside = model.outside.iter().filter(|_| anchor.is_some());
        if let Some((anchor, (uri, _))) = anchor.zip(outside.find(|(_, it)| it.root().to_string().contains(keyword))) {
            let reason = format!("it may extend {}, which is not among the files given", code(uri));
            rewriter.refuse(anchor, &reason);
        }
    }
}

/// The name for recursive anchors. It is the same for files migrated apart, unless they use it already.
fn unused_name(rewriter: &Rewriter<'_>) -> String {
    let (model, schemas) = (&rewriter.model, rewriter.model.schemas());
    let anchors = |schema| ["$anchor", "$dynamicAnchor"].map(|keyword| model.tree.get_str(schema, keyword));
    schemas.into_iter().flat_map(anchors).flatten().collect::<Names>().unique("recursive")
}

fn carry_reference(rewriter: &mut Rewriter<'_>, reference: Id, name: &str) {
    let old = rewriter.model.tree.as_str(reference).unwrap_or_default();
    let address = if name.is_empty() { "" } else { uri::split(old).0 };
    let text = format!("{address}#{name}");
    rewriter.model.tree.set(reference, Value::String(text));
    rewriter.rename(reference, if name.is_empty() { "$recursiveRef" } else { "$dynamicRef" });
}

/// Makes a `$ref` of a reference. It leads to `target`, or else where it has always led at first.
fn make_static(rewriter: &mut Rewriter<'_>, schema: Id, reference: Id, target: Option<Id>) {
    let (first, model) = (rewriter.model.target(reference), &mut rewriter.model);
    let names_anchor = model.tree.as_str(reference).is_some_and(|text| uri::anchor(uri::split(text).1).is_some());
    if first.is_none() && names_anchor {
        return rewriter.refuse(reference, "it leads outside the files given");
    }
    if target.is_some_and(|target| Some(target) != first && model.aim(schema, reference, target).is_none()) {
        return rewriter.refuse(reference, "its target has no id that a `$ref` could name");
    }
    let keyword = code(rewriter.model.tree.name(reference));
    rewriter.changed(reference, format!("replaced {keyword} with `$ref`, since it has only one target here"));
    if target.is_some() {
        // The target is the only one from the roots, but may not be from a subschema taken alone.
        rewriter.keeps_subschemas = false;
        rewriter
            .notice(reference, "a schema in a file that was not given can no longer override this target".to_owned());
    }
    rewriter.convert(schema, reference, "$ref", |_| reference);
}

/// `name` is the anchor's new name, if it stays dynamic.
fn rewrite_anchor(rewriter: &mut Rewriter<'_>, schema: Id, name: Option<&str>) {
    let model = &mut rewriter.model;
    let Some(anchor) = model.known(schema, "$recursiveAnchor").or(model.known(schema, "$dynamicAnchor")) else {
        return;
    };
    let is_named = model.tree.as_str(anchor).is_some();
    match name {
        Some(name) => {
            model.tree.set(anchor, if is_named { Value::Boolean(true) } else { Value::String(name.to_owned()) });
            rewriter.rename(anchor, if is_named { "$recursiveAnchor" } else { "$dynamicAnchor" });
        }
        None if is_named && !model.tree.has(schema, "$anchor") => rewriter.rename(anchor, "$anchor"),
        None => rewriter.remove(schema, anchor, "no reference needs it"),
    }
}
