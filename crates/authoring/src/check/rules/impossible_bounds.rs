//! Bounds that leave no room between them.

use plumbline::json::Number;

use crate::check::lint::Lint;
use crate::tree::Id;

const COUNTS: [(&str, &str, &str); 5] = [
    ("minLength", "maxLength", "string"),
    ("minItems", "maxItems", "array"),
    ("minContains", "maxContains", "array"),
    ("minContains", "maxItems", "array"),
    ("minProperties", "maxProperties", "object"),
];

struct Bound<'a> {
    keyword: &'static str,
    at: Id,
    number: Number<'a>,
    is_exclusive: bool,
}

pub(super) fn run(lint: &mut Lint<'_>) {
    for schema in lint.schemas() {
        for (least, most, subject) in COUNTS {
            compare(lint, bound(lint, schema, least), bound(lint, schema, most), subject);
        }
        let is_integer = lint.tree.get_str(schema, "type") == Some("integer");
        for least in ["minimum", "exclusiveMinimum"] {
            for most in ["maximum", "exclusiveMaximum"] {
                let subject = if is_integer { "integer" } else { "number" };
                compare(lint, bound(lint, schema, least), bound(lint, schema, most), subject);
            }
        }
    }
}

fn bound<'a>(lint: &Lint<'a>, schema: Id, keyword: &'static str) -> Option<Bound<'a>> {
    // Draft 4 makes a bound exclusive with a flag.
    let is_set = |flag| lint.tree.get(schema, flag).and_then(|flag| lint.tree.as_bool(flag)) == Some(true);
    let is_exclusive = match keyword {
        "minimum" => is_set("exclusiveMinimum"),
        "maximum" => is_set("exclusiveMaximum"),
        _ => keyword.starts_with("exclusive"),
    };
    let (at, number) = (lint.model.known(schema, keyword)?, lint.tree.get_number(schema, keyword)?.as_number());
    Some(Bound { keyword, at, number, is_exclusive })
}

fn compare(lint: &mut Lint<'_>, least: Option<Bound<'_>>, most: Option<Bound<'_>>, subject: &str) {
    let Some((least, most)) = least.zip(most) else { return };
    let is_empty =
        least.number > most.number || least.number == most.number && (least.is_exclusive || most.is_exclusive);
    if is_empty || subject == "integer" && has_no_integer(&least, &most) {
        let (low, high) =
            (format!("`{}` {}", least.keyword, least.number), format!("`{}` {}", most.keyword, most.number));
        lint.warn(least.at, format!("no {subject} can meet both {low} and {high}"));
    }
}

fn has_no_integer(least: &Bound<'_>, most: &Bound<'_>) -> bool {
    let (low, high) = (least.number.to_f64(), most.number.to_f64());
    let first = if least.is_exclusive { low.floor() + 1.0 } else { low.ceil() };
    let last = if most.is_exclusive { high.ceil() - 1.0 } else { high.floor() };
    // Only where a float is exact enough to tell.
    let is_exact =
        |bound: &Bound<'_>, near: f64| near.abs() < 1e15 && bound.number.is_integer() == (near.fract() == 0.0);
    first > last && is_exact(least, low) && is_exact(most, high)
}
