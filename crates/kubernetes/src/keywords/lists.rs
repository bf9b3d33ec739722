//! Lists that are sets, and lists that are maps by some fields of their items.

use std::collections::HashMap;

use plumbline_core::{AssertionContext, JsonRef, Segment};
use plumbline_keywords::{keyword, read};
use serde_json::Value;

use super::{LIST_MAP_KEYS, LIST_TYPE};

keyword! {
    pub(crate) ListType, about(Array), takes(Text) = |context| {
        match read::string(context)? {
            "atomic" => {}
            "set" => context.assert(|context: &mut AssertionContext<'_>| {
                refuse_repeats(context, "value", |item| Some(item.to_value()));
            }),
            "map" => {
                let keys = context.sibling(LIST_MAP_KEYS).map(|keys| read::names(context, keys)).transpose()?;
                let keys = keys.filter(|keys| !keys.is_empty());
                let keys = keys.ok_or_else(|| context.error(format!("a map list needs `{LIST_MAP_KEYS}`")))?;
                let (shown, keys) = (format!("`{}`", keys.join("` and `")), Vec::from_iter(keys.into_iter().map(Box::from)));
                context.assert(move |context: &mut AssertionContext<'_>| {
                    refuse_repeats(context, &shown, |item| values_at(&keys, item));
                });
            }
            _ => return Err(context.error("expected `atomic`, `set` or `map`")),
        }
    }
}

keyword! {
    /// `x-kubernetes-list-map-keys`, which the list's type reads.
    pub(crate) ListMapKeys, about(Array), needs(LIST_TYPE) = |_| {}
}

/// An item with none of the keys has an error of its own, as keys are required or have defaults.
fn values_at(keys: &[Box<str>], item: JsonRef<'_>) -> Option<Value> {
    let values = keys.iter().map(|key| item.get(key));
    values.clone().any(|value| value.is_some()).then(|| values.map(|value| value.map(JsonRef::to_value)).collect())
}

fn refuse_repeats(context: &mut AssertionContext<'_>, what: &str, identity: impl Fn(JsonRef<'_>) -> Option<Value>) {
    let mut first_with = HashMap::new();
    for (index, item) in context.instance().items().enumerate() {
        let first = identity(item).map_or(index, |identity| *first_with.entry(identity).or_insert(index));
        if first != index {
            context.fail_at(&[Segment::Item(index)], format!("duplicate item: it has the same {what} as item {first}"));
        }
    }
}
