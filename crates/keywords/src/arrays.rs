//! Keywords for arrays.

use plumbline_core::json::Shape;
use plumbline_core::{KeywordContext, SchemaError};

use crate::{keyword, read, size_keywords};

size_keywords!(MinItems "minItems", MaxItems "maxItems");

keyword! {
    /// `uniqueItems`.
    pub UniqueItems = |context| {
        if read::boolean(context)? {
            context.check_unique_items();
        }
    }
}

keyword! {
    /// `items` before 2020-12: one schema for all items, or an array of schemas by position.
    pub ItemsOrTuple: Subschemas = |context| {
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
    pub AdditionalItems: Subschemas = |context| {
        if context.sibling("items").is_some_and(|items| items.shape() == Shape::Array) {
            let schema = read::subschema(context)?;
            context.check_rest_items(schema);
        }
    }
}

keyword! {
    /// `contains` before 2020-12, whose matches do not count as evaluated.
    pub Contains: Subschemas = |context| {
        contains(context, false)?;
    }
}

keyword! {
    /// `contains` from 2020-12 on, whose matches count as evaluated.
    pub EvaluatingContains: Subschemas = |context| {
        contains(context, true)?;
    }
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
    pub UnevaluatedItems: Subschemas = |context| {
        let schema = read::subschema(context)?;
        context.check_unevaluated_items(schema);
    }
}
