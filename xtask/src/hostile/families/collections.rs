//! Arrays and objects with very many children.

use super::{array, family, fill, key, nest, object, quoted, with};
use crate::hostile::case::Limit::{OutputUnits, Steps};
use crate::hostile::case::{Case, Family, invalid, valid};

const UNIQUE: &str = r#"{"uniqueItems":true}"#;

pub(super) const FAMILIES: &[Family] = &[
    family("uniqueItems, objects", 500_000, |n| held(invalid(UNIQUE, array(n + 1, |at| record(at % n))))),
    family("uniqueItems, objects, streamed", 1_200_000, |n| invalid(UNIQUE, array(n + 1, |at| record(at % n)))),
    family("uniqueItems, the most held", 16_000_000, |n| held(valid(UNIQUE, array(n, |at| at)))),
    family("uniqueItems, close numbers", 500_000, |n| {
        held(valid(UNIQUE, array(n, |at| fill("1.00000000000000000000@1", at))))
    }),
    family("uniqueItems, wide objects", 100_000, |n| {
        held(invalid(UNIQUE, format!("[{},{}]", object(n, key, |_| 1), object(n, |at| key(n - 1 - at), |_| 1))))
    }),
    family("uniqueItems at each level", 1000, |n| {
        let schema = r##"{"uniqueItems":true,"items":{"$ref":"#"}}"##;
        held(valid(schema, nest(n, "[1,2,3,4,5,6,7,8,", &array(20_000, |at| at), "]")).or(Steps))
    }),
    family("enum of objects", 100_000, |n| {
        held(invalid(with("items", with("enum", array(n, record))), array(n, |at| record(at + 1))))
    }),
    family("enum of strings, misspelt", 100_000, |n| {
        invalid(with("items", with("enum", names(n, key))), names(n, misspelt))
    }),
    family("enum of one value, repeated", 100_000, |n| {
        invalid(with("items", with("enum", array(n, |_| "[1]"))), array(n, |at| if at + 1 < n { "[1]" } else { "[2]" }))
    }),
    family("many keys", 1_000_000, |n| {
        held(valid(with("propertyNames", with("maxLength", 10)), object(n, key, |_| 1)))
    }),
    family("many keys, streamed", 2_000_000, |n| invalid(with("maxProperties", n - 1), object(n, key, |_| 1))),
    family("many keys, misspelt", 100_000, |n| invalid(closed(n, key), object(n, misspelt, |_| 1))),
    family("many keys, verbose", 100_000, |n| invalid(closed(n, key), object(n, misspelt, |_| 1)).verbose()),
    family("many required, misspelt", 100_000, |n| {
        invalid(with("required", names(n, key)), object(250, misspelt, |_| 1))
    }),
    family("many required, last missing", 100_000, |n| {
        invalid(with("required", names(n, key)), object(n - 1, key, |_| 1))
    }),
    family("many required, streamed", 200_000, |n| {
        invalid(with("required", names(n, key)), object(n - 1, key, filler))
    }),
    family("many dependentRequired", 100_000, |n| {
        let schema = with("dependentRequired", object(n, key, |at| names(1, |_| key(n - 1 - at))));
        valid(schema, object(n, key, |_| 1))
    }),
    family("many dependentRequired, streamed", 100_000, |n| {
        let schema = with("dependentRequired", object(n, key, |at| names(1, |_| key(at + 1))));
        invalid(schema, object(n, key, filler))
    }),
    family("many errors", 5_000_000, |n| invalid(with("items", false), array(n, |_| 1))),
    family("many errors, verbose", 2_000_000, |n| {
        invalid(with("items", with("minimum", 2)), array(n, |_| 1)).verbose().or(OutputUnits)
    }),
    family("errors under a long key, verbose", 100_000, |n| {
        let schema = with("additionalProperties", with("items", false));
        invalid(schema, with(&"k".repeat(n), array(n, |_| 1))).verbose().or(OutputUnits)
    }),
    family("keys with the same ends", 100_000, |n| held(valid(closed(n, same_ends), object(n, same_ends, |_| 1)))),
    family("keys with one slot", 50_000, |n| {
        let keys = one_slot(n);
        held(valid(closed(n, |at| keys[at].clone()), object(n, |at| keys[at].clone(), |_| 1)))
    }),
    family("objects that seem to repeat keys", 200_000, |n| {
        held(valid(true, array(n, |_| object(3, same_ends, |_| 1))))
    }),
];

/// A line of JSON Lines is never streamed, however long it is.
fn held(case: Case) -> Case {
    case.named("document.jsonl")
}

/// A value so long that a document is streamed at both sizes.
fn filler(_: usize) -> String {
    quoted("a".repeat(250))
}

fn record(index: usize) -> String {
    fill(r#"{"a":0,"b":[{"c":@}]}"#, index)
}

fn names(len: usize, name: impl Fn(usize) -> String) -> String {
    array(len, |at| quoted(name(at)))
}

fn closed(len: usize, name: impl Fn(usize) -> String) -> String {
    fill(r#"{"properties":@,"additionalProperties":false}"#, object(len, name, |_| with("minimum", 0)))
}

fn misspelt(index: usize) -> String {
    format!("kye{index:07}")
}

/// Alike in all that the schema's table of names and the scanner's filter for repeats look at.
fn same_ends(index: usize) -> String {
    format!("same start {index:07} same end")
}

/// Short keys that the fixed factors of the schema's table of names send to its first few slots.
fn one_slot(len: usize) -> Vec<String> {
    const FACTOR: u64 = 0x9E37_79B9_7F4A_7C15_u64.wrapping_add(0xC2B2_AE3D_27D4_EB4F);
    let word = |seed: u64| (0..8).fold(0, |word, at| word << 8 | (u64::from(b'a') + (seed >> (4 * at) & 15)));
    let words = (0..).map(word).filter(|word: &u64| word.wrapping_mul(FACTOR) >> 58 == 0);
    words.take(len).map(|word| word.to_le_bytes().map(char::from).iter().collect()).collect()
}
