//! Types and patterns.

use plumbline_core::json::{Node, Number};
use plumbline_core::{Bound, Integers, JsonType, KeywordContext};
use plumbline_keywords::{keyword, read};

use super::{INT_OR_STRING, is_set, objects};
use crate::go_pattern;

keyword! {
    /// `type`, which `nullable` widens and `x-kubernetes-int-or-string` overrides.
    pub(crate) Type = |context| {
        let name = read::string(context)?;
        if name.is_empty() || is_set(context.schema(), INT_OR_STRING) {
            return Ok(());
        }
        let Some(json_type) = JsonType::from_name(name) else {
            return Err(context.error(format!("{} is not the name of a type", context.value())));
        };
        check_type(context, &[json_type]);
        if json_type == JsonType::Object && context.sibling("properties").is_none() {
            objects::check_fields(context)?;
        }
    }
}

keyword! {
    /// `nullable`, which the keywords beside it read.
    pub(crate) Nullable, takes(Flag) = |_| {}
}

keyword! {
    pub(crate) IntOrString, takes(Flag) = |context| {
        if read::boolean(context)? {
            check_type(context, &[JsonType::Integer, JsonType::String]);
        }
    }
}

keyword! {
    pub(crate) Pattern, about(String) = |context| {
        let pattern = read::string(context)?;
        let translation = go_pattern::to_ecma(pattern)
            .map_err(|fault| context.error(format!("{} is not a pattern of Go's: {fault}", context.value())))?;
        context.check_translated_pattern(&translation, pattern)?;
    }
}

fn check_type(context: &mut KeywordContext<'_>, types: &[JsonType]) {
    let null = is_set(context.schema(), "nullable").then_some(JsonType::Null);
    // kubectl sends `1.0` as `1`.
    context.check_type(types.iter().copied().chain(null).collect(), Integers::ByValue);
    if types.contains(&JsonType::Integer) {
        check_range(context);
    }
}

/// An integer is one of Go's. A bound that the schema states takes the place of Go's, so that a value gets one error.
fn check_range(context: &mut KeywordContext<'_>) {
    let is_32_bits = context.sibling("format").and_then(Node::as_str) == Some("int32");
    let (least, most) = if is_32_bits { (i32::MIN.into(), i32::MAX.into()) } else { (i64::MIN, i64::MAX) };
    let is_in_range =
        |stated: Node<'_>| stated.as_number().and_then(Number::as_i64).is_some_and(|it| (least..=most).contains(&it));
    for (keyword, bound, limit) in [("minimum", Bound::Minimum, least), ("maximum", Bound::Maximum, most)] {
        if !context.sibling(keyword).is_some_and(is_in_range) {
            context.check_bound(bound, (&serde_json::Number::from(limit)).into());
        }
    }
}
