//! Harmless values that older meta-schemas do not allow.

use foldhash::HashSet;
use plumbline::Draft;

use super::Rewriter;
use crate::diagnostic::code;
use crate::keywords::is_early;
use crate::tree::{Id, Value};

const COUNTS: [&str; 6] = ["minLength", "maxLength", "minItems", "maxItems", "minProperties", "maxProperties"];

pub(super) fn satisfy(rewriter: &mut Rewriter<'_>) {
    rewriter.each(|rewriter, schema| {
        if is_early(rewriter.to) && rewriter.to < rewriter.model.draft(schema) {
            tidy_enum(rewriter, schema);
            if rewriter.to == Draft::Draft4 {
                remove_empty_lists(rewriter, schema);
                respell_counts(rewriter, schema);
            }
        }
    });
}

fn tidy_enum(rewriter: &mut Rewriter<'_>, schema: Id) {
    let tree = &mut rewriter.model.tree;
    let Some(values) = tree.get(schema, "enum").filter(|&values| tree.is_array(values)) else { return };
    let mut seen = HashSet::default();
    if tree.children(values).is_empty() {
        rewriter.changed(values, "replaced an empty `enum` with `not`".to_owned());
        rewriter.convert(schema, values, "not", |model| model.schema(schema, []));
    } else if !tree.take_if(values, |tree, value| !seen.insert(tree.fingerprint(value))).is_empty() {
        rewriter.changed(values, "removed repeated values from `enum`".to_owned());
    }
}

fn remove_empty_lists(rewriter: &mut Rewriter<'_>, schema: Id) {
    let tree = &rewriter.model.tree;
    let lists = tree.get_children(schema, "dependencies").iter().map(|it| it.value).chain(tree.get(schema, "required"));
    let empty: Vec<_> = lists.filter(|&list| tree.is_array(list) && tree.children(list).is_empty()).collect();
    for list in empty {
        rewriter.remove(schema, list, "draft 4 does not allow an empty list of names");
    }
}

fn respell_counts(rewriter: &mut Rewriter<'_>, schema: Id) {
    for keyword in COUNTS {
        let tree = &mut rewriter.model.tree;
        let Some(count) = tree.get(schema, keyword) else { continue };
        if let Some(integer) = tree.respelt_as_integer(count).and_then(|text| text.parse().ok()) {
            tree.set(count, Value::Number(integer));
            rewriter.changed(count, format!("wrote {} as an integer", code(keyword)));
        }
    }
}
