//! Makes `self` from a part of the document, with the types that its schema gives it.
//!
//! The API server runs no rule on a document with an error of `type`, `format`, `required`, `enum`,
//! `maxLength`, `maxItems` or `maxProperties`. Here such an error stops the rules of the values around it.
//! Nothing is reported for it, as the keyword itself does that.

use std::collections::BTreeMap;
use std::ptr;
use std::rc::Rc;

use base64::Engine;
use base64::engine::general_purpose::{STANDARD, URL_SAFE};
use plumbline_core::json::{Node, Shape};
use plumbline_core::{AssertionContext, Format, JsonRef, JsonType, KeywordContext};

use super::functions::{parse_date, parse_date_time, parse_duration_format};
use super::meter::{Meter, Outcome};
use super::value::{DEEPEST, Flaw, Key, List, ListKind, Map, Value};

/// A resource has these, and its `metadata` the last two, whether or not its schema declares them.
const IMPLICIT_PROPERTIES: [&str; 5] = ["apiVersion", "kind", "metadata", "name", "generateName"];

/// The API server appends five random characters to at most this many bytes of `generateName`.
const LONGEST_NAME_PREFIX: usize = 58;

static ANY: Type = Type { kind: Kind::Any, nullable: true, max_size: None, allowed: Vec::new() };

/// What a schema says of its values, as far as rules need it.
pub(super) struct Type {
    kind: Kind,
    nullable: bool,
    /// `maxLength`, `maxItems` or `maxProperties`.
    max_size: Option<u64>,
    /// The strings of `enum`.
    allowed: Vec<Box<str>>,
}

enum Kind {
    Any,
    IntOrString,
    Boolean,
    Integer,
    Number,
    String,
    /// A string that stands for another type, and the format that refuses a malformed one, if any does.
    Encoded(Encoding, Option<Format>),
    List(Box<Type>, ListKind),
    Object(Box<Object>),
}

#[derive(Clone, Copy)]
enum Encoding {
    Bytes,
    Date,
    DateTime,
    Duration,
}

struct Object {
    properties: BTreeMap<Box<str>, Type>,
    /// `additionalProperties`, which makes it a map.
    values: Option<Type>,
    required: Vec<Box<str>>,
    keeps_unknown: bool,
    is_embedded_resource: bool,
}

/// The value of `self`.
pub(super) struct Subject<'a> {
    pub(super) value: Value<'a>,
    /// Whether it has a part whose type the schema leaves open, such as an int-or-string.
    pub(super) has_open_types: bool,
}

impl Type {
    /// The type of the schema that has the keyword.
    pub(super) fn of(context: &KeywordContext<'_>) -> Self {
        Self::read(context.schema(), context, 0)
    }

    fn read(schema: Node<'_>, context: &KeywordContext<'_>, depth: usize) -> Self {
        let text = |name| schema.get(name).and_then(Node::as_str);
        let flag = |name| schema.get(name).and_then(Node::as_bool) == Some(true);
        let strings = |name| {
            Vec::from_iter(schema.get(name).into_iter().flat_map(Node::items).filter_map(Node::as_str).map(Box::from))
        };
        let inner = |schema| Self::read(schema, context, depth + 1);
        let (kind, size_keyword) = match text("type") {
            _ if depth > DEEPEST => (Kind::Any, None),
            _ if flag("x-kubernetes-int-or-string") || text("format") == Some("int-or-string") => {
                (Kind::IntOrString, None)
            }
            Some("boolean") => (Kind::Boolean, None),
            Some("integer") => (Kind::Integer, None),
            Some("number") => (Kind::Number, None),
            Some("string") => (Kind::of_string(text("format").unwrap_or_default(), context), Some("maxLength")),
            Some("array") => {
                let kind = match text("x-kubernetes-list-type") {
                    Some("set") => ListKind::Set,
                    Some("map") => ListKind::Map { keys: strings("x-kubernetes-list-map-keys") },
                    _ => ListKind::Atomic,
                };
                let any = Self { allowed: Vec::new(), kind: Kind::Any, ..ANY };
                (Kind::List(Box::new(schema.get("items").map_or(any, inner)), kind), Some("maxItems"))
            }
            Some("object") => {
                let properties = schema.get("properties").into_iter().flat_map(Node::entries);
                let is_schema = |values: &Node<'_>| values.shape() == Shape::Object || values.as_bool() == Some(true);
                let object = Object {
                    properties: properties.map(|(name, schema)| (name.into(), inner(schema))).collect(),
                    values: schema.get("additionalProperties").filter(is_schema).map(inner),
                    required: strings("required"),
                    keeps_unknown: flag("x-kubernetes-preserve-unknown-fields"),
                    is_embedded_resource: flag("x-kubernetes-embedded-resource"),
                };
                (Kind::Object(Box::new(object)), Some("maxProperties"))
            }
            _ => (Kind::Any, None),
        };
        let max_size = size_keyword.and_then(|keyword| schema.get(keyword)?.as_number()?.as_u64());
        Self { kind, nullable: flag("nullable"), max_size, allowed: strings("enum") }
    }

