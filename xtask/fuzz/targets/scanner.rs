//! The vector and portable scanners agree with each other, and with `serde_json`.
//!
//! The input is JSON text.

#![no_main]

use plumbline::json::{Document, ScanOptions, Scanner, SyntaxError};
use serde_json::Value;

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    let _ = scan_both_ways(text, false);
    match (scan_both_ways(text, true), serde_json::from_slice::<Value>(text)) {
        (Ok(ours), Ok(theirs)) => assert!(same(&ours, &theirs), "{ours} is not {theirs}"),
        (Err(ours), Ok(_)) => assert!(ours.is_limit(), "only serde_json accepts this: {ours}"),
        // Our numbers are exact, so they may be larger than any `f64`.
        (Ok(_), Err(theirs)) => assert!(theirs.to_string().starts_with("number out of range"), "{theirs}"),
        (Err(_), Err(_)) => {}
    }
});

fn scan_both_ways(text: &[u8], last_wins: bool) -> Result<Value, SyntaxError> {
    let mut options = ScanOptions::default();
    options.duplicate_keys = fuzz::duplicate_keys(last_wins);
    // Below the 128 levels of `serde_json`.
    options.max_depth = 100;
    let contents = |document: Document<'_>| (document.root().to_value(), document.root().span());
    let portable = Scanner::portable().scan(text, options).map(contents);
    Scanner::each_kind().for_each(|mut scanner| assert_eq!(scanner.scan(text, options).map(contents), portable));
    portable.map(|(value, _)| value)
}

/// Equality that does not tell an integer from the same number as a float.
fn same(ours: &Value, theirs: &Value) -> bool {
    match (ours, theirs) {
        (Value::Number(ours), Value::Number(theirs)) => ours.as_f64() == theirs.as_f64(),
        (Value::Array(ours), Value::Array(theirs)) => {
            ours.len() == theirs.len() && ours.iter().zip(theirs).all(|(ours, theirs)| same(ours, theirs))
        }
        (Value::Object(ours), Value::Object(theirs)) => {
            ours.keys().eq(theirs.keys()) && ours.iter().all(|(key, ours)| same(ours, &theirs[key]))
        }
        _ => ours == theirs,
    }
}
