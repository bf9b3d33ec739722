//! The validators that the build script lists give the expected verdicts, and the evaluator's errors.

use cases::describe;
use plumbline::{ValidationError, Validator};
use serde_json::Value;

struct Functions {
    is_valid: fn(&Value) -> bool,
    is_valid_json: fn(&'static str) -> bool,
    validate: fn(&Value) -> Result<(), ValidationError>,
    validate_json: fn(&'static str) -> Result<(), ValidationError>,
    validator: fn() -> &'static Validator,
}

macro_rules! functions {
    ($case:ident) => {
        Functions {
            is_valid: $case::is_valid,
            is_valid_json: $case::is_valid_json,
            validate: $case::validate,
            validate_json: $case::validate_json,
            validator: $case::validator,
        }
    };
}

include!(concat!(env!("OUT_DIR"), "/validators.rs"));

/// Each case's name, and its texts with their verdicts.
type Documents = Vec<(String, Vec<(String, bool)>)>;

#[test]
fn generated_validators_agree_with_the_evaluator() {
    let documents: Documents = serde_json::from_str(include_str!(concat!(env!("OUT_DIR"), "/documents.json"))).unwrap();
    let (mut verdicts, mut failures) = ([0, 0], Vec::new());
    for ((name, documents), functions) in documents.leak().iter().zip(VALIDATORS) {
        for (text, is_valid) in documents {
            verdicts[usize::from(*is_valid)] += 1;
            failures.extend(disagreement(functions, text, *is_valid).map(|way| format!("{name}: {way} on {text}")));
        }
    }
    println!("{} validators, on {} invalid and {} valid documents", VALIDATORS.len(), verdicts[0], verdicts[1]);
    assert!(verdicts.iter().all(|&count| count > 500), "the cases are lopsided: {verdicts:?}");
    assert!(failures.is_empty(), "{} disagree:\n{}", failures.len(), failures.join("\n"));
}

fn disagreement(functions: &Functions, text: &'static str, is_valid: bool) -> Option<&'static str> {
    let evaluator = (functions.validator)();
    if (functions.is_valid_json)(text) != is_valid {
        return Some("is_valid_json");
    }
    if describe(&(functions.validate_json)(text)) != describe(&evaluator.validate_json(text)) {
        return Some("validate_json");
    }
    // A `Value` rounds some numbers, which may change the verdict, and cannot hold others.
    let value = serde_json::from_str(text).ok()?;
    if (functions.is_valid)(&value) != evaluator.is_valid(&value) {
        return Some("is_valid");
    }
    (describe(&(functions.validate)(&value)) != describe(&evaluator.validate(&value))).then_some("validate")
}
