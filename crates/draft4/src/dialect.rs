//! The draft as data: its keywords, formats and meta-schema.

use plumbline_core::{Dialect, Integers, Keyword, Vocabulary};
use plumbline_formats as formats;
use plumbline_keywords::{annotations, any, arrays, drafts, logic, numeric, objects, references, strings};

use crate::URI;
use crate::keywords as own;

const CORE: &[(&str, &dyn Keyword)] = &[
    ("$schema", &annotations::PassiveText),
    ("id", &references::IdOrAnchor),
    ("$ref", &references::ExclusiveRef),
    ("definitions", &references::Definitions),
];

const APPLICATOR: &[(&str, &dyn Keyword)] = &[
    ("allOf", &logic::AllOf),
    ("anyOf", &logic::AnyOf),
    ("oneOf", &logic::OneOf),
    ("not", &logic::Not),
    ("items", &arrays::ItemsOrTuple),
    ("additionalItems", &arrays::AdditionalItems),
    ("properties", &objects::Properties),
    ("patternProperties", &objects::PatternProperties),
    ("additionalProperties", &objects::AdditionalProperties),
    ("dependencies", &objects::Dependencies),
];

const VALIDATION: &[(&str, &dyn Keyword)] = &[
    ("type", &any::Type(Integers::BySpelling)),
    ("enum", &any::Enum),
    ("minimum", &own::Minimum),
    ("maximum", &own::Maximum),
    ("exclusiveMinimum", &own::Exclusive),
    ("exclusiveMaximum", &own::Exclusive),
    ("multipleOf", &numeric::MultipleOf),
    ("minLength", &strings::MinLength),
    ("maxLength", &strings::MaxLength),
    ("pattern", &strings::Pattern),
    ("minItems", &arrays::MinItems),
    ("maxItems", &arrays::MaxItems),
    ("uniqueItems", &arrays::UniqueItems),
    ("required", &objects::Required),
    ("minProperties", &objects::MinProperties),
    ("maxProperties", &objects::MaxProperties),
    ("format", &strings::Format),
];

const META_DATA: &[(&str, &dyn Keyword)] =
    &[("title", &annotations::Text), ("description", &annotations::Text), ("default", &annotations::DefaultValue)];

const FORMATS: &formats::Table = &[
    ("date-time", formats::is_date_time),
    ("email", formats::is_email),
    ("hostname", formats::is_rfc1123_hostname),
    ("ipv4", formats::is_ipv4),
    ("ipv6", formats::is_ipv6),
    ("uri", formats::is_uri),
];

pub(crate) fn build() -> Dialect {
    Dialect::builder(URI)
        .name("4")
        .vocabulary(Vocabulary::new(URI).keywords(CORE).keywords(APPLICATOR).keywords(VALIDATION).keywords(META_DATA))
        .formats(formats::from_table(FORMATS))
        .assert_formats(true)
        .advise_on(drafts::ADVICE)
        .meta_schema(URI, include_str!("../meta/schema.json"))
        .build()
}
