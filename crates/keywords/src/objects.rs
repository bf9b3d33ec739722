//! Keywords for objects.

use plumbline_core::json::Shape;

use crate::{keyword, read, size_keywords};

size_keywords!(Object: MinProperties "minProperties", MaxProperties "maxProperties");

keyword! {
    /// `required`.
    pub Required, about(Object) = |context| {
        context.check_required(&read::names(context, context.value())?);
    }
}

keyword! {
    /// `properties`.
    pub Properties: NamedSubschemas, about(Object) = |context| {
        read::object(context)?;
        context.check_properties()?;
    }
}

keyword! {
    /// `patternProperties`.
    pub PatternProperties: NamedSubschemas, about(Object) = |context| {
        read::object(context)?;
        context.check_pattern_properties()?;
    }
}

keyword! {
    /// `additionalProperties`.
    pub AdditionalProperties: Subschemas, about(Object) = |context| {
        let schema = read::subschema(context)?;
        context.check_additional_properties(schema);
    }
}

keyword! {
    /// `propertyNames`.
    pub PropertyNames: Subschemas, about(Object) = |context| {
        let schema = read::subschema(context)?;
        context.check_property_names(schema);
    }
}

keyword! {
    /// `unevaluatedProperties`.
    pub UnevaluatedProperties: Subschemas, about(Object) = |context| {
        let schema = read::subschema(context)?;
        context.check_unevaluated_properties(schema);
    }
}

keyword! {
    /// `dependentRequired`.
    pub DependentRequired, about(Object) = |context| {
        for (trigger, names) in read::object(context)?.entries() {
            context.check_dependency(trigger, &read::names(context, names)?, None);
        }
    }
}

keyword! {
    /// `dependentSchemas`.
    pub DependentSchemas: NamedSubschemas, to(Combine), about(Object) = |context| {
        for (trigger, schema) in read::object(context)?.entries() {
            let schema = context.subschema(schema)?;
            context.check_dependency(trigger, &[], Some(schema));
        }
    }
}

keyword! {
    /// `dependencies`, each of which is either an array of names or a schema.
    pub Dependencies: NamedSubschemas, to(Combine), about(Object) = |context| {
        for (trigger, dependency) in read::object(context)?.entries() {
            match dependency.shape() {
                Shape::Array => context.check_dependency(trigger, &read::names(context, dependency)?, None),
                _ => {
                    let schema = context.subschema(dependency)?;
                    context.check_dependency(trigger, &[], Some(schema));
                }
            }
        }
    }
}
