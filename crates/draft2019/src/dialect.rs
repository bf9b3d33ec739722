//! The draft as data: its keywords, formats and meta-schema.

use plumbline_core::{Dialect, Integers, Keyword, MediaType, Vocabulary};
use plumbline_formats as formats;
use plumbline_keywords::{annotations, any, arrays, drafts, logic, numeric, objects, references, strings};

use crate::URI;
use crate::keywords as own;

const CORE: &[(&str, &dyn Keyword)] = &[
    ("$schema", &annotations::PassiveText),
    ("$vocabulary", &annotations::Passive),
    ("$id", &references::Id),
    ("$anchor", &references::Anchor),
    ("$ref", &references::Ref),
    ("$recursiveAnchor", &own::RecursiveAnchor),
    ("$recursiveRef", &own::RecursiveRef),
    ("$defs", &references::Definitions),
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
    ("dependentSchemas", &objects::DependentSchemas),
    // Replaced in 2019-09, but still honoured: to ignore it would let invalid documents pass.
    ("dependencies", &objects::Dependencies),
    ("unevaluatedItems", &arrays::UnevaluatedItems),
    ("unevaluatedProperties", &objects::UnevaluatedProperties),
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
    ("minContains", &arrays::ContainsBound),
    ("maxContains", &arrays::ContainsBound),
    ("required", &objects::Required),
    ("dependentRequired", &objects::DependentRequired),
    ("minProperties", &objects::MinProperties),
    ("maxProperties", &objects::MaxProperties),
];

const META_DATA: &[(&str, &dyn Keyword)] = &[
    ("title", &annotations::Text),
    ("description", &annotations::Text),
    ("default", &annotations::DefaultValue),
    ("examples", &annotations::Examples),
    ("deprecated", &annotations::Flag),
    ("readOnly", &annotations::Flag),
    ("writeOnly", &annotations::Flag),
];

const FORMAT: &[(&str, &dyn Keyword)] = &[("format", &strings::Format)];

const CONTENT: &[(&str, &dyn Keyword)] = &[
    ("contentEncoding", &strings::ContentEncoding),
    ("contentMediaType", &strings::ContentMediaType),
    ("contentSchema", &strings::ContentSchema),
];

const FORMATS: &formats::Table = &[
    ("date-time", formats::is_date_time),
    ("date", formats::is_date),
    ("time", formats::is_time),
    ("duration", formats::is_duration),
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
    ("uuid", formats::is_uuid),
    ("json-pointer", formats::is_json_pointer),
    ("relative-json-pointer", formats::is_relative_json_pointer),
    ("regex", formats::is_regex),
];

macro_rules! meta_schemas {
    ($($name:literal),*) => {
        [$((concat!("https://json-schema.org/draft/2019-09/meta/", $name), include_str!(concat!("../meta/", $name, ".json")))),*]
    };
}

fn vocabulary(name: &str, keywords: &[(&str, &'static dyn Keyword)]) -> Vocabulary {
    Vocabulary::new(&format!("https://json-schema.org/draft/2019-09/vocab/{name}")).keywords(keywords)
}

pub(crate) fn build() -> Dialect {
    let builder = Dialect::builder(URI)
        .name("2019-09")
        .vocabulary(vocabulary("core", CORE))
        .vocabulary(vocabulary("applicator", APPLICATOR))
        .vocabulary(vocabulary("validation", VALIDATION))
        .vocabulary(vocabulary("meta-data", META_DATA))
        .vocabulary(vocabulary("format", FORMAT))
        .vocabulary(vocabulary("content", CONTENT))
        .formats(formats::from_table(FORMATS))
        .encodings(formats::encodings())
        .media_types([MediaType::json()])
        .advise_on(drafts::ADVICE)
        .meta_schema(URI, include_str!("../meta/schema.json"));
    let parts = meta_schemas!["core", "applicator", "validation", "meta-data", "format", "content"];
    parts.into_iter().fold(builder, |builder, (uri, json)| builder.meta_schema(uri, json)).build()
}
