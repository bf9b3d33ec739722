//! What a scalar's style and tag make of its text.

use std::borrow::Cow;

use granit_parser::{ScalarStyle, Tag};
use plumbline_json::SyntaxErrorKind;

use super::YamlVersion;
use super::resolve::resolve;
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

    pub(super) fn is_bare(&self) -> bool {
        self.tag.is_none() && matches!(self.style, ScalarStyle::Plain { .. })
    }

    pub(super) fn is_merge_key(&self) -> bool {
        self.text == "<<" && (self.is_bare() || self.tag.as_ref().is_some_and(|tag| tag.suffix() == "merge"))
    }

    /// A key keeps its spelling, so that `3.10` does not turn into `3.1`.
    pub(super) fn into_key(self, version: YamlVersion) -> Cow<'a, str> {
        let may_be_boolean = version == YamlVersion::Kubectl && self.is_bare() && self.text.len() <= "false".len();
        if may_be_boolean && let Some(Value::Boolean(truth)) = resolve(&self.text, version) {
            return truth.to_string().into();
        }
        if self.is_bare() && matches!(&*self.text, "" | "~") { "null".into() } else { self.text }
    }

    pub(super) fn to_value(&self, version: YamlVersion) -> Value<'a> {
        let text = if self.is_omitted() { &Cow::Borrowed("") } else { &self.text };
        let string = || Value::String(text.clone());
        if self.is_bare() {
            return resolve(text, version).unwrap_or_else(string);
        }
        let Some(tag @ ("null" | "bool" | "int" | "float")) = self.tag.as_ref().and_then(|tag| tag.core_suffix())
        else {
            return string();
        };
        // With its tag, `1e3` is a number in YAML 1.1 too.
        match (tag, resolve(text, version).or_else(|| resolve(text, YamlVersion::V1_2))) {
            ("int", Some(Value::Number(json))) if !json.contains(['.', 'e', 'E']) => Value::Number(json),
            ("null", Some(value @ Value::Null))
            | ("bool", Some(value @ Value::Boolean(_)))
            | ("float", Some(value @ (Value::Number(_) | Value::NotFinite(_) | Value::Refused(_)))) => value,
            _ => Value::Refused(SyntaxErrorKind::Other(format!("the value does not fit its tag `!!{tag}`")).into()),
        }
    }
}
