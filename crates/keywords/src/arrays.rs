//! Keywords for arrays.

use plumbline_core::json::Shape;
use plumbline_core::{KeywordContext, SchemaError};

use crate::{keyword, read, size_keywords};

size_keywords!(Array: MinItems "minItems", MaxItems "maxItems");

keyword! {
    /// `uniqueItems`.
    pub UniqueItems, about(Array) = |context| {
        if read::boolean(context)? {
            context.check_unique_items();
        }
    }
}

keyword! {
    /// `items` before 2020-12: one schema for all items, or an array of schemas by position.
    pub ItemsOrTuple: Subschemas, about(Array) = |context| {
        if context.value().shape() == Shape::Array {
            let schemas = read::subschemas(context)?;
            context.check_prefix_items(&schemas);
        } else {
            let schema = read::subschema(context)?;
            context.check_rest_items(schema);
        }
    }
}

keyword! {
    /// `additionalItems`, which means nothing unless `items` is an array.
    pub AdditionalItems: Subschemas, about(Array) = |context| {
        if context.sibling("items").is_some_and(|items| items.shape() == Shape::Array) {
            let schema = read::subschema(context)?;
            context.check_rest_items(schema);
        }
    }
}

keyword! {
    /// `contains` before 2020-12, whose matches do not count as evaluated.
    pub Contains: Subschemas, about(Array) = |context| {
        contains(context, false)?;
    }
}

keyword! {
    /// `contains` from 2020-12 on, whose matches count as evaluated.
    pub EvaluatingContains: Subschemas, about(Array) = |context| {
        contains(context, true)?;
    }
}

keyword! {
    /// `minContains` or `maxContains`, which `contains` reads.
    pub ContainsBound, about(Array), needs("contains") = |_| {}
}

/// The bounds are read only in a dialect that has their keywords.
fn contains(context: &mut KeywordContext<'_>, evaluates: bool) -> Result<(), SchemaError> {
    let bound = |keyword| context.sibling(keyword).map(|value| Ok((read::count(context, value)?, keyword))).transpose();
    let (min, max) = (bound("minContains")?, bound("maxContains")?);
    let schema = read::subschema(context)?;
    context.check_contains(schema, min, max, evaluates);
    Ok(())
}

keyword! {
    /// `unevaluatedItems`.
    pub UnevaluatedItems: Subschemas, about(Array) = |context| {
        let schema = read::subschema(context)?;
        context.check_unevaluated_items(schema);
    }
}
