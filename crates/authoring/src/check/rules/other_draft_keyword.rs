//! A keyword that is spelt correctly, but for another draft.

use plumbline::Draft;

use crate::check::lint::Lint;
use crate::keywords::is_early;

pub(super) fn run(lint: &mut Lint<'_>) {
    for (schema, keyword, value) in lint.unknown_keywords() {
        let Some(draft) = Draft::of_dialect(schema.dialect()) else { continue };
        // Only a string is an id, and a schema may carry both spellings on purpose.
        let has_both_ids = || ["id", "$id"].iter().all(|id| schema.value().get(id).is_some());
        if matches!(keyword, "id" | "$id") && (value.as_str().is_none() || has_both_ids()) {
            continue;
        }
        if let Some(advice) = replacement(keyword, draft).filter(|_| draft.dialect().role_of(keyword).is_none()) {
            // A dialect that is cut down from an early draft may lack the replacement, and has no later draft to go to.
            let is_apt = lint.draft_of(schema).is_some() || !is_early(draft);
            let advice = if is_apt { advice } else { "remove it" };
            lint.warn(value, format!("`{keyword}` means nothing in {}; {advice}", lint.dialect_name(schema)));
        }
    }
    for schema in
        lint.schemas().into_iter().filter(|it| Draft::of_dialect(it.dialect()).is_some_and(|it| !is_early(it)))
    {
        if let Some(value) = schema.value().get("dependencies") {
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
