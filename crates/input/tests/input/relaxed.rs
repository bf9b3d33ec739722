use plumbline_input::Options;
use plumbline_input::Syntax::{Json, Json5, Jsonc};
use proptest::prelude::*;

use crate::{check, check_places, outcome, seeded};

#[test]
fn jsonc_adds_comments_and_trailing_commas_only() {
    check(
        Jsonc,
        &[
            ("// a\n{/**/\"a\"/* * */:[1,],\"//\":\"/*\",}//", r#"{"a":[1],"//":"/*"}"#),
            ("[1 2]", "expected `,` or `]`, found `2` at line 1, column 4"),
            ("[,]", "expected a value, found `,` at line 1, column 2"),
            ("{a: 1}", "expected a key in double quotes, found `a` at line 1, column 2"),
            ("'a'", "expected a value, found `'` at line 1, column 1"),
            ("0x1", "invalid number at line 1, column 1"),
            ("1 /*/", "this comment is never closed at line 1, column 3"),
        ],
    );
}

#[test]
fn json5_has_its_own_keys_strings_and_numbers() {
    check(
        Json5,
        &[
            ("{$é_1: 1, \\u0061b: 2,\u{A0}null: 3, 'c': 4}", r#"{"$é_1":1,"ab":2,"null":3,"c":4}"#),
            ("'a\\\r\nb\\x41\\'\"\\q\t\\ud83d\\ude00'", r#""abA'\"q\t😀""#),
            ("[+1, .5, 5., -0XfF, 1e-2]", "[1,0.5,5.0,-255,1e-2]"),
            ("010", "invalid number at line 1, column 1"),
            ("{1: 1}", "expected a key at line 1, column 2"),
        ],
    );
    assert_eq!(outcome(Json5, "[-Infinity, +Infinity, -NaN]"), "[-Infinity,Infinity,NaN]");
    assert!(outcome(Json5, r"'\01'").starts_with("invalid escape"));
}

#[test]
fn values_know_their_place() {
    check_places(Json5, "/* é */ {\n a: [.5, '\\n'] }", &[("", "1:9 {"), ("/a/0", "2:6 .5"), ("/a/1", "2:10 '\\n'")]);
}

proptest! {
    #![proptest_config(seeded(5000))]

    #[test]
    fn they_agree_with_json_on_what_they_share(text in r#"(\[|\]|\{"a":|\}|,1|,"b":|0|-1\.5e3|null|"\\u00e9\\n"|"\\ud800"| ){1,6}"#) {
        let read = |syntax: plumbline_input::Syntax| {
            syntax.parse(&text, Options::default()).ok().map(|document| document.root().to_string())
        };
        prop_assert_eq!(read(Jsonc), read(Json));
        prop_assert_eq!(read(Json5), read(Json));
    }
}
