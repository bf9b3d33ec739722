//! `dependencies`, which 2019-09 splits into `dependentRequired` and `dependentSchemas`.

use foldhash::HashSet;

use super::Rewriter;
use crate::diagnostic::code;
use crate::keywords::is_early;
use crate::tree::{Child, Id, Value};

pub(super) fn rewrite(rewriter: &mut Rewriter<'_>) {
    if is_early(rewriter.to) {
        for keyword in ["dependentRequired", "dependentSchemas"] {
            rewriter.each_lost(keyword, |rewriter, schema, map| rename_or_merge(rewriter, schema, map, "dependencies"));
        }
    } else {
        rewriter.each(split);
    }
}

fn split(rewriter: &mut Rewriter<'_>, schema: Id) {
    let tree = &mut rewriter.model.tree;
    let Some(map) = tree.get(schema, "dependencies").filter(|&map| tree.is_object(map)) else { return };
    let lists = tree.values(map).filter(|&value| tree.is_array(value)).count();
    if lists == 0 || lists == tree.children(map).len() {
        return rename_or_merge(
            rewriter,
            schema,
            map,
            if lists == 0 { "dependentSchemas" } else { "dependentRequired" },
        );
    }
    // The first entry stays where it is, and those of the other kind move after it.
    let starts_with_list = tree.is_array(tree.children(map)[0].value);
    let moved = tree.take_if(map, |tree, value| tree.is_array(value) != starts_with_list);
    let second = tree.add(Value::Object(moved));
    tree.insert_after(map, Child::new("", second));
    rewriter.changed(map, "split `dependencies` into `dependentRequired` and `dependentSchemas`".to_owned());
    let (required, schemas) = if starts_with_list { (map, second) } else { (second, map) };
    merge(rewriter, schema, required, "dependentRequired");
    merge(rewriter, schema, schemas, "dependentSchemas");
}

fn rename_or_merge(rewriter: &mut Rewriter<'_>, schema: Id, map: Id, keyword: &str) {
    let (old, tree) = (code(rewriter.model.tree.name(map)), &rewriter.model.tree);
    let message = if tree.has(schema, keyword) {
        format!("merged {old} into `{keyword}`")
    } else {
        format!("renamed {old} to `{keyword}`")
    };
    rewriter.changed(map, message);
    merge(rewriter, schema, map, keyword);
}

/// Moves the entries of `map` under `keyword`. Those whose names are taken there go under `allOf`.
fn merge(rewriter: &mut Rewriter<'_>, schema: Id, map: Id, keyword: &str) {
    let tree = &mut rewriter.model.tree;
    let Some(present) = tree.get(schema, keyword).filter(|&it| tree.is_object(it) && tree.is_object(map)) else {
        return tree.rename(map, keyword);
    };
    let taken: HashSet<_> = tree.members(present).map(|(name, _)| name.to_owned()).collect();
    for entry in tree.take_if(map, |tree, value| !taken.contains(tree.name(value))) {
        tree.push(present, entry);
    }
    if tree.children(map).is_empty() {
        tree.take(map);
    } else {
        rewriter.convert(schema, map, keyword, |_| map);
    }
}
