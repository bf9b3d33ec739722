//! A keyword that is spelt correctly, but for another draft.

use plumbline::Draft;

use crate::check::lint::Lint;
use crate::keywords::is_early;

pub(super) fn run(lint: &mut Lint<'_>) {
    for (schema, keyword, value) in lint.unknown_keywords() {
        let draft = lint.model.draft(schema);
        // Only a string is an id, and a schema may carry both spellings on purpose.
        let is_other_id = matches!(keyword, "id" | "$id");
        if is_other_id
            && (lint.tree.as_str(value).is_none() || lint.tree.has(schema, "id") && lint.tree.has(schema, "$id"))
        {
            continue;
        }
        if let Some(advice) = replacement(keyword, draft).filter(|_| draft.dialect().role_of(keyword).is_none()) {
            lint.warn(value, format!("`{keyword}` means nothing in draft {draft}; {advice}"));
        }
    }
    for schema in lint.schemas().filter(|&schema| !is_early(lint.model.draft(schema))) {
        if let Some(value) = lint.tree.get(schema, "dependencies") {
            let advice = "use `dependentRequired` or `dependentSchemas`";
            lint.warn(
                value,
                format!("`dependencies` ended with draft 7, and other validators may ignore it; {advice}"),
            );
        }
    }
}

/// What to write in `draft`, which lacks the keyword. Those that only describe, or only hold
/// definitions, do no harm in any draft.
fn replacement(keyword: &str, draft: Draft) -> Option<&'static str> {
    Some(match keyword {
        "id" => "use `$id`",
        "$id" => "use `id`",
        "$anchor" if draft == Draft::Draft4 => "use an `id` that starts with `#`",
        "$anchor" => "use an `$id` that starts with `#`",
        "const" => "use an `enum` of one value",
        "contains" => "use `not` around `items` and `not`, or draft 6",
        "propertyNames" => "use `patternProperties` with `additionalProperties`, or draft 6",
        "if" | "then" | "else" => "use `anyOf` with `not`, or draft 7",
        "dependentRequired" | "dependentSchemas" => "use `dependencies`",
        "minContains" | "maxContains" => "it came with draft 2019-09",
        "unevaluatedProperties" => "use `additionalProperties`, or draft 2019-09",
        "unevaluatedItems" => "use `additionalItems`, or draft 2019-09",
        "prefixItems" => "use an array as `items`",
        "additionalItems" => "use `items` after `prefixItems`",
        "$recursiveRef" | "$dynamicRef" if is_early(draft) => "use `$ref`",
        "$recursiveAnchor" | "$dynamicAnchor" if is_early(draft) => "dynamic references came with draft 2019-09",
        "$recursiveRef" => "use `$dynamicRef`",
        "$recursiveAnchor" => "use `$dynamicAnchor`",
        "$dynamicRef" => "use `$recursiveRef`",
        "$dynamicAnchor" => "use `$recursiveAnchor`",
        _ => return None,
    })
}
