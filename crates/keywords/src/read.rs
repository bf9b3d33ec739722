//! Reads a keyword's value as what it must be.
//!
//! The meta-schema has usually checked that already, but it can be switched off, or be a custom one.
//! Each function fails with an error at the keyword if the value is of another kind.

use plumbline_core::json::{Node, Number, Shape};
use plumbline_core::{KeywordContext, SchemaError, Subschema};

type Result<T> = std::result::Result<T, SchemaError>;

/// The keyword's value as a string.
pub fn string<'a>(context: &KeywordContext<'a>) -> Result<&'a str> {
    context.value().as_str().ok_or_else(|| context.error("expected a string"))
}

/// The keyword's value as a boolean.
pub fn boolean(context: &KeywordContext<'_>) -> Result<bool> {
    context.value().as_bool().ok_or_else(|| context.error("expected a boolean"))
}

/// The keyword's value as a number.
pub fn number<'a>(context: &KeywordContext<'a>) -> Result<Number<'a>> {
    context.value().as_number().ok_or_else(|| context.error("expected a number"))
}

/// The keyword's value as an array.
pub fn array<'a>(context: &KeywordContext<'a>) -> Result<Node<'a>> {
    Some(context.value())
        .filter(|value| value.shape() == Shape::Array)
        .ok_or_else(|| context.error("expected an array"))
}

/// The keyword's value as an object.
pub fn object<'a>(context: &KeywordContext<'a>) -> Result<Node<'a>> {
    Some(context.value())
        .filter(|value| value.shape() == Shape::Object)
        .ok_or_else(|| context.error("expected an object"))
}

/// A whole number that is not negative. One past 64 bits is as good as the largest that fits.
pub fn count(context: &KeywordContext<'_>, value: Node<'_>) -> Result<u64> {
    let huge = |number: Number<'_>| (number.is_integer() && number.sign().is_gt()).then_some(u64::MAX);
    let count = value.as_number().and_then(|number| number.as_u64().or_else(|| huge(number)));
    count.ok_or_else(|| context.error("expected a whole number that is not negative"))
}

/// An array of strings.
pub fn names<'a>(context: &KeywordContext<'_>, value: Node<'a>) -> Result<Vec<&'a str>> {
    let names = value.items().map(Node::as_str).collect::<Option<_>>().filter(|_| value.shape() == Shape::Array);
    names.ok_or_else(|| context.error("expected an array of strings"))
}

/// The keyword's value as a subschema.
pub fn subschema(context: &mut KeywordContext<'_>) -> Result<Subschema> {
    context.subschema(context.value())
}

/// The keyword's value as an array of subschemas.
pub fn subschemas(context: &mut KeywordContext<'_>) -> Result<Vec<Subschema>> {
    array(context)?.items().map(|item| context.subschema(item)).collect()
}