    /// Gives `None` if no rule is to run: the value has an error that stops them, or the steps are spent.
    pub(super) fn convert<'a>(&'a self, json: JsonRef<'a>, context: &mut AssertionContext<'_>) -> Option<Subject<'a>> {
        let converted = Meter::run(&mut |steps| context.spend(steps), |meter| {
            let mut conversion = Conversion { meter, is_refused: false, has_open_types: false };
            let mut value = conversion.value(self, json, 0)?;
            if matches!(&self.kind, Kind::Object(object) if !object.is_embedded_resource) {
                value = with_generated_name(&value, conversion.meter).unwrap_or(value);
            }
            Ok((!conversion.is_refused).then_some(Subject { value, has_open_types: conversion.has_open_types }))
        });
        converted.ok().flatten()
    }
}

impl Kind {
    fn of_string(format: &str, context: &KeywordContext<'_>) -> Self {
        let encoding = match format {
            "byte" => Encoding::Bytes,
            "date" => Encoding::Date,
            "date-time" => Encoding::DateTime,
            "duration" => Encoding::Duration,
            _ => return Self::String,
        };
        Self::Encoded(encoding, context.asserted_format(format))
    }
}

impl Encoding {
    fn decode(self, text: &str) -> Value<'static> {
        let bytes = || STANDARD.decode(text).or_else(|_| URL_SAFE.decode(text)).ok();
        let (value, name) = match self {
            Self::Bytes => (bytes().map(|bytes| Value::Bytes(bytes.into())), "base64"),
            Self::Date => (parse_date(text).map(Value::Timestamp), "date"),
            Self::DateTime => (parse_date_time(text).map(Value::Timestamp), "date-time"),
            Self::Duration => (parse_duration_format(text).map(Value::Duration), "duration"),
        };
        value.unwrap_or(Value::Unreadable(Flaw::IsNot(name)))
    }
}

struct Conversion<'c, 'm> {
    meter: &'c mut Meter<'m>,
    /// Whether another keyword reports an error that stops the rules.
    is_refused: bool,
    has_open_types: bool,
}

impl Conversion<'_, '_> {
    fn value<'a>(&mut self, expected: &'a Type, json: JsonRef<'a>, depth: usize) -> Outcome<Value<'a>> {
        self.meter.steps(1)?;
        Ok(match (&expected.kind, json.json_type()) {
            _ if depth > DEEPEST => Value::Unreadable(Flaw::TooDeep),
            (Kind::Any, JsonType::Array) => self.list(expected, &ANY, &ListKind::Atomic, json, depth)?,
            (Kind::List(items, kind), JsonType::Array) => self.list(expected, items, kind, json, depth)?,
            (Kind::Any, JsonType::Object) => self.object(expected, None, json, depth)?,
            (Kind::Object(object), JsonType::Object) => self.object(expected, Some(object), json, depth)?,
            (_, JsonType::Null) => {
                self.has_open_types = true;
                Value::Null
            }
            _ => self.scalar(expected, json)?,
        })
    }

