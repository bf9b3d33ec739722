//! The keywords that mean something else in OpenAPI than in its draft.

use plumbline_core::json::{Node, Shape};
use plumbline_core::{Bound, Facts, Integers, JsonType, JsonTypes, Keyword, KeywordContext, SchemaError};
use plumbline_keywords::{keyword, objects, read, strings};

/// `type`, which allows null too if the flag of this name is set beside it. Other keywords may still refuse null.
pub(crate) struct Type {
    pub(crate) nullable: &'static str,
}

impl Keyword for Type {
    fn compile(&self, context: &mut KeywordContext<'_>) -> Result<(), SchemaError> {
        let value = context.value();
        // A file is no JSON, so there is nothing to test.
        if value.as_str() == Some("file") {
            return Ok(());
        }
        let names = value.items().chain((value.shape() != Shape::Array).then_some(value));
        let null = is_set(context, self.nullable).then_some(Some(JsonType::Null));
        let types: Option<JsonTypes> = names.map(|name| JsonType::from_name(name.as_str()?)).chain(null).collect();
        let known = "`string`, `number`, `integer`, `boolean`, `array` or `object`";
        context.check_type(types.ok_or_else(|| context.error(format!("expected {known}")))?, Integers::ByValue);
        Ok(())
    }
}

keyword! {
    /// `nullable`, which `type` reads.
    pub(crate) Nullable, takes(Flag) = |context| {
        context.annotate();
    }
}

/// `minimum` or `maximum`, which a sibling that is `true` makes exclusive.
pub(crate) struct Limit {
    inclusive: Bound,
    exclusive: Bound,
    sibling: &'static str,
}

pub(crate) const MINIMUM: Limit =
    Limit { inclusive: Bound::Minimum, exclusive: Bound::ExclusiveMinimum, sibling: "exclusiveMinimum" };
pub(crate) const MAXIMUM: Limit =
    Limit { inclusive: Bound::Maximum, exclusive: Bound::ExclusiveMaximum, sibling: "exclusiveMaximum" };

impl Keyword for Limit {
    fn compile(&self, context: &mut KeywordContext<'_>) -> Result<(), SchemaError> {
        let bound = if is_set(context, self.sibling) { self.exclusive } else { self.inclusive };
        context.check_bound(bound, read::number(context)?);
        Ok(())
    }

    fn facts(&self) -> Facts {
        Facts::default().about(JsonType::Number)
    }
}

/// That sibling. Generators also write a number here, as later drafts do.
pub(crate) struct Exclusive(pub(crate) Limit);

impl Keyword for Exclusive {
    fn compile(&self, context: &mut KeywordContext<'_>) -> Result<(), SchemaError> {
        match context.value().as_number() {
            Some(limit) => context.check_bound(self.0.exclusive, limit),
            None => _ = read::boolean(context)?,
        }
        Ok(())
    }

    fn facts(&self) -> Facts {
        self.0.facts()
    }
}

keyword! {
    /// `format`, with the ranges of `int32` and `int64`.
    pub(crate) Format = |context| {
        strings::Format.compile(context)?;
        match context.value().as_str().filter(|_| context.asserts_formats()) {
            Some("int32") => check_integer(context, i32::MIN.into(), i32::MAX.into()),
            Some("int64") => check_integer(context, i64::MIN, i64::MAX),
            _ => {}
        }
    }
}

fn check_integer(context: &mut KeywordContext<'_>, least: i64, most: i64) {
    let [least, most, one] = [least, most, 1].map(serde_json::Number::from);
    context.check_bound(Bound::Minimum, (&least).into());
    context.check_bound(Bound::Maximum, (&most).into());
    // Where `type` refuses a fraction, a second error would add nothing.
    let types = context.sibling("type");
    if types.is_none_or(|types| types.items().chain([types]).any(|name| name.as_str() == Some("number"))) {
        context.check_multiple_of((&one).into());
    }
}

keyword! {
    /// `required` in 2.0, where that of a parameter is a flag.
    pub(crate) RequiredOrFlag = |context| {
        if context.sibling("in").is_none() {
            objects::Required.compile(context)?;
        }
    }
}

keyword! {
    /// `prefixItems`.
    pub(crate) PrefixItems: Subschemas, about(Array) = |context| {
        let schemas = read::subschemas(context)?;
        context.check_prefix_items(&schemas);
    }
}

fn is_set(context: &KeywordContext<'_>, keyword: &str) -> bool {
    context.sibling(keyword).and_then(Node::as_bool) == Some(true)
}
