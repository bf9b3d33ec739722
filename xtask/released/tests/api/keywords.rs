//! `plumbline-keywords`.

use std::fmt::Debug;

use plumbline_core::{Integers, Keyword, KeywordContext, SchemaError, Subschema};
use plumbline_json::{Node, Number};

use super::macros::Auto;

/// Unit structs, which a dialect's table holds by reference.
macro_rules! unit_keywords {
    ($module:ident: $($name:ident),+ $(,)?) => {$(
        traits!(plumbline_keywords::$module::$name: Copy + Debug + Keyword + Auto);
        const _: &dyn Keyword = &plumbline_keywords::$module::$name;
    )+};
}

unit_keywords! { annotations: Annotation, Passive, PassiveSchema }
unit_keywords! { any: Const, Enum }
unit_keywords! { arrays:
    MinItems, MaxItems, UniqueItems, ItemsOrTuple, AdditionalItems, Contains, EvaluatingContains, UnevaluatedItems,
}
unit_keywords! { logic: AllOf, AnyOf, OneOf, Not, If }
unit_keywords! { numeric: Minimum, ExclusiveMinimum, Maximum, ExclusiveMaximum, MultipleOf }
unit_keywords! { objects:
    MinProperties, MaxProperties, Required, Properties, PatternProperties, AdditionalProperties, PropertyNames,
    UnevaluatedProperties, DependentRequired, DependentSchemas, Dependencies,
}
unit_keywords! { references: Id, IdOrAnchor, Anchor, Definitions, Ref, ExclusiveRef }
unit_keywords! { strings: MinLength, MaxLength, Pattern, Format, ContentEncoding, ContentMediaType, ContentSchema }

traits!(plumbline_keywords::any::Type: Copy + Debug + Keyword + Auto);
const _: &dyn Keyword = &plumbline_keywords::any::Type(Integers::ByValue);
const _: fn(plumbline_keywords::any::Type) -> Integers = |keyword| keyword.0;

functions! { plumbline_keywords::read {
    fn string<'a>(context: &KeywordContext<'a>) -> Result<&'a str, SchemaError>;
    fn boolean(context: &KeywordContext<'_>) -> Result<bool, SchemaError>;
    fn number<'a>(context: &KeywordContext<'a>) -> Result<Number<'a>, SchemaError>;
    fn array<'a>(context: &KeywordContext<'a>) -> Result<Node<'a>, SchemaError>;
    fn object<'a>(context: &KeywordContext<'a>) -> Result<Node<'a>, SchemaError>;
    fn count(context: &KeywordContext<'_>, value: Node<'_>) -> Result<u64, SchemaError>;
    fn names<'a>(context: &KeywordContext<'_>, value: Node<'a>) -> Result<Vec<&'a str>, SchemaError>;
    fn subschema(context: &mut KeywordContext<'_>) -> Result<Subschema, SchemaError>;
    fn subschemas(context: &mut KeywordContext<'_>) -> Result<Vec<Subschema>, SchemaError>;
}}
