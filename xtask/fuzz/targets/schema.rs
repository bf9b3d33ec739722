//! Any text compiles as a schema or is refused, and every way to use it gives the same result.
//!
//! The input is a byte that picks the draft and options, a schema, a NUL, and a document.

#![no_main]

use cases::describe;
use plumbline::json::Document;
use plumbline::{Draft, Options, ValidationError, Validator};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let [choice, rest @ ..] = input else { return };
    let mut fields = rest.split(|&byte| byte == 0);
    let schema = fields.next().unwrap_or_default();
    // The `stream` target has the malformed documents.
    let document = fields.next().and_then(|text| Document::parse(text).ok());
    let document = document.unwrap_or_else(|| Document::parse(schema).or(Document::parse(b"0")).expect("0 is JSON"));
    let compile = |optimize| options(*choice).optimize(optimize).compile_json(schema).map_err(|why| why.to_string());
    match [true, false].map(compile) {
        [Ok(optimized), Ok(plain)] => compare([optimized, plain], &document),
        [optimized, plain] => assert_eq!(optimized.err(), plain.err()),
    }
});

fn options(choice: u8) -> Options {
    let bit = |index: u8| choice >> index & 1 == 1;
    // Past the last draft, the draft is detected.
    let draft = Draft::ALL.get(usize::from(choice % 8));
    let options = fuzz::options().check_schemas(!bit(3)).compile_unused(bit(4));
    let options = options.assert_formats(bit(5)).assert_content(bit(5)).stream_window(1 << (choice >> 6 << 1));
    draft.into_iter().fold(options, |options, draft| options.draft(*draft))
}

/// Results are compared only where no limit cuts them short, since each way counts its own steps.
fn compare(validators: [Validator; 2], document: &Document<'_>) {
    let text = document.source();
    let (mut verdicts, mut descriptions) = (Vec::new(), Vec::new());
    for validator in validators {
        verdicts.extend(validator.decide_json(text).ok());
        verdicts.extend(validator.evaluate(document).ok().map(|evaluation| evaluation.is_valid()));
        let _ = validator.with_defaults(document);
        for result in [validator.validate_json(text), validator.validate_reader(text.as_bytes())] {
            let description = describe(&result);
            match &result {
                Err(ValidationError::Undecided(_)) => continue,
                Err(ValidationError::Invalid(invalid)) if invalid.is_truncated() => {}
                _ => descriptions.push(description),
            }
            assert!(result.as_ref().err().is_none_or(|error| !error.errors().is_empty()), "no errors: {result:?}");
            verdicts.push(result.is_ok());
        }
    }
    assert!(verdicts.windows(2).all(|pair| pair[0] == pair[1]), "{verdicts:?}");
    assert!(descriptions.windows(2).all(|pair| pair[0] == pair[1]), "{descriptions:#?}");
}
