//! The core schema: which scalars are null, booleans and numbers.

use std::borrow::Cow;

use granit_parser::{ScalarStyle, Tag};
use plumbline_json::SyntaxErrorKind;

use crate::number;
use crate::tree::Value;

pub(super) struct Scalar<'a> {
    pub(super) text: Cow<'a, str>,
    pub(super) style: ScalarStyle,
    pub(super) tag: Option<Cow<'a, Tag>>,
}

impl<'a> Scalar<'a> {
    /// Whether nothing at all is written, as after `key:`.
    pub(super) fn is_omitted(&self) -> bool {
        matches!(self.style, ScalarStyle::Plain { implicit: true, .. })
    }

    fn is_bare(&self) -> bool {
        self.tag.is_none() && matches!(self.style, ScalarStyle::Plain { .. })
    }

    pub(super) fn is_merge_key(&self) -> bool {
        self.text == "<<" && (self.is_bare() || self.tag.as_ref().is_some_and(|tag| tag.suffix() == "merge"))
    }

    /// A key keeps its spelling, so that `3.10` does not turn into `3.1`.
    pub(super) fn into_key(self) -> Cow<'a, str> {
        if self.is_bare() && matches!(&*self.text, "" | "~") { "null".into() } else { self.text }
    }

    pub(super) fn to_value(&self) -> Value<'a> {
        let text = if self.is_omitted() { &Cow::Borrowed("") } else { &self.text };
        let string = || Value::String(text.clone());
        if self.is_bare() {
            return resolve(text).unwrap_or_else(string);
        }
        let Some(tag @ ("null" | "bool" | "int" | "float")) = self.tag.as_ref().and_then(|tag| tag.core_suffix())
        else {
            return string();
        };
        match (tag, resolve(text)) {
            ("int", Some(Value::Number(json))) if !json.contains(['.', 'e', 'E']) => Value::Number(json),
            ("null", Some(value @ Value::Null))
            | ("bool", Some(value @ Value::Boolean(_)))
            | ("float", Some(value @ (Value::Number(_) | Value::Refused(_)))) => value,
            _ => Value::Refused(SyntaxErrorKind::Other(format!("the value does not fit its tag `!!{tag}`")).into()),
        }
    }
}

/// What a plain scalar means, unless it is a string.
fn resolve<'a>(text: &str) -> Option<Value<'a>> {
    let in_radix = |prefix, radix| {
        let digits = text.strip_prefix(prefix).filter(|digits| number::is_digits(digits, radix))?;
        Some(Value::number(number::from_radix(digits, radix)))
    };
    let is_infinite = matches!(number::split_sign(text).1, ".inf" | ".Inf" | ".INF");
    match text {
        "" | "~" | "null" | "Null" | "NULL" => Some(Value::Null),
        "true" | "True" | "TRUE" => Some(Value::Boolean(true)),
        "false" | "False" | "FALSE" => Some(Value::Boolean(false)),
        _ if !text.starts_with(|first| matches!(first, '0'..='9' | '+' | '-' | '.')) => None,
        _ if is_infinite || matches!(text, ".nan" | ".NaN" | ".NAN") => {
            Some(Value::Refused(number::not_finite(text).into()))
        }
        _ => (number::decimal(text).map(|json| Value::Number(json.into_owned().into())))
            .or_else(|| in_radix("0x", 16))
            .or_else(|| in_radix("0o", 8)),
    }
}
