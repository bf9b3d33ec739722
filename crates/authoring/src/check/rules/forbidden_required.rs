//! A property that must be there and may not be, so that no object is valid.

use foldhash::HashMap;

use crate::check::lint::Lint;
use crate::diagnostic::code;
use crate::keywords;
use crate::tree::Id;

pub(super) fn run(lint: &mut Lint<'_>) {
    let (model, tree) = (lint.model, lint.tree);
    let accepts_none = |schema: Id| {
        tree.as_bool(schema) == Some(false)
            || tree.get(schema, "not").is_some_and(|it| model.is_schema(it) && model.accepts_all(it))
    };
    for schema in lint.schemas() {
        let Some(required) = model.known(schema, "required") else { continue };
        let properties: HashMap<_, _> =
            tree.get_children(schema, "properties").iter().map(|it| (&*it.name, it.value)).collect();
        // `unevaluatedProperties` is as good as `additionalProperties` where no other subschema applies.
        let stands_alone = !keywords::IN_PLACE.iter().chain(&keywords::REFERENCES).any(|it| tree.has(schema, it));
        let rest = model
            .known(schema, "additionalProperties")
            .or(model.known(schema, "unevaluatedProperties").filter(|_| stands_alone));
        let closing = rest.filter(|&rest| accepts_none(rest));
        let patterns = tree.get_children(schema, "patternProperties");
        let patterns = patterns.iter().filter(|it| closing.is_some() || accepts_none(it.value));
        let Some(patterns) =
            patterns.map(|it| Some((keywords::matcher(&it.name)?, it.value))).collect::<Option<Vec<_>>>()
        else {
            continue;
        };

        for (at, name) in tree.values(required).filter_map(|item| Some((item, tree.as_str(item)?))) {
            let matching = patterns.iter().filter(|(matches, _)| matches(name)).map(|&(_, schema)| schema);
            let applying: Vec<_> = properties.get(name).copied().into_iter().chain(matching).collect();
            let culprit = match applying.iter().find(|&&schema| accepts_none(schema)) {
                Some(&forbidding) => tree.parent(forbidding),
                None => closing.filter(|_| applying.is_empty()),
            };
            if let Some(culprit) = culprit {
                lint.warn(at, format!("{} is required, but `{}` forbids it", code(name), tree.name(culprit)));
            }
        }
    }
}
