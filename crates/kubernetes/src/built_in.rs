//! The few schemas that are needed with no OpenAPI file at hand: `metadata`, lists, and CRDs themselves.

pub(crate) const URI: &str = "urn:plumbline:kubernetes:built-in";
pub(crate) const JSON: &str = include_str!("../meta/built-in.json");

/// The URI of one of the definitions.
pub(crate) fn uri_of(name: &str) -> String {
    format!("{URI}#/definitions/{name}")
}
