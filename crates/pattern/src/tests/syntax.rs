//! What is a pattern, and what is said about the rest.

use super::{LIMITS, Pattern};
use crate::error::{Cause, PatternError};
use crate::is_ecma_regex;
use crate::unicode::{BINARY_PROPERTIES, GENERAL_CATEGORIES};

#[track_caller]
fn assert_accepted(source: &str) {
    assert_eq!(Pattern::new(source, LIMITS).err(), None, "/{source}/");
    assert!(is_ecma_regex(source), "/{source}/");
}

#[test]
fn unusual_but_legal_patterns_are_accepted() {
    for source in [
        "{{name}}",
        "(?=a)*",
        "[--a]",
        r"[\1]",
        r"\k<é>(?<\u00e9>)",
        "(?<$a_1>)",
        "(?<n>a)|((?<n>b)|(?<n>c))",
        "(?i-:a)",
        "a{007,7}",
        "a{99999999999999999999999}",
        r"\u{000000000041}",
        r"\p{scx=Old_Italic}\p{sc=Grek}\p{General_Category=Sc}",
    ] {
        assert_accepted(source);
    }
}

#[test]
fn every_listed_property_has_a_table() {
    for name in GENERAL_CATEGORIES.split(' ').chain(BINARY_PROPERTIES.split(' ')) {
        assert_accepted(&format!(r"\p{{{name}}}"));
    }
}

#[test]
fn faults_are_named_and_placed() {
    for (source, cause, offset) in [
        ("a(b(c)", Cause::UnclosedGroup, 1),
        ("a)", Cause::UnopenedGroup, 1),
        ("(?x)a", Cause::UnknownGroup, 0),
        ("(?)a", Cause::UnknownGroup, 0),
        ("(?i-i:a)", Cause::UnknownGroup, 0),
        ("(?-:a)", Cause::UnknownGroup, 0),
        ("(?P<n>a)", Cause::UnknownGroup, 0),
        ("(?#note)", Cause::UnknownGroup, 0),
        ("(?<1>a)", Cause::InvalidName, 2),
        (r"\k", Cause::InvalidName, 2),
        ("(?<n>)(?<n>)", Cause::DuplicateName, 6),
        ("(?<n>|(?<n>))", Cause::DuplicateName, 6),
        ("((?<n>)|a)(b|(?<n>))", Cause::DuplicateName, 13),
        (r"(a)\2", Cause::DanglingReference, 3),
        (r"\k<n>", Cause::DanglingReference, 0),
        ("a[b-", Cause::UnclosedClass, 1),
        ("[az-a]", Cause::ReversedRange, 2),
        ("a*+", Cause::NothingToRepeat, 2),
        ("^*", Cause::NothingToRepeat, 1),
        ("{1}", Cause::NothingToRepeat, 0),
        ("(?<=a)?", Cause::NothingToRepeat, 6),
        ("a{2,1}", Cause::ReversedCount, 1),
        ("a{99999999999999999999999,99999999999999999999998}", Cause::ReversedCount, 1),
        ("a\\", Cause::TrailingBackslash, 1),
        (r"a\Z", Cause::UnknownEscape('Z'), 1),
        (r"[\B]", Cause::UnknownEscape('B'), 1),
        (r"\c1", Cause::MalformedEscape('c', "a letter"), 0),
        (r"\pL", Cause::MalformedEscape('p', "a property in braces"), 0),
        (r"\p{letter}", Cause::UnknownProperty, 0),
        (r"\p{Greek}", Cause::UnknownProperty, 0),
        (r"\p{sc=GREEK}", Cause::UnknownProperty, 0),
        (r"\p{sc=Nowhere}", Cause::UnknownProperty, 0),
    ] {
        let error = Pattern::new(source, LIMITS).err();
        assert_eq!(error, Some(PatternError::new(cause, source, offset)), "/{source}/");
        assert!(!is_ecma_regex(source), "/{source}/");
    }
}

#[test]
fn offsets_count_characters() {
    let error = Pattern::new("🦀é[", LIMITS).unwrap_err();
    assert_eq!((error.offset(), error.is_limit()), (2, false));
    assert_eq!(error.to_string(), "`[` is never closed (at offset 2)");
}
