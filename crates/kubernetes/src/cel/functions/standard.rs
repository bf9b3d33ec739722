//! `size`, `type`, conversions and optionals.

use super::time::{format_duration, format_timestamp};
use super::{Called, Library};
use crate::cel::meter::{Meter, Stop};
use crate::cel::value::Value;

#[rustfmt::skip]
pub(super) const LIBRARY: Library = Library {
    signatures: &[
        "size(_)", "_.size()", "type(_)", "dyn(_)", "bool(_)", "bytes(_)", "double(_)", "int(_)", "string(_)", "uint(_)",
        "optional.none()", "optional.of(_)", "optional.ofNonZeroValue(_)", "optional.unwrap(_)", "_.unwrapOpt()",
        "_.hasValue()", "_.value()",
    ],
    call,
};

fn call<'a>(name: &str, args: &[Value<'a>], meter: &mut Meter<'_>) -> Called<'a> {
    use Value::{Bool, Bytes, Double, Duration, Int, List, Map, Optional, String, Timestamp, Uint};
    let converted = |value: Option<Value<'a>>| value.ok_or_else(|| Stop::Failed(format!("cannot convert to {name}")));
    Ok(Some(match (name, args) {
        ("size", [String(text)]) => Value::count(text.chars().count()),
        ("size", [Bytes(bytes)]) => Value::count(bytes.len()),
        ("size", [List(list)]) => Value::count(list.items.len()),
        ("size", [Map(map)]) => Value::count(map.entries().len()),
        ("type", [value]) => Value::Type(value.type_name()),
        ("bool" | "bytes" | "double" | "int" | "string" | "uint", [value]) if value.type_name() == name => {
            value.clone()
        }
        ("dyn", [value]) => value.clone(),

        ("bool", [String(text)]) => converted(match &**text {
            "1" | "t" | "T" | "true" | "TRUE" | "True" => Some(Bool(true)),
            "0" | "f" | "F" | "false" | "FALSE" | "False" => Some(Bool(false)),
            _ => None,
        })?,
        ("bytes", [String(text)]) => Bytes(text.as_bytes().into()),
        ("double", &[Int(value)]) => Double(value as f64),
        ("double", &[Uint(value)]) => Double(value as f64),
        ("double", [String(text)]) => converted(text.parse().ok().map(Double))?,
        ("int", &[Uint(value)]) => converted(value.try_into().ok().map(Int))?,
        ("int", &[Double(value)]) => converted((value.abs() < i64::MAX as f64).then_some(Int(value as i64)))?,
        ("int", [String(text)]) => converted(text.parse().ok().map(Int))?,
        ("int", [Timestamp(time)]) => Int(time.timestamp()),
        ("int", &[Duration(nanoseconds)]) => Int(nanoseconds),
        ("uint", &[Int(value)]) => converted(value.try_into().ok().map(Uint))?,
        ("uint", &[Double(value)]) => converted((0.0..u64::MAX as f64).contains(&value).then_some(Uint(value as u64)))?,
        ("uint", [String(text)]) => converted(text.parse().ok().filter(|_| !text.starts_with('+')).map(Uint))?,
        ("string", [Bool(value)]) => Value::string(value.to_string()),
        ("string", [Int(value)]) => Value::string(value.to_string()),
        ("string", [Uint(value)]) => Value::string(value.to_string()),
        ("string", &[Double(value)]) => Value::string(format_double(value)),
        ("string", [Bytes(bytes)]) => converted(str::from_utf8(bytes).ok().map(Value::string))?,
        ("string", &[Timestamp(time)]) => Value::string(format_timestamp(time)),
        ("string", &[Duration(nanoseconds)]) => Value::string(format_duration(nanoseconds)),

        ("optional.none", []) => Optional(None),
        ("optional.of", [value]) => Value::optional(Some(value.clone())),
        ("optional.ofNonZeroValue", [value]) => Value::optional((!is_zero(value)).then(|| value.clone())),
        ("hasValue", [Optional(value)]) => Bool(value.is_some()),
        ("value", [Optional(value)]) => {
            value.as_deref().cloned().ok_or_else(|| Stop::failed("optional.none() dereference"))?
        }
        ("optional.unwrap" | "unwrapOpt", [List(list)]) => {
            meter.values(list.items.len())?;
            let inner =
                |item: &Value<'a>| if let Optional(value) = item { Some(value.as_deref().cloned()) } else { None };
            let values: Option<Vec<_>> = list.items.iter().map(inner).collect();
            return Ok(values.map(|values| Value::list(values.into_iter().flatten().collect())));
        }
        _ => return Ok(None),
    }))
}

fn is_zero(value: &Value<'_>) -> bool {
    match value {
        Value::Null | Value::Bool(false) | Value::Int(0) | Value::Uint(0) | Value::Duration(0) => true,
        Value::Double(value) => *value == 0.0,
        Value::String(_) | Value::Bytes(_) => value.byte_len() == 0,
        Value::List(list) => list.items.is_empty(),
        Value::Map(map) => map.entries().is_empty(),
        _ => false,
    }
}

/// As Go's `%g` writes it.
fn format_double(value: f64) -> String {
    let scientific = format!("{value:e}");
    match scientific.split_once('e').and_then(|(digits, exponent)| Some((digits, exponent.parse::<i32>().ok()?))) {
        Some((digits, exponent)) if !(-4..6).contains(&exponent) => format!("{digits}e{exponent:+03}"),
        _ if value.is_infinite() => if value > 0.0 { "+Inf" } else { "-Inf" }.to_owned(),
        _ => value.to_string(),
    }
}
