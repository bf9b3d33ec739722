//! `plumbline-formats`.

use plumbline_core::{Encoding, Format};

functions! { plumbline_formats {
    fn is_date(text: &str) -> bool;
    fn is_date_time(text: &str) -> bool;
    fn is_time(text: &str) -> bool;
    fn is_duration(text: &str) -> bool;
    fn is_email(text: &str) -> bool;
    fn is_idn_email(text: &str) -> bool;
    fn decode_base16(text: &str) -> Option<Vec<u8>>;
    fn decode_base32(text: &str) -> Option<Vec<u8>>;
    fn decode_base64(text: &str) -> Option<Vec<u8>>;
    fn decode_base64url(text: &str) -> Option<Vec<u8>>;
    fn is_hostname(text: &str) -> bool;
    fn is_idn_hostname(text: &str) -> bool;
    fn is_rfc1123_hostname(text: &str) -> bool;
    fn is_ipv4(text: &str) -> bool;
    fn is_ipv4_cidr(text: &str) -> bool;
    fn is_ipv6(text: &str) -> bool;
    fn is_ipv6_cidr(text: &str) -> bool;
    fn is_json_pointer(text: &str) -> bool;
    fn is_relative_json_pointer(text: &str) -> bool;
    fn is_relative_json_pointer_with_index_manipulation(text: &str) -> bool;
    fn cidr() -> impl Iterator<Item = Format> + Send + Sync;
    fn encodings() -> impl Iterator<Item = Encoding> + Send + Sync;
    fn is_iri(text: &str) -> bool;
    fn is_iri_reference(text: &str) -> bool;
    fn is_regex(text: &str) -> bool;
    fn is_uri(text: &str) -> bool;
    fn is_uri_reference(text: &str) -> bool;
    fn is_uri_template(text: &str) -> bool;
    fn is_uuid(text: &str) -> bool;
}}