    fn scalar<'a>(&mut self, expected: &Type, json: JsonRef<'a>) -> Outcome<Value<'a>> {
        self.has_open_types |= matches!(expected.kind, Kind::Any | Kind::IntOrString);
        if let Some(text) = json.as_str() {
            self.meter.steps(expected.allowed.len())?;
            self.meter.bytes(text.len())?;
            self.is_refused |= !expected.allowed.is_empty() && expected.allowed.iter().all(|it| **it != *text);
            self.is_refused |= expected.max_size.is_some_and(|max| text.chars().count() as u64 > max);
        }
        Ok(match (&expected.kind, json.as_bool(), json.as_number(), json.as_str()) {
            (Kind::Any | Kind::Boolean, Some(value), ..) => Value::Bool(value),
            (Kind::Any, _, Some(number), _) => number.as_i64().map_or(Value::Double(number.to_f64()), Value::Int),
            (Kind::Number, _, Some(number), _) => Value::Double(number.to_f64()),
            (Kind::Integer | Kind::IntOrString, _, Some(number), _) if number.is_integer() => {
                number.as_i64().map_or(Value::Unreadable(Flaw::IsNot("64-bit integer")), Value::Int)
            }
            (Kind::Any | Kind::String | Kind::IntOrString, .., Some(text)) => Value::borrowed(text),
            (Kind::Encoded(encoding, format), .., Some(text)) => {
                self.is_refused |= format.as_ref().is_some_and(|format| !format.accepts(text));
                encoding.decode(text)
            }
            // Only `type` is sure to report the mismatch, and an int-or-string has none.
            (Kind::IntOrString, ..) => Value::Unreadable(Flaw::IsNot("int-or-string")),
            _ => {
                self.is_refused = true;
                Value::Null
            }
        })
    }

    fn list<'a>(
        &mut self,
        expected: &Type,
        item_type: &'a Type,
        kind: &'a ListKind,
        json: JsonRef<'a>,
        depth: usize,
    ) -> Outcome<Value<'a>> {
        let mut items = Vec::new();
        for item in json.items() {
            self.meter.values(1)?;
            let takes_null = item_type.nullable || matches!(item_type.kind, Kind::Any | Kind::IntOrString);
            self.is_refused |= item.json_type() == JsonType::Null && !takes_null;
            items.push(self.value(item_type, item, depth + 1)?);
        }
        self.is_refused |= expected.max_size.is_some_and(|max| items.len() as u64 > max);
        Ok(Value::List(Rc::new(List { items, kind })))
    }

    /// With no `object`, the schema says nothing of the members.
    fn object<'a>(
        &mut self,
        expected: &Type,
        object: Option<&'a Object>,
        json: JsonRef<'a>,
        depth: usize,
    ) -> Outcome<Value<'a>> {
        let is_map = object.is_none_or(|object| object.values.is_some() && object.properties.is_empty());
        let (mut entries, mut count, mut required) = (Vec::new(), 0, 0);
        for (name, member) in json.members() {
            self.meter.steps(1 + object.map_or(0, |object| object.required.len()))?;
            count += 1;
            required += object.map_or(0, |object| object.required.iter().filter(|it| ***it == *name).count());
            // A property that is null counts as absent.
            let is_present = is_map || member.json_type() != JsonType::Null;
            if let Some(member_type) = object.map_or(Some(&ANY), |object| object.type_of(name)).filter(|_| is_present) {
                let had_open_types = self.has_open_types;
                entries.push((Value::borrowed(name), self.value(member_type, member, depth + 1)?));
                // The API server knows the types of these, though the schema may not state them.
                if !is_map && ptr::eq(member_type, &ANY) && IMPLICIT_PROPERTIES.contains(&name) {
                    self.has_open_types = had_open_types;
                }
            }
        }
        self.is_refused |= expected.max_size.is_some_and(|max| count > max);
        self.is_refused |= object.is_some_and(|object| required < object.required.len());
        Map::new(entries, self.meter).map(if is_map { Value::Map } else { Value::Object })
    }
}

impl Object {
    /// The type of a member, unless the API server prunes it.
    fn type_of(&self, name: &str) -> Option<&Type> {
        let undeclared = || (self.keeps_unknown || IMPLICIT_PROPERTIES.contains(&name)).then_some(&ANY);
        self.properties.get(name).or(self.values.as_ref()).or_else(undeclared)
    }
}

/// The API server names a resource that has only a `generateName` before it runs any rule.
fn with_generated_name<'a>(resource: &Value<'a>, meter: &mut Meter<'_>) -> Option<Value<'a>> {
    let Value::Object(resource) = resource else { return None };
    resource.get(Key::String("apiVersion")).and(resource.get(Key::String("kind")))?;
    let (Value::Object(metadata) | Value::Map(metadata)) = resource.get(Key::String("metadata"))? else { return None };
    let (None, Value::String(prefix)) = (metadata.get(Key::String("name")), metadata.get(Key::String("generateName"))?)
    else {
        return None;
    };
    let name = Value::string(format!("{}xxxxx", prefix.get(..LONGEST_NAME_PREFIX).unwrap_or(prefix)));
    let mut with = |map: &Map<'a>, key, value| {
        let others = map.entries().iter().filter(|(other, _)| other.as_key() != Some(Key::String(key)));
        Map::new(others.cloned().chain([(Value::borrowed(key), value)]).collect(), meter).ok().map(Value::Object)
    };
    let metadata = with(metadata, "name", name)?;
    with(resource, "metadata", metadata)
}
