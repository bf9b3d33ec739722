//! The keywords that 2020-12 brought in.

use plumbline_keywords::{keyword, read};

keyword! {
    pub(crate) DynamicAnchor: DynamicAnchor, to(Identify) = |_| {}
}

keyword! {
    pub(crate) DynamicRef, to(Refer) = |context| {
        let target = context.dynamic_reference(read::string(context)?)?;
        context.check_reference(target);
    }
}

keyword! {
    pub(crate) PrefixItems: Subschemas, about(Array) = |context| {
        let schemas = read::subschemas(context)?;
        context.check_prefix_items(&schemas);
    }
}

keyword! {
    pub(crate) Items: Subschemas, about(Array) = |context| {
        let schema = read::subschema(context)?;
        context.check_rest_items(schema);
    }
}

keyword! {
    /// `format` in the format-assertion vocabulary.
    pub(crate) AssertedFormat = |context| {
        context.annotate();
        context.always_check_format(read::string(context)?)?;
    }
}
