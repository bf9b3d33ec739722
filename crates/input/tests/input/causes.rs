use plumbline_input::Syntax::{Json, Json5, Jsonc, Toml, Yaml};
use plumbline_input::{Options, Syntax};
use plumbline_json::stream::{Stream, StreamError, Window};
use plumbline_json::{Expected, SyntaxErrorKind};

use crate::refusal;

const IN_JSON: &[(&str, &str)] = &[
    ("{\"a\":\u{200B}1}", "a zero-width character (U+200B) here"),
    ("{“a”: 1}", "a curly quote (`“`) here"),
    ("{\"a\": \"b”,\n\"c\": 1}", "a curly quote (`”`) at line 1, column 9"),
    ("[1，2]", "write `,`"),
    ("```json\n{}\n```\n", "code fence here"),
    ("{}\n```\n", "code fence here"),
    ("[1, None]", "no `None`: write `null`"),
    ("[True]", "no `True`: write `true`"),
    ("[undefined]", "no `undefined`"),
    ("{\"a\": {{ b }}}", "template's `{{` at line 1, column 7"),
    ("[{% for a in b %}]", "template's `{%`"),
    ("{\"a\": ${B}}", "template's `${` here"),
    ("[<%= a %>]", "template's `<%` here"),
    ("{\n<<<<<<< HEAD\n\"a\": 1\n=======\n}", "merge-conflict marker here"),
];

const NOT_IN_JSON5: &[(&str, &str)] =
    &[("[1,\u{A0}2]", "no-break space (U+00A0) here"), ("[NaN]", "no `NaN`"), ("[-Infinity]", "no `-Infinity`")];

#[track_caller]
fn check_causes(syntax: Syntax, cases: &[(&str, &str)]) {
    for (text, cause) in cases {
        let message = refusal(syntax, text, Options::default()).message();
        assert!(message.contains(cause), "{syntax} {text:?}: {message}");
    }
}

#[test]
fn json_and_its_relatives_name_the_cause() {
    [Json, Jsonc, Json5].into_iter().for_each(|syntax| check_causes(syntax, IN_JSON));
    [Json, Jsonc].into_iter().for_each(|syntax| check_causes(syntax, NOT_IN_JSON5));
}

#[test]
fn a_cause_leaves_the_kind_alone() {
    let kind = |text| refusal(Json, text, Options::default()).kind().clone();
    assert_eq!(kind("[NaN]"), SyntaxErrorKind::unexpected(Expected::Value, 'N'));
    assert_eq!([kind("-Infinity"), kind("1 ```")], [SyntaxErrorKind::InvalidNumber, SyntaxErrorKind::TrailingContent]);
}

#[test]
fn a_stream_names_the_same_cause_wherever_its_window_ends() {
    for (text, _) in IN_JSON.iter().chain(NOT_IN_JSON5).chain(&[("[Nonesuch]", "")]) {
        for usual in 1..=text.len() {
            let mut stream = Stream::new(text.as_bytes(), Default::default(), Window { usual, largest: 100 });
            let error = loop {
                match stream.next(|piece| piece.count()) {
                    Err(StreamError::Syntax(error)) => break error,
                    other => assert!(other.unwrap().is_some(), "{text}"),
                }
            };
            assert_eq!(error, refusal(Json, text, Options::default()), "{text} in windows of {usual}");
        }
    }
}

#[test]
fn yaml_names_a_cause_that_it_only_stumbles_on_later() {
    check_causes(
        Yaml,
        &[
            ("a: 1\nb:\u{A0}2\n\nc: 3\n", "no-break space"),
            ("a:\n\u{A0}\u{A0}- b\nc: 1\n", "no-break space"),
            ("a: “b: c”\n", "curly quote"),
            ("a: 1\nb：2\nc: 3\n", "full-width colon"),
            ("```yaml\na: 1\n```\n", "code fence"),
            ("a: 1\n```\n", "code fence"),
            ("{{- if .Values.a }}\nb: 1\n{{- end }}\n", "template's `{{`"),
            ("a: {{ .b }}-c\n", "template's `{{`"),
            ("a: 1\n{% if b %}\nc: 1\n", "template's `{%`"),
            ("a: 1\n<% if b %>\nc: 1\n", "template's `<%`"),
            ("a: [${B}]\n", "template's `${`"),
            ("a: 1\n<<<<<<< HEAD\nb: 1\n=======\nb: 2\n>>>>>>> topic\n", "merge-conflict marker"),
        ],
    );
}

#[test]
fn toml_names_the_cause() {
    check_causes(
        Toml,
        &[
            ("a =\u{A0}\"b\"\n", "no-break space"),
            ("a\u{A0}= 1\n", "no-break space"),
            ("a = “b”\n", "curly quote"),
            ("a = \"b”\n", "curly quote"),
            ("```toml\na = 1\n```\n", "code fence"),
            ("a = {{ b }}\n", "template's `{{`"),
            ("a = ${B}\n", "template's `${`"),
            ("a = 1\n<<<<<<< HEAD\nb = 1\n=======\n", "merge-conflict marker"),
        ],
    );
}

#[test]
fn what_is_harmless_where_it_stands_is_not_blamed() {
    for (syntax, text) in [
        (Json, "[Nonesuch]"),
        (Json, "[\"\u{A0}{{\" 1]"),
        (Yaml, "a: ${{ b }}\n c: 1\n"),
        (Yaml, "a: \"{{ b }}\" # \u{A0}\n c: 1\n"),
        (Yaml, "a: it’s — b: c\n"),
        (Yaml, "a: |\n  ```\n  {{ b }}\nc: 1\nd: [\n"),
        (Toml, "a = \"“${b}”\" c\n"),
    ] {
        let error = refusal(syntax, text, Options::default());
        assert_eq!(error.message(), error.kind().to_string(), "{text}");
    }
}
