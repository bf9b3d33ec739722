//! Which plain scalars are null, booleans and numbers, in each version.

use super::YamlVersion;
use crate::number;
use crate::tree::Value;

/// What a plain scalar means, unless it is a string.
pub(super) fn resolve<'a>(text: &str, version: YamlVersion) -> Option<Value<'a>> {
    let is_old = version != YamlVersion::V1_2;
    let is_kubectl = version == YamlVersion::Kubectl;
    let is_infinite = matches!(number::split_sign(text).1, ".inf" | ".Inf" | ".INF");
    match text {
        "" | "~" | "null" | "Null" | "NULL" => Some(Value::Null),
        "true" | "True" | "TRUE" => Some(Value::Boolean(true)),
        "false" | "False" | "FALSE" => Some(Value::Boolean(false)),
        "yes" | "Yes" | "YES" | "on" | "On" | "ON" if is_old => Some(Value::Boolean(true)),
        "no" | "No" | "NO" | "off" | "Off" | "OFF" if is_old => Some(Value::Boolean(false)),
        "y" | "Y" | "n" | "N" if is_kubectl => Some(Value::Boolean(matches!(text, "y" | "Y"))),
        _ if !text.starts_with(|first| matches!(first, '0'..='9' | '+' | '-' | '.')) => None,
        _ if is_infinite || matches!(text, ".nan" | ".NaN" | ".NAN") => Some(Value::NotFinite(text.into())),
        _ if is_kubectl => number_in_kubectl(text),
        _ if is_old => number_in_1_1(text),
        _ => number_in_1_2(text),
    }
}

fn number_in_1_2<'a>(text: &str) -> Option<Value<'a>> {
    let in_radix = |prefix, radix| {
        let digits = text.strip_prefix(prefix).filter(|digits| number::is_digits(digits, radix))?;
        Some(Value::number(number::from_radix(digits, radix)))
    };
    (number::decimal(text).map(|json| Value::Number(json.into_owned().into())))
        .or_else(|| in_radix("0x", 16))
        .or_else(|| in_radix("0o", 8))
}

fn number_in_1_1<'a>(text: &str) -> Option<Value<'a>> {
    let (is_negative, unsigned) = number::split_sign(text);
    let in_radix = |digits, radix| Some(number::from_radix(&grouped(digits, radix)?, radix));
    let magnitude = match unsigned.as_bytes() {
        [b'0', b'x', ..] => in_radix(&unsigned[2..], 16)?,
        [b'0', b'b', ..] => in_radix(&unsigned[2..], 2)?,
        [b'0'..=b'9', ..] if unsigned.contains(':') => sexagesimal(unsigned)?,
        [b'0'..=b'9', ..] if unsigned.contains('.') => Ok(float(unsigned)?),
        [b'.', b'0'..=b'9', ..] if unsigned == text => Ok(float(unsigned)?),
        [b'0', ..] => in_radix(unsigned, 8)?,
        [b'1'..=b'9', ..] => Ok(grouped(unsigned, 10)?),
        _ => return None,
    };
    Some(Value::number(magnitude.map(|digits| if is_negative { format!("-{digits}") } else { digits })))
}

/// An integer as Go spells it, or else a decimal number. So `08`, which is not octal, is 8.
fn number_in_kubectl<'a>(text: &str) -> Option<Value<'a>> {
    let text = text.replace('_', "");
    let (is_negative, unsigned) = number::split_sign(&text);
    let (digits, radix) = match unsigned.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&unsigned[2..], 16),
        [b'0', b'o' | b'O', ..] => (&unsigned[2..], 8),
        [b'0', b'b' | b'B', ..] => (&unsigned[2..], 2),
        [b'0', ..] => (unsigned, 8),
        _ => (unsigned, 10),
    };
    let json = match u64::from_str_radix(digits, radix).ok().filter(|_| number::is_digits(digits, radix)) {
        Some(magnitude) if is_negative => format!("-{magnitude}"),
        Some(magnitude) => magnitude.to_string(),
        // What overflows a float stays a string, as the hash `12e4567` does.
        None => number::decimal(&text).filter(|json| json.parse().is_ok_and(f64::is_finite))?.into_owned(),
    };
    Some(Value::Number(json.into()))
}

/// The digits of a text that has some, and may have underscores too.
fn grouped(text: &str, radix: u32) -> Option<String> {
    Some(text.replace('_', "")).filter(|digits| number::is_digits(digits, radix))
}

/// A number with a point. Its exponent must have a sign.
fn float(text: &str) -> Option<String> {
    let exponent = text.split_once(['e', 'E']).map(|(_, exponent)| exponent);
    let fits = exponent.is_none_or(|exponent| exponent.starts_with(['+', '-']) && !exponent.contains('_'));
    number::decimal(&text.replace('_', "")).filter(|_| fits).map(Into::into)
}

/// A number in base 60, such as `190:20:30.15`. Without a fraction it cannot start with a zero.
fn sexagesimal(text: &str) -> Option<number::Spelt> {
    let (whole, fraction) = text.split_at(text.find('.').unwrap_or(text.len()));
    let fraction = match fraction.replace('_', "").as_str() {
        "" if whole.starts_with('0') => return None,
        "" => String::new(),
        "." => ".0".to_owned(),
        fraction => number::is_digits(&fraction[1..], 10).then(|| fraction.to_owned())?,
    };
    let (first, rest) = whole.split_once(':')?;
    let place = |digits: &str| match digits.as_bytes() {
        [b'0'..=b'9'] | [b'0'..=b'5', b'0'..=b'9'] => digits.parse().ok(),
        _ => None,
    };
    let places: Vec<u8> = rest.split(':').map(place).collect::<Option<_>>()?;
    Some(number::from_sexagesimal(&grouped(first, 10)?, &places).map(|whole| whole + &fraction))
}
