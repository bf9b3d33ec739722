//! `if`, `then` and `else`, for drafts that lack them.

use super::Rewriter;
use crate::model::Model;
use crate::tree::{Child, Id, Value};

pub(super) fn rewrite(rewriter: &mut Rewriter<'_>) {
    rewriter.each_lost("if", |rewriter, schema, condition| {
        let [then, otherwise] = ["then", "else"].map(|keyword| rewriter.model.tree.get(schema, keyword));
        if then.is_none() && otherwise.is_none() {
            return rewriter.remove(schema, condition, "it has no `then` or `else`");
        }
        if !rewriter.model.is_schema(condition) {
            return;
        }
        rewriter.changed(condition, "replaced `if` with `anyOf`".to_owned());
        let model = &mut rewriter.model;
        // The condition is needed twice only if there are two branches.
        let again = then.and(otherwise).and_then(|_| model.share(schema, condition));
        let [then, otherwise] = [then, otherwise].map(|branch| branch.map(|branch| item(model, branch)));
        let position = model.tree.position(condition).unwrap_or_default();
        let condition = item(model, condition);
        let alternatives = match (then, otherwise, again) {
            (Some(then), Some(otherwise), Some(again)) => {
                let unmet = Child::new("", model.schema(schema, [("not", again)]));
                vec![both(model, schema, condition, then), both(model, schema, unmet, otherwise)]
            }
            (Some(then), ..) => {
                let value = model.schema(schema, [("not", condition.value)]);
                vec![Child { value, ..condition }, then]
            }
            (None, otherwise, _) => [condition].into_iter().chain(otherwise).collect(),
        };
        let list = model.tree.add(Value::Array(alternatives));
        model.conjoin(schema, position, vec![Child::new("anyOf", list)]);
    });
    for keyword in ["then", "else"] {
        rewriter.each_lost(keyword, |rewriter, schema, branch| rewriter.remove(schema, branch, "it has no `if`"));
    }
}

/// Takes a keyword's value out, to be an item of a list. Its comments go with it.
fn item(model: &mut Model, value: Id) -> Child {
    Child { name: String::new(), ..model.tree.take(value) }
}

fn both(model: &mut Model, host: Id, first: Child, second: Child) -> Child {
    let list = model.tree.add(Value::Array(vec![first, second]));
    Child::new("", model.schema(host, [("allOf", list)]))
}
