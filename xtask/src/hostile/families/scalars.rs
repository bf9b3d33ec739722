//! Patterns, strings and numbers that are costly to judge.

use super::{array, family, fill, join, key, nest, object, quoted, with};
use crate::hostile::case::Limit::{Backtracking, Digits, PatternSize, Steps};
use crate::hostile::case::{Family, invalid, valid};

pub(super) const FAMILIES: &[Family] = &[
    family("long pattern", 50_000, |n| valid(pattern(join(n, "|", key)), quoted(key(1))).or(PatternSize)),
    family("deep pattern", 10_000, |n| valid(pattern(nest(n, "(", "a", ")")), quoted("a")).or(PatternSize)),
    family("repeats of repeats", 1000, |n| {
        invalid(pattern(fill("((a{@}){@}){@}", n)), quoted("a".repeat(n))).or(PatternSize)
    }),
    family("many large patterns", 2000, |n| {
        let each = |at| pattern(fill(r"(\\p{L}+\\d){40}@", at));
        invalid(with("anyOf", array(n, each)), quoted("é1".repeat(100))).or(Steps)
    }),
    family("nested quantifiers", 10_000_000, |n| invalid(pattern("^(a+)+$"), almost(n))),
    family("pattern with many states", 1_000_000, |n| {
        let letters = join(n, "", |at| if (at * at / 7 + at).count_ones() % 2 == 0 { 'a' } else { 'b' });
        invalid(pattern("a[ab]{500}[^ab]"), quoted(letters)).or(Steps)
    }),
    family("backtracking", 1000, |n| invalid(pattern(BACKTRACKS), almost(n)).or(Backtracking)),
    family("backtracking under not", 1000, |n| valid(with("not", pattern(BACKTRACKS)), almost(n)).or(Backtracking)),
    family("backtracking in many strings", 100_000, |n| {
        valid(with("items", with("not", pattern(BACKTRACKS))), array(n, |_| almost(14))).or(Steps)
    }),
    family("many patterns on many keys", 20_000, |n| {
        let schema = with("patternProperties", object(n, |at| fill("^x@$", at), |_| false));
        valid(schema, object(n, key, |_| 1)).or(Steps)
    }),
    family("long string under formats", 1_000_000, |n| {
        let formats = ["idn-hostname", "idn-email", "iri", "regex", "duration", "date-time", "uri-template"];
        let schema = with("anyOf", array(formats.len(), |at| with("format", quoted(formats[at]))));
        invalid(schema, quoted("é".repeat(n) + "({"))
    }),
    family("many strings that are patterns", 100_000, |n| {
        valid(with("items", with("format", quoted("regex"))), array(n, |_| quoted(r"(?i:[\\p{L}\\P{Lu}])"))).or(Steps)
    }),
    family("huge exponents", 100_000, |n| {
        let schema = r#"{"items":{"type":"integer","minimum":1e999999998,"multipleOf":2.5e-999999999}}"#;
        valid(schema, array(n, |_| "1e999999999"))
    }),
    family("huge exponent under multipleOf", 999_999_999, |n| invalid(with("multipleOf", 7), fill("1e@", n))),
    family("long exponent", 1_000_000, |n| valid(with("minimum", 0), fill("1e@", digits(n))).or(Digits)),
    family("long number under bounds", 10_000_000, |n| {
        invalid(fill(r#"{"minimum":@,"exclusiveMaximum":@}"#, digits(n)), digits(n))
    }),
    family("long number under const", 10_000_000, |n| valid(with("const", digits(n)), digits(n) + ".0")),
    family("long number under multipleOf", 10_000_000, |n| valid(with("multipleOf", 7), digits(n))),
    family("long divisor", 1_000_000, |n| valid(with("multipleOf", digits(n)), digits(2 * n)).or(Steps)),
    family("long bound on many numbers", 500_000, |n| {
        valid(with("items", with("maximum", fill("7.@", digits(n)))), array(n, |_| "7.7")).or(Steps)
    }),
    family("long number under many consts", 100_000, |n| {
        invalid(with("anyOf", array(n, |at| with("const", at))), digits(10 * n)).or(Steps)
    }),
    family("long number under many types", 100_000, |n| {
        let schema = with("allOf", array(n, |_| with("not", with("type", quoted("integer")))));
        valid(schema, digits(10 * n) + ".5").or(Steps)
    }),
];

/// The back-reference keeps it from being an automaton.
const BACKTRACKS: &str = r"^(a+)+\\1$";

fn pattern(text: impl AsRef<str>) -> String {
    with("pattern", quoted(text.as_ref()))
}

fn almost(len: usize) -> String {
    quoted("a".repeat(len) + "!")
}

fn digits(len: usize) -> String {
    "7".repeat(len)
}
