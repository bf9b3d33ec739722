//! Damaged examples reach deep into every parser. None may panic, and formats that extend one
//! another must still agree.

use plumbline_formats::*;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

type Format = fn(&str) -> bool;

const EXAMPLES: &[&str] = &[
    "",
    "2012-06-30T19:59:60.5-04:00",
    "2031-05-09",
    "17:04:00Z",
    "P7Y5M3DT8H5M9S",
    "ada.l@example.org",
    r#""a\"b"@[IPv6:1::192.0.2.1]"#,
    "zoë@bücher.example",
    "www.xn--caf-dma.example",
    "col·legi.می\u{200C}رود。ア・イ",
    "192.0.2.1",
    "192.0.2.0/24",
    "2001:db8::1",
    "2001:db8::/32",
    "https://u@[::1]:80/a%20b?c#d",
    "/a%20b{?c.d:12,e*}",
    "0b7e5c1a-64f2-4d39-a8c0-5e91d2f7b346",
    "/a~0/b~1",
    "1/a~0",
    "1-2#",
    "cGx1bWI=",
    "MFRGG===",
    "c0ffee",
];

const FORMATS: &[Format] = &[
    is_date,
    is_date_time,
    is_duration,
    is_email,
    is_hostname,
    is_idn_email,
    is_idn_hostname,
    is_ipv4,
    is_ipv4_cidr,
    is_ipv6,
    is_ipv6_cidr,
    is_iri,
    is_iri_reference,
    is_json_pointer,
    is_relative_json_pointer,
    is_relative_json_pointer_with_index_manipulation,
    is_rfc1123_hostname,
    is_time,
    is_uri,
    is_uri_reference,
    is_uri_template,
    is_uuid,
];

/// Whatever the first of a pair accepts, the second does.
const NARROW_AND_WIDE: &[(Format, Format)] = &[
    (is_email, is_idn_email),
    (is_hostname, is_idn_hostname),
    (is_hostname, is_rfc1123_hostname),
    (is_uri, is_uri_reference),
    (is_uri, is_iri),
    (is_iri, is_iri_reference),
    (is_uri_reference, is_iri_reference),
    (is_iri_reference, is_uri_template),
    (is_relative_json_pointer, is_relative_json_pointer_with_index_manipulation),
];

/// An example with up to three characters inserted, replaced or removed.
fn damaged_example() -> impl Strategy<Value = String> {
    let character = prop_oneof![prop::char::range(' ', '~'), any::<char>()];
    let edit = (any::<Index>(), 0..=1_usize, prop::option::of(character));
    (select(EXAMPLES), prop::collection::vec(edit, 0..=3)).prop_map(|(example, edits)| {
        let mut chars: Vec<char> = example.chars().collect();
        for (place, removed, inserted) in edits {
            let start = place.index(chars.len() + 1);
            let end = chars.len().min(start + removed);
            chars.splice(start..end, inserted);
        }
        chars.into_iter().collect()
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 5_000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn formats_never_panic_and_read_to_the_end(text in damaged_example()) {
        let spoiled = format!("{text}~\n");
        for (row, format) in FORMATS.iter().enumerate() {
            // The verdict could go either way: all that matters is that there is one.
            format(&text);
            prop_assert!(!format(&spoiled), "row {row}");
        }
    }

    #[test]
    fn formats_allocate_only_for_international_names(text in damaged_example()) {
        if text.is_ascii() && !text.contains("--") {
            for (row, format) in FORMATS.iter().enumerate() {
                let allocations = allocation_counter::measure(|| _ = format(&text)).count_total;
                prop_assert_eq!(allocations, 0, "row {}", row);
            }
        }
    }

    #[test]
    fn wider_formats_accept_what_narrower_ones_do(text in damaged_example()) {
        for (row, (narrow, wide)) in NARROW_AND_WIDE.iter().enumerate() {
            prop_assert!(!narrow(&text) || wide(&text), "row {row}");
        }
    }

    #[test]
    fn decoders_give_as_many_bytes_as_the_symbols_hold(text in damaged_example()) {
        let symbols = text.chars().filter(|c| !matches!(c, '=' | '\r' | '\n')).count();
        let outcomes = [
            (decode_base64(&text), 6),
            (decode_base64url(&text), 6),
            (decode_base32(&text), 5),
            (decode_base16(&text), 4),
        ];
        for (bytes, bits) in outcomes {
            if let Some(bytes) = bytes {
                prop_assert_eq!(bytes.len(), symbols * bits / 8);
            }
        }
    }
}
