//! The scanner against `serde_json`, and on what people get wrong.

use plumbline_json::{Document, DuplicateKeys, Position, ScanOptions, Scanner};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

fn last_wins() -> ScanOptions {
    let mut options = ScanOptions::default();
    options.duplicate_keys = DuplicateKeys::LastWins;
    options
}

fn error(text: &str) -> String {
    Document::parse(text.as_bytes()).expect_err(text).to_string()
}

#[test]
fn errors_name_cause_and_place() {
    for (text, message) in [
        (" \n", "the input is empty at line 2, column 1"),
        ("[1, 2", "the input ends in the middle of a value at line 1, column 6"),
        ("\"\\u00", "the input ends in the middle of a value at line 1, column 6"),
        ("\u{feff}1", "JSON text must not start with a byte-order mark at line 1, column 1"),
        ("{\"é\": 1,\n}", "JSON does not allow a trailing comma at line 1, column 8"),
        ("[1 // one\n]", "JSON does not allow comments at line 1, column 4"),
        ("{'a': 1}", "expected a key in double quotes, found `'` at line 1, column 2"),
        ("[1}", "expected `,` or `]`, found `}` at line 1, column 3"),
        ("[\u{1b}]", "expected a value, found `\\u{1b}` at line 1, column 2"),
        ("[01]", "invalid number at line 1, column 2"),
        ("1 2", "more text follows the end of the value at line 1, column 3"),
        (r#""\ud800!""#, "this `\\u` escape is half of a surrogate pair, and no character at line 1, column 2"),
        ("{\"a\":1,\n \"\\u0061\":2}", "duplicate key \"a\" (first at line 1, column 2) at line 2, column 2"),
    ] {
        assert_eq!(error(text), message);
    }
    assert_eq!(Document::parse(b"[\"a\xff\"]").unwrap_err().position(), Position::new(1, 4));
}

#[test]
fn limits_are_told_apart_from_faults() {
    let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
    assert!(Document::parse(nested(1024).as_bytes()).is_ok());
    assert!(Document::parse(nested(1025).as_bytes()).unwrap_err().is_limit());
    assert!(Document::parse(b"1e0000000000000000000000001").is_ok());
    assert!(Document::parse(b"1e1000000000000000000").unwrap_err().is_limit());
    assert!(!Document::parse(b"1e").unwrap_err().is_limit());
}

#[test]
fn any_key_of_a_large_object_is_found_again_at_any_depth() {
    let mut scanner = Scanner::new();
    for (depth, len) in [(0, 60), (0, 400), (0, 700), (6, 60), (7, 60), (9, 60)] {
        // Each member has the same keys inside it, and every other key ends like the rest.
        let key = |at: usize| if at.is_multiple_of(2) { format!("k{at}") } else { format!("{at:03} has this end") };
        let inner = format!(r#"{{"{}": 0, "{}": 0}}"#, key(0), key(1));
        let members: String = (0..len).map(|at| format!(r#""{}": {inner}, "#, key(at))).collect();
        for last in (0..=len).rev().step_by(len / 60) {
            let text = format!(r#"{}{{{members}"{}": 0}}{}"#, "[".repeat(depth), key(last), "]".repeat(depth));
            let result = scanner.read(text.as_bytes(), ScanOptions::default(), |_| ());
            assert_eq!(result.is_ok(), last == len, "key {last} of {len}, {depth} levels down");
        }
    }
}

#[test]
fn the_last_duplicate_can_win() {
    let text = br#"{"a": {"x": 1, "x": 2}, "b": "\n", "a": [3], "a": {"y": 4, "y": 5}}"#;
    let document = Scanner::new().scan(text, last_wins()).unwrap();
    assert_eq!(document.root().to_string(), r#"{"b":"\n","a":{"y":5}}"#);
    assert_eq!(document.root().get("b").unwrap().span(), Some(29..33));
}

#[test]
fn emptying_keeps_the_other_values() {
    let document = Document::parse(br#"[{"a": [1]}, "\t", [2]]"#).unwrap();
    let first = document.root().pointer("/0").unwrap();
    assert_eq!(document.with_emptied(&[first.index()]).root().to_value(), json!([{}, "\t", [2]]));
}

/// JSON text with varied spacing, escapes and repeated keys.
fn text() -> impl Strategy<Value = String> {
    let string = r#""([a-c]|é|😀| |\\n|\\"|\\\\|\\u0061|\\ud83d\\ude00|[a-z]{30}){0,3}""#;
    let scalar = prop_oneof![string, "true|false|null", r"-?(0|[1-9][0-9]{0,20})(\.[0-9]{1,18})?([eE][+-]?[0-9])?"];
    let space = || r"( |\n|\r\n|\t| {35}){0,2}";
    scalar.prop_recursive(4, 40, 6, move |inner| {
        let item = (space(), inner, space()).prop_map(|(before, value, after)| before + &value + &after);
        let member = (space(), string, item.clone()).prop_map(|(space, key, value)| format!("{space}{key}:{value}"));
        prop_oneof![
            prop::collection::vec(item, 0..6).prop_map(|items| format!("[{}]", items.join(","))),
            prop::collection::vec(member, 0..6).prop_map(|members| format!("{{{}}}", members.join(","))),
        ]
    })
}

/// A text, as it is or with a byte replaced or the end cut off.
fn damaged_text() -> impl Strategy<Value = Vec<u8>> {
    (text(), any::<prop::sample::Index>(), any::<u8>(), 0..3).prop_map(|(text, place, byte, damage)| {
        let mut bytes = text.into_bytes();
        let place = place.index(bytes.len());
        match damage {
            0 => bytes[place] = byte,
            1 => bytes.truncate(place),
            _ => {}
        }
        bytes
    })
}

fn keys_in(value: &Value) -> usize {
    match value {
        Value::Array(items) => items.iter().map(keys_in).sum(),
        Value::Object(members) => members.len() + members.values().map(keys_in).sum::<usize>(),
        _ => 0,
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn scanner_agrees_with_serde_json(text in damaged_text()) {
        let ours = Scanner::new().scan(&text, last_wins());
        match serde_json::from_slice::<Value>(&text) {
            Ok(value) => prop_assert_eq!(ours.map(|document| document.root().to_value()), Ok(value)),
            Err(error) => prop_assert!(ours.is_err() || error.to_string().starts_with("number out of range")),
        }
    }

    #[test]
    fn duplicates_are_refused_exactly_when_present(texts in prop::collection::vec(text(), 1..4)) {
        let mut scanner = Scanner::new();
        for text in texts {
            // The generated strings hold no colon, so each colon is a key's.
            let is_unique = text.matches(':').count() == keys_in(&serde_json::from_str(&text).unwrap());
            let result = scanner.scan(text.as_bytes(), ScanOptions::default());
            prop_assert_eq!(result.is_ok(), is_unique);
            result.into_iter().for_each(|document| scanner.recycle(document));
        }
    }

    #[test]
    fn a_copy_of_a_value_prints_like_it(text in text()) {
        let value: Value = serde_json::from_str(&text).unwrap();
        prop_assert_eq!(Document::from_value(&value, last_wins()).unwrap().root().to_string(), value.to_string());
    }
}
