//! Facts about keywords that the dialects' tables do not hold.

use plumbline::{Draft, JsonType};

use crate::tree::{Id, Tree, Value};

pub(crate) const REFERENCES: [&str; 3] = ["$ref", "$dynamicRef", "$recursiveRef"];
pub(crate) const DEFINITIONS: [&str; 2] = ["$defs", "definitions"];

/// Keywords whose values are instances, however much they look like schemas.
pub(crate) const DATA: [&str; 4] = ["const", "enum", "default", "examples"];

/// Keywords that test nothing, but whose values the meta-schemas constrain.
pub(crate) const DESCRIBING: [&str; 7] =
    ["title", "description", "$comment", "deprecated", "readOnly", "writeOnly", "examples"];

/// Keywords whose subschemas apply to the same value, and pass on what they evaluated.
pub(crate) const IN_PLACE: [&str; 8] =
    ["allOf", "anyOf", "oneOf", "if", "then", "else", "dependentSchemas", "dependencies"];

/// Whether `$ref` hides its siblings, ids hold anchors, and the other ways of the drafts before 2019-09.
pub(crate) fn is_early(draft: Draft) -> bool {
    draft < Draft::Draft2019
}

pub(crate) fn id(draft: Draft) -> &'static str {
    if draft == Draft::Draft4 { "id" } else { "$id" }
}

pub(crate) fn definitions(draft: Draft) -> &'static str {
    if is_early(draft) { "definitions" } else { "$defs" }
}

/// The keywords for an array's first items, and for the rest.
pub(crate) fn tuple(draft: Draft) -> (&'static str, &'static str) {
    if draft < Draft::Draft2020 { ("items", "additionalItems") } else { ("prefixItems", "items") }
}

/// Whether a keyword only describes, and has a value that every meta-schema allows it.
pub(crate) fn only_describes(tree: &Tree, keyword: &str, value: Id) -> bool {
    matches!(
        (keyword, tree.value(value)),
        ("default", _)
            | ("title" | "description" | "$comment" | "$schema", Value::String(_))
            | ("deprecated" | "readOnly" | "writeOnly", Value::Boolean(_))
            | ("examples", Value::Array(_))
    )
}

/// The only type of value that a keyword says anything about.
pub(crate) fn subject(keyword: &str) -> Option<JsonType> {
    Some(match keyword {
        "minimum" | "maximum" | "exclusiveMinimum" | "exclusiveMaximum" | "multipleOf" => JsonType::Number,
        "minLength" | "maxLength" | "pattern" | "contentEncoding" | "contentMediaType" => JsonType::String,
        "items" | "prefixItems" | "additionalItems" | "unevaluatedItems" | "minItems" | "maxItems" | "uniqueItems"
        | "contains" | "minContains" | "maxContains" => JsonType::Array,
        "properties"
        | "patternProperties"
        | "additionalProperties"
        | "unevaluatedProperties"
        | "propertyNames"
        | "required"
        | "minProperties"
        | "maxProperties"
        | "dependencies"
        | "dependentRequired"
        | "dependentSchemas" => JsonType::Object,
        _ => return None,
    })
}

/// Whether an ECMA-262 pattern matches a text. `None` if the pattern is bad.
pub(crate) fn matcher(pattern: &str) -> Option<impl Fn(&str) -> bool + use<>> {
    let validator = plumbline::options().check_schemas(false).compile(&serde_json::json!({"pattern": pattern})).ok()?;
    Some(move |text: &str| validator.is_valid(&text.into()))
}
