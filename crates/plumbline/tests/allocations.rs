//! A verdict on a warm validator allocates nothing, and a plain error next to nothing. This is a binary
//! of its own, as it counts in the allocator.

use std::path::PathBuf;
use std::{env, fs};

use serde_json::{Value, json};

/// A pattern's automaton is built whenever its credit runs out, so any early pass may allocate. But
/// an allocation for each document would show in all of them.
const MOST_PASSES: usize = 30;

fn assert_none(name: &str, schema: &Value, texts: &[&str]) {
    let validator = plumbline::options().assert_formats(false).compile(schema).unwrap();
    let values: Vec<Value> = texts.iter().map(|text| serde_json::from_str(text).unwrap()).collect();
    let pass = || {
        assert!(texts.iter().all(|text| validator.is_valid_json(text)), "{name}");
        assert!(values.iter().all(|value| validator.is_valid(value)), "{name}");
    };
    let mut counts = (0..MOST_PASSES).map(|_| allocation_counter::measure(pass).count_total);
    assert!(counts.any(|count| count == 0), "{name} allocates in every pass");
}

#[test]
fn with_the_checks_that_need_scratch_memory() {
    let schema = json!({
        "anyOf": [{"required": ["a"], "properties": {"a": {"$ref": "#"}}}, {"patternProperties": {"^(b|cd)+$": true}}],
        "properties": {"list": {"uniqueItems": true, "items": {"multipleOf": 0.5}}},
        "unevaluatedProperties": {"pattern": "^(?!x)\\w+\\n$"}
    });
    let text = r#"{"a": {"bcd": 1}, "list": [1, 2, 3, 4, 5, 6, 7, 8, 9.5, {"k": []}], "\u0065": "text\n"}"#;
    assert_none("the example", &schema, &[text]);
    assert!(allocation_counter::measure(|| drop(std::hint::black_box(schema.clone()))).count_total > 0);
}

#[test]
fn a_plain_error_takes_only_its_trace_its_list_and_its_message() {
    let schema =
        json!({"items": {"$ref": "#/$defs/job"}, "$defs": {"job": {"properties": {"name": {"type": "string"}}}}});
    let (validator, document) = (plumbline::compile(&schema).unwrap(), json!([{"name": "a"}, {"name": 7}]));
    let explain = || {
        let message = validator.validate(&document).unwrap_err().errors()[0].message();
        assert_eq!(message, "expected a string, found 7; put it in quotes");
    };
    explain();
    assert_eq!(allocation_counter::measure(explain).count_total, 3);
}

#[test]
#[ignore = "needs PLUMBLINE_CORPUS, a folder of sets as `cargo xtask bench` takes"]
fn on_the_benchmark_sets() {
    let corpus = PathBuf::from(env::var_os("PLUMBLINE_CORPUS").expect("PLUMBLINE_CORPUS is set"));
    let sets: Vec<_> =
        corpus.read_dir().unwrap().map(|entry| entry.unwrap().path()).filter(|set| set.is_dir()).collect();
    assert!(!sets.is_empty());
    for set in sets {
        let schema = serde_json::from_slice(&fs::read(set.join("schema.json")).unwrap()).unwrap();
        let lines = fs::read_to_string(set.join("instances.jsonl")).unwrap();
        assert_none(&set.display().to_string(), &schema, &lines.lines().collect::<Vec<_>>());
    }
}
