//! The dialects as data: what each adds to its draft.

use plumbline_core::{Dialect, DialectBuilder, Keyword, Vocabulary};
use plumbline_formats as formats;
use plumbline_keywords::{annotations, any, arrays, logic, objects};

use crate::Version;
use crate::discriminator::Discriminator;
use crate::keywords as own;

const EVERY_VERSION: &[(&str, &dyn Keyword)] = &[
    ("discriminator", &Discriminator),
    ("example", &annotations::DefaultValue),
    ("externalDocs", &annotations::Annotation),
    ("xml", &annotations::Annotation),
    ("format", &own::Format),
];

const BEFORE_3_1: &[(&str, &dyn Keyword)] = &[
    ("id", &annotations::Annotation),
    ("minimum", &own::MINIMUM),
    ("maximum", &own::MAXIMUM),
    ("exclusiveMinimum", &own::Exclusive(own::MINIMUM)),
    ("exclusiveMaximum", &own::Exclusive(own::MAXIMUM)),
    ("readOnly", &annotations::Flag),
    ("writeOnly", &annotations::Flag),
    ("deprecated", &annotations::Flag),
];

/// Generators write these although OpenAPI lacked them before 3.1. To ignore them would let invalid documents pass, so
/// they work, and only the meta-schema objects.
const OF_LATER_DRAFTS: &[(&str, &dyn Keyword)] = &[
    ("const", &any::Const),
    ("if", &logic::If),
    ("then", &logic::Branch),
    ("else", &logic::Branch),
    ("prefixItems", &own::PrefixItems),
    ("contains", &arrays::EvaluatingContains),
    ("minContains", &arrays::ContainsBound),
    ("maxContains", &arrays::ContainsBound),
    ("unevaluatedItems", &arrays::UnevaluatedItems),
    ("propertyNames", &objects::PropertyNames),
    ("dependentRequired", &objects::DependentRequired),
    ("dependentSchemas", &objects::DependentSchemas),
    ("unevaluatedProperties", &objects::UnevaluatedProperties),
];

const ONLY_2_0: &[(&str, &dyn Keyword)] = &[
    ("type", &own::Type { nullable: "x-nullable" }),
    ("x-nullable", &own::Nullable),
    // A parameter that is not in the body is its own schema.
    ("required", &own::RequiredOrFlag),
    ("name", &annotations::Text),
    ("in", &annotations::Text),
    ("collectionFormat", &annotations::Text),
    ("allowEmptyValue", &annotations::Flag),
];

const ONLY_3_0: &[(&str, &dyn Keyword)] =
    &[("type", &own::Type { nullable: "nullable" }), ("nullable", &own::Nullable)];

/// These test strings. For numbers, the keyword `format` gives the first two their bounds.
const FORMATS: &formats::Table = &[
    ("int32", |text| text.parse::<i32>().is_ok()),
    ("int64", |text| text.parse::<i64>().is_ok()),
    ("byte", |text| formats::decode_base64(text).is_some()),
    ("float", |_| true),
    ("double", |_| true),
    ("binary", |_| true),
    ("password", |_| true),
];

/// Those that 2020-12 has and draft 4 lacks.
const LATER_FORMATS: &formats::Table = &[
    ("date", formats::is_date),
    ("time", formats::is_time),
    ("duration", formats::is_duration),
    ("idn-email", formats::is_idn_email),
    ("idn-hostname", formats::is_idn_hostname),
    ("uri-reference", formats::is_uri_reference),
    ("uri-template", formats::is_uri_template),
    ("iri", formats::is_iri),
    ("iri-reference", formats::is_iri_reference),
    ("uuid", formats::is_uuid),
    ("json-pointer", formats::is_json_pointer),
    ("relative-json-pointer", formats::is_relative_json_pointer_with_index_manipulation),
    ("regex", formats::is_regex),
];

pub(crate) fn of_2_0() -> Dialect {
    before_3_1(Version::V2_0, ONLY_2_0, include_str!("../meta/2.0.json"))
}

pub(crate) fn of_3_0() -> Dialect {
    before_3_1(Version::V3_0, ONLY_3_0, include_str!("../meta/3.0.json"))
}

pub(crate) fn of_3_1() -> Dialect {
    extend(&plumbline_draft2020::dialect(), Version::V3_1, "https://spec.openapis.org/oas/3.1/vocab/base").build()
}

fn before_3_1(version: Version, only: &[(&str, &'static dyn Keyword)], meta_schema: &'static str) -> Dialect {
    let uri = version.dialect_uri();
    extend(&plumbline_draft4::dialect(), version, uri)
        .vocabulary(Vocabulary::new(uri).keywords(BEFORE_3_1).keywords(OF_LATER_DRAFTS).keywords(only))
        .formats(formats::from_table(LATER_FORMATS))
        // In every version, tools may ignore formats.
        .assert_formats(false)
        .meta_schema(uri, meta_schema)
        .build()
}

fn extend(draft: &Dialect, version: Version, vocabulary: &str) -> DialectBuilder {
    draft
        .extend(version.dialect_uri())
        .vocabulary(Vocabulary::new(vocabulary).keywords(EVERY_VERSION))
        .formats(formats::from_table(FORMATS))
}
