//! The functions on strings that are common, or whose result can be much larger than their arguments.
//! The others are [delegated](super::delegated).

use super::{Called, Library};
use crate::cel::meter::{Meter, Outcome};
use crate::cel::value::Value;

#[rustfmt::skip]
pub(super) const LIBRARY: Library = Library {
    signatures: &[
        "_.contains(_)", "_.startsWith(_)", "_.endsWith(_)", "_.join()", "_.join(_)", "_.replace(_, _)",
        "_.replace(_, _, _)", "_.split(_)", "_.split(_, _)",
    ],
    call,
};

fn call<'a>(name: &str, args: &[Value<'a>], meter: &mut Meter<'_>) -> Called<'a> {
    use Value::{Bool, Int, List, String};
    Ok(Some(match (name, args) {
        ("contains", [String(text), String(part)]) => Bool(text.contains(&**part)),
        ("startsWith", [String(text), String(part)]) => Bool(text.starts_with(&**part)),
        ("endsWith", [String(text), String(part)]) => Bool(text.ends_with(&**part)),
        ("join", [List(list)]) => return join(&list.items, "", meter),
        ("join", [List(list), String(separator)]) => return join(&list.items, separator, meter),
        ("replace", [String(text), String(old), String(new)]) => replace(text, old, new, usize::MAX, meter)?,
        ("replace", [String(text), String(old), String(new), Int(most)]) => {
            replace(text, old, new, limit(*most), meter)?
        }
        ("split", [String(text), String(separator)]) => split(text, separator, usize::MAX, meter)?,
        ("split", [String(text), String(separator), Int(most)]) => split(text, separator, limit(*most), meter)?,
        _ => return Ok(None),
    }))
}

/// A negative count sets no limit.
pub(super) fn limit(count: i64) -> usize {
    count.try_into().unwrap_or(usize::MAX)
}

fn join<'a>(items: &[Value<'_>], separator: &str, meter: &mut Meter<'_>) -> Called<'a> {
    let mut parts = Vec::new();
    for item in items {
        let Value::String(part) = item else { return Ok(None) };
        meter.values(1)?;
        meter.bytes(part.len() + separator.len())?;
        parts.push(&**part);
    }
    Ok(Some(Value::string(parts.join(separator))))
}

fn replace<'a>(text: &str, old: &str, new: &str, most: usize, meter: &mut Meter<'_>) -> Outcome<Value<'a>> {
    let count = text.matches(old).take(most).count();
    meter.steps(count)?;
    meter.bytes(count.saturating_mul(new.len()))?;
    Ok(Value::string(text.replacen(old, new, most)))
}

fn split<'a>(text: &str, separator: &str, most: usize, meter: &mut Meter<'_>) -> Outcome<Value<'a>> {
    let part = |part: &str| meter.values(2).map(|()| Value::string(part));
    // An empty separator splits between characters, with no empty part at either end.
    let parts: Outcome<_> = if separator.is_empty() {
        let count = text.chars().count().min(most);
        text.splitn(count + 1, "").skip(1).map(part).collect()
    } else {
        text.splitn(most, separator).map(part).collect()
    };
    parts.map(Value::list)
}
