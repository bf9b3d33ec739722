//! Containers with more children than a stream keeps. Small ones are covered by generated cases.

use std::io::{self, Read};

use plumbline::json::{DuplicateKeys, Position, SyntaxErrorKind};
use plumbline::{Limit, Limits, Options, ValidationError};
use serde_json::{Value, json};

fn options() -> Options {
    plumbline::options().stream_window(200)
}

fn array(len: usize, item: impl Fn(usize) -> String) -> String {
    format!("[{}]", (0..len).map(item).collect::<Vec<_>>().join(",\n"))
}

fn object(len: usize, member: impl Fn(usize) -> String) -> String {
    format!("{{{}}}", (0..len).map(member).collect::<Vec<_>>().join(",\n"))
}

/// The streamed result in words, which must be those of the result in memory.
#[track_caller]
fn streamed(options: Options, schema: Value, text: &str) -> String {
    let validator = options.compile(&schema).unwrap();
    let words =
        |result: Result<(), ValidationError>| result.map_or_else(|error| error.to_string(), |()| "valid".into());
    let result = words(validator.validate_reader(text.as_bytes()));
    assert_eq!(result, words(validator.validate_json(text)));
    result
}

#[test]
fn a_discriminator_may_come_last() {
    let kind =
        |name: &str, item: &str| json!({"properties": {"kind": {"const": name}, "data": {"items": {"type": item}}}});
    let schema = json!({"oneOf": [kind("words", "string"), kind("counts", "integer")]});
    let text = |odd| {
        format!(
            r#"{{"data": {}, "kind": "counts"}}"#,
            array(900, |at| if at == odd { "1.5".into() } else { at.to_string() })
        )
    };
    assert_eq!(streamed(options(), schema.clone(), &text(900)), "valid");
    assert_eq!(
        streamed(options(), schema, &text(800)),
        "at /data/800 (line 801, column 1): expected an integer, found 1.5"
    );
}

#[test]
fn the_first_errors_are_kept() {
    let errors = streamed(options(), json!({"items": {"maximum": 500}}), &array(2000, |at| at.to_string()));
    assert_eq!((errors.lines().count(), errors.lines().last()), (101, Some("there may be more errors")));
    assert!(errors.starts_with("at /501 "), "{errors}");
}

#[test]
fn an_unevaluated_member_is_found_behind_many_that_a_branch_evaluates() {
    let schema = json!({
        "anyOf": [{"patternProperties": {"^a": true}}, {"patternProperties": {"^b": true}, "required": ["b"]}],
        "unevaluatedProperties": false
    });
    let text = object(900, |at| format!(r#""{}{at}": 0"#, if at == 850 { 'b' } else { 'a' }));
    assert_eq!(streamed(options(), schema, &text), "at /b850 (line 851, column 1): unknown property `b850`");
}

#[test]
fn contains_counts_and_evaluates_every_item() {
    let text = array(900, |at| if at == 850 { "null".into() } else { at.to_string() });
    let result = streamed(options(), json!({"contains": {"type": "number"}, "maxContains": 5}), &text);
    assert!(result.ends_with("found 899"), "{result}");
    let result = streamed(options(), json!({"contains": {"type": "number"}, "unevaluatedItems": false}), &text);
    assert!(result.starts_with("at /850 ") && result.lines().count() == 1, "{result}");
}

#[test]
fn items_that_are_themselves_streamed_are_compared_by_value() {
    let item = |flip: bool, last: &str| {
        object(100, |at| {
            if at == 99 {
                format!(r#""last": {last}"#)
            } else {
                format!(r#""k{}": 1"#, if flip { 98 - at } else { at })
            }
        })
    };
    let unique = |last| {
        streamed(options(), json!({"uniqueItems": true}), &format!("[0, {}, {}]", item(false, "2"), item(true, last)))
    };
    assert!(unique("2.0").ends_with("item 2 repeats item 1"));
    assert_eq!(unique("3"), "valid");

    let constant: Value = serde_json::from_str(&item(false, "2")).unwrap();
    assert_eq!(streamed(options(), json!({"enum": [{}, constant]}), &item(true, "2e0")), "valid");
    assert_ne!(streamed(options(), json!({"enum": [{}, constant]}), &item(true, "3")), "valid");
}

#[test]
fn a_repeated_key_in_a_huge_object_has_both_places() {
    let text = object(70_000, |at| format!(r#""k{}": 0"#, if at == 69_000 { 700 } else { at }));
    let validator = options().compile(&json!(true)).unwrap();
    let Err(ValidationError::Malformed(error)) = validator.validate_reader(text.as_bytes()) else { panic!() };
    assert_eq!(*error.kind(), SyntaxErrorKind::duplicate_key(None, Position::new(701, 1)));
    assert_eq!(error.position(), Position::new(69_001, 1));
}

#[test]
fn the_last_of_a_repeated_key_can_win() {
    let options = || options().duplicate_keys(DuplicateKeys::LastWins);
    let schema = json!({"additionalProperties": {"type": "integer"}, "maxProperties": 400});
    let text = |wrong| object(800, |at| format!(r#""k{}": {}"#, at % 400, if at < wrong { "null" } else { "1" }));
    assert_eq!(streamed(options(), schema.clone(), &text(99)), "valid");
    // Members went untried once a hundred had failed, so no verdict can be given.
    let result = options().compile(&schema).unwrap().validate_reader(text(401).as_bytes());
    assert!(matches!(result, Err(ValidationError::Undecided(Limit::ReplacedErrors(100)))), "{result:?}");
}

#[test]
fn a_custom_keyword_sees_its_container_whole_up_to_a_limit() {
    let options = options().keyword_fn("count", |_, value| Err(format!("{} items", value.items().count())));
    let schema = json!({"properties": {"rows": {"count": true}}});
    let text = format!(r#"{{"before": {0}, "rows": {0}, "after": 1}}"#, array(500, |at| at.to_string()));
    assert!(streamed(options.clone(), schema.clone(), &text).ends_with("500 items"));

    let mut limits = Limits::default();
    limits.held_bytes = 1000;
    let error = options.limits(limits).compile(&schema).unwrap().validate_reader(text.as_bytes()).unwrap_err();
    assert!(
        matches!(error, ValidationError::Undecided(_)) && error.to_string().contains("limit of 1000 bytes"),
        "{error}"
    );
}

#[test]
fn a_reader_that_fails_gives_no_verdict() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("unplugged"))
        }
    }
    let result = options().compile(&json!(true)).unwrap().validate_reader(b"[1]".chain(Broken));
    assert!(matches!(result, Err(ValidationError::Unreadable(_))), "{result:?}");
}

#[test]
fn a_long_key_that_repeats_is_given_by_its_places() {
    let text = object(2, |_| format!(r#""{}": 0"#, "k".repeat(300)));
    let error = options().compile(&json!({})).unwrap().validate_reader(format!("{text:<900}").as_bytes()).unwrap_err();
    assert_eq!(error.to_string(), "duplicate key (first at line 1, column 2) at line 2, column 1");
}

#[test]
fn errors_that_replaced_members_crowd_out_are_owned_up_to() {
    let options = options().duplicate_keys(DuplicateKeys::LastWins);
    let validator = options.compile(&json!({"additionalProperties": false})).unwrap();
    let text = object(120, |at| format!(r#""k{}": 0"#, at.max(60)));
    let Err(ValidationError::Invalid(invalid)) = validator.validate_reader(text.as_bytes()) else { panic!() };
    assert!(invalid.errors().len() < 60 && invalid.is_truncated());
}
