//! Each syntax, through the public interface.

mod causes;
mod encodings;
mod files;
mod markdown;
mod relaxed;
mod toml;
mod yaml;

use plumbline_input::{Options, Syntax};
use plumbline_json::{Position, SyntaxError};

/// The document as compact JSON, or the error.
fn outcome(syntax: Syntax, text: &str) -> String {
    syntax
        .parse(text, Options::default())
        .map_or_else(|error| error.to_string(), |document| document.root().to_string())
}

#[track_caller]
fn check(syntax: Syntax, cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        assert_eq!(outcome(syntax, text), *expected, "reading {text:?}");
    }
}

/// Checks each pointer's `line:column text`.
#[track_caller]
fn check_places(syntax: Syntax, text: &str, cases: &[(&str, &str)]) {
    let document = syntax.parse(text, Options::default()).unwrap();
    let place = |pointer| {
        let span = document.root().pointer(pointer).unwrap().span().unwrap();
        let Position { line, column, .. } = Position::of(text.as_bytes(), span.start);
        format!("{line}:{column} {}", &text[span])
    };
    let found: Vec<_> = cases.iter().map(|&(pointer, _)| (pointer, place(pointer))).collect();
    assert_eq!(found, cases.iter().map(|&(pointer, place)| (pointer, place.to_owned())).collect::<Vec<_>>());
}

fn refusal(syntax: Syntax, text: &str, options: Options) -> SyntaxError {
    syntax.parse(text, options).unwrap_err()
}

fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(7);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
