//! No format or content encoding panics, and a wider format accepts what a narrower one does.
//!
//! The input is a string.

#![no_main]

use std::hint::black_box;

use plumbline::formats::*;

type Check = fn(&str) -> bool;

const NARROW_AND_WIDE: [(Check, Check); 6] = [
    (is_uri, is_uri_reference),
    (is_uri, is_iri),
    (is_iri, is_iri_reference),
    (is_uri_reference, is_iri_reference),
    (is_hostname, is_rfc1123_hostname),
    (is_relative_json_pointer, is_relative_json_pointer_with_index_manipulation),
];

const OTHERS: [Check; 15] = [
    is_date,
    is_date_time,
    is_duration,
    is_email,
    is_idn_email,
    is_idn_hostname,
    is_ipv4,
    is_ipv4_cidr,
    is_ipv6,
    is_ipv6_cidr,
    is_json_pointer,
    is_regex,
    is_time,
    is_uri_template,
    is_uuid,
];

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let text = &*String::from_utf8_lossy(input);
    for (pair, (narrow, wide)) in NARROW_AND_WIDE.iter().enumerate() {
        assert!(narrow(text) <= wide(text), "pair {pair} on {text:?}");
    }
    black_box(OTHERS.map(|check| check(text)));
    black_box([decode_base16, decode_base32, decode_base64, decode_base64url].map(|decode| decode(text)));
});
