//! The draft as data: its keywords, formats and meta-schema.

use plumbline_core::{Dialect, Integers, Keyword, MediaType, Vocabulary};
use plumbline_formats as formats;
use plumbline_keywords::{annotations, any, arrays, drafts, logic, numeric, objects, references, strings};

use crate::URI;

const CORE: &[(&str, &dyn Keyword)] = &[
    ("$schema", &annotations::PassiveText),
    ("$id", &references::IdOrAnchor),
    ("$ref", &references::ExclusiveRef),
    ("definitions", &references::Definitions),
    ("$comment", &annotations::PassiveText),
];

const APPLICATOR: &[(&str, &dyn Keyword)] = &[
    ("allOf", &logic::AllOf),
    ("anyOf", &logic::AnyOf),
    ("oneOf", &logic::OneOf),
    ("not", &logic::Not),
    ("if", &logic::If),
    ("then", &logic::Branch),
    ("else", &logic::Branch),
    ("items", &arrays::ItemsOrTuple),
    ("additionalItems", &arrays::AdditionalItems),
    ("contains", &arrays::Contains),
    ("properties", &objects::Properties),
    ("patternProperties", &objects::PatternProperties),
    ("additionalProperties", &objects::AdditionalProperties),
    ("propertyNames", &objects::PropertyNames),
    ("dependencies", &objects::Dependencies),
];

const VALIDATION: &[(&str, &dyn Keyword)] = &[
    ("type", &any::Type(Integers::ByValue)),
    ("enum", &any::Enum),
    ("const", &any::Const),
    ("minimum", &numeric::Minimum),
    ("maximum", &numeric::Maximum),
    ("exclusiveMinimum", &numeric::ExclusiveMinimum),
    ("exclusiveMaximum", &numeric::ExclusiveMaximum),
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
    ("contentEncoding", &strings::ContentEncoding),
    ("contentMediaType", &strings::ContentMediaType),
];

const META_DATA: &[(&str, &dyn Keyword)] = &[
    ("title", &annotations::Text),
    ("description", &annotations::Text),
    ("default", &annotations::DefaultValue),
    ("examples", &annotations::Examples),
    ("readOnly", &annotations::Flag),
    ("writeOnly", &annotations::Flag),
];

const FORMATS: &formats::Table = &[
    ("date-time", formats::is_date_time),
    ("date", formats::is_date),
    ("time", formats::is_time),
    ("email", formats::is_email),
    ("idn-email", formats::is_idn_email),
    ("hostname", formats::is_hostname),
    ("idn-hostname", formats::is_idn_hostname),
    ("ipv4", formats::is_ipv4),
    ("ipv6", formats::is_ipv6),
    ("uri", formats::is_uri),
    ("uri-reference", formats::is_uri_reference),
    ("uri-template", formats::is_uri_template),
    ("iri", formats::is_iri),
    ("iri-reference", formats::is_iri_reference),
    ("json-pointer", formats::is_json_pointer),
    ("relative-json-pointer", formats::is_relative_json_pointer),
    ("regex", formats::is_regex),
];

pub(crate) fn build() -> Dialect {
    Dialect::builder(URI)
        .name("7")
        .vocabulary(Vocabulary::new(URI).keywords(CORE).keywords(APPLICATOR).keywords(VALIDATION).keywords(META_DATA))
        .formats(formats::from_table(FORMATS))
        .encodings(formats::encodings())
        .media_types([MediaType::json()])
        .assert_formats(true)
        .assert_content(true)
        .advise_on(drafts::ADVICE)
        .meta_schema(URI, include_str!("../meta/schema.json"))
        .build()
}
