//! Exact arithmetic, on hard cases and against 128-bit integers.

use std::cmp::Ordering::{Equal, Greater, Less};
use std::hash::{BuildHasher, RandomState};

use plumbline_json::{Decimal, Number};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn decimal(text: &str) -> Decimal {
    text.parse().expect(text)
}

#[test]
fn order_is_exact() {
    for (left, order, right) in [
        ("9007199254740993", Greater, "9007199254740992.0"),
        ("0.30000000000000000000001", Greater, "0.3"),
        ("-0", Equal, "0e99"),
        ("250", Equal, "2.50e2"),
        ("0.0012", Equal, "12e-4"),
        ("-1e999999999", Less, "-9e999999998"),
        ("1e-999999999", Greater, "0"),
        ("-9223372036854775809", Less, "-9223372036854775808"),
    ] {
        assert_eq!(decimal(left).as_number().compare(&decimal(right)), order, "{left} and {right}");
    }
}

#[test]
fn multiples_are_exact() {
    for (value, divisor, expected) in [
        ("19.99", "0.01", true),
        ("19.995", "0.01", false),
        ("18446744073709551618", "4", false),
        ("1e999999999", "1024", true),
        ("1e999999999", "3", false),
        ("0", "0.7", true),
        ("1", "0", false),
        ("246913578024691357802469135782", "123456789012345678901234567891", true),
        ("246913578024691357802469135783", "123456789012345678901234567891", false),
    ] {
        assert_eq!(decimal(value).as_number().is_multiple_of(&decimal(divisor)), expected, "{value} by {divisor}");
    }
}

#[test]
fn a_float_means_its_shortest_spelling() {
    let float = serde_json::Number::from_f64(0.3).unwrap();
    assert_eq!(Number::from(&float).compare(&decimal("0.3")), Equal);
    assert_eq!(Number::from(&float).compare(&decimal("0.299999999999999999999")), Greater);
    assert!(Number::from(&float).is_multiple_of(&decimal("0.1")));
}

/// A number's text, and its value in millionths.
fn number() -> impl Strategy<Value = (String, i128)> {
    (-120_i128..120, 0_u32..3, 0_u32..20).prop_map(|(digits, places, exponent)| {
        let text =
            format!("{:.*}e{}", places as usize, digits as f64 / 10_f64.powi(places as i32), exponent as i32 - 3);
        (text.replace("e0", ""), digits * 10_i128.pow(exponent + 3 - places))
    })
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 5000,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn arithmetic_agrees_with_integers((left, a) in number(), (right, b) in number()) {
        let (left, right) = (decimal(&left), decimal(&right));
        let hasher = RandomState::new();
        prop_assert_eq!(left.as_number().compare(&right), a.cmp(&b));
        prop_assert_eq!(left.as_number().is_integer(), a % 1_000_000 == 0);
        prop_assert_eq!(left.as_number().is_multiple_of(&right), b != 0 && a % b == 0);
        prop_assert_eq!(hasher.hash_one(left.as_number()) == hasher.hash_one(right.as_number()), a == b);
    }
}
