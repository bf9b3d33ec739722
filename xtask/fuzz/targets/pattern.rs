//! Any pattern compiles or is refused, and the matching engines agree on it.
//!
//! The input is a pattern and some texts, with a NUL before each text.

#![no_main]

use std::sync::LazyLock;

use plumbline::{Draft, Options, ValidationError, Validator};
use serde_json::json;

static OPTIONS: LazyLock<Options> = LazyLock::new(|| fuzz::options().draft(Draft::Draft2020).check_schemas(false));

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let input = String::from_utf8_lossy(input);
    let mut fields = input.split('\0');
    let pattern = fields.next().unwrap_or_default();
    let Some(direct) = compile(pattern) else { return };
    // An empty lookbehind changes no match, but only the backtracking engine can run it.
    let backtracking = compile(&format!("(?<=)(?:{pattern})"));
    for text in fields.take(8).chain(["", "aab 01_é\n😀", pattern]) {
        let other = backtracking.as_ref().and_then(|validator| matches(validator, text));
        if let (Some(direct), Some(other)) = (matches(&direct, text), other) {
            assert_eq!(direct, other, "{pattern:?} on {text:?}");
        }
    }
});

fn compile(pattern: &str) -> Option<Validator> {
    OPTIONS.compile(&json!({"pattern": pattern})).map_err(|error| error.to_string()).ok()
}

/// Whether the text matches, unless a limit is reached.
fn matches(validator: &Validator, text: &str) -> Option<bool> {
    match validator.decide_json(json!(text).to_string()) {
        Err(ValidationError::Undecided(_)) => None,
        verdict => Some(verdict.expect("the text is JSON")),
    }
}
