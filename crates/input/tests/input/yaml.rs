use plumbline_input::Syntax::Yaml;
use plumbline_input::{Hint, Options, YamlVersion};
use plumbline_json::DuplicateKeys;

use crate::{check, check_places, outcome, refusal};

#[test]
fn scalars_follow_the_core_schema() {
    check(
        Yaml,
        &[
            (
                "[on, no, Yes, 2024-01-05, 12:30, 1_000, 0b1, tRUE]",
                r#"["on","no","Yes","2024-01-05","12:30","1_000","0b1","tRUE"]"#,
            ),
            ("[~, Null, True, FALSE, '', 'true', \"1\"]", r#"[null,null,true,false,"","true","1"]"#),
            ("[+1, 010, -0, 0o17, 0xfF, .5, 1., -1.e3, 1E+2]", "[1,10,-0,15,255,0.5,1.0,-1.0e3,1E+2]"),
            ("[1.2.3, ., +, 0x, 1e, -0x1, .infinite]", r#"["1.2.3",".","+","0x","1e","-0x1",".infinite"]"#),
            ("[0.1000000000000000000001, 0x10000000000000000]", "[0.1000000000000000000001,18446744073709551616]"),
            ("a: |\r\n  1\r\n  2\r\nb: >-\r\n  3\r\nc:\r\n", r#"{"a":"1\n2\n","b":"3","c":null}"#),
        ],
    );
}

#[test]
fn infinity_and_nan_are_numbers() {
    check(
        Yaml,
        &[("[.inf, -.Inf, .NaN, !!float +.INF, -.nan, inf]", r#"[Infinity,-Infinity,NaN,Infinity,"-.nan","inf"]"#)],
    );
}

#[test]
fn version_1_1_has_more_booleans_and_numbers() {
    for (text, expected) in [
        ("[yes, No, ON, off, y, N, yEs, 'yes', !!bool yes]", r#"[true,false,true,false,"y","N","yEs","yes",true]"#),
        ("[0644, -0_7, 0, 09, 0o7, 1_000, +0b1_0, -0xF_f, 0x_]", r#"[420,-7,0,"09","0o7",1000,2,-255,"0x_"]"#),
        ("[1:30, -190:20:30.15, 0:30, 0:30., 1:60]", r#"[90,-685230.15,"0:30",30.0,"1:60"]"#),
        (
            "[1_0.5, 01., .5, -.5, 1.0e+3, 1.0e3, 1e+3, !!float 1e3]",
            r#"[10.5,1.0,0.5,"-.5",1.0e+3,"1.0e3","1e+3",1e3]"#,
        ),
        ("{on: 2024-01-05, 010: .inf}", r#"{"on":"2024-01-05","010":Infinity}"#),
    ] {
        assert_eq!(outcome(Yaml, &format!("%YAML 1.1\n---\n{text}")), expected);
    }
    assert!(refusal(Yaml, &format!("%YAML 1.1\n--- 1{}", ":1".repeat(5000)), Options::default()).is_limit());
}

#[test]
fn a_directive_is_for_its_document_and_the_option_overrides_it() {
    let read = |version| -> Vec<_> {
        let mut options = Options::default();
        options.yaml_version = version;
        let parts = Yaml.documents("%YAML 1.1\n--- 010\n--- 010\n...\n%YAML 1.2\n--- 010", options);
        parts.map(|part| part.document.unwrap().root().to_string()).collect()
    };
    assert_eq!(read(None), ["8", "10", "10"]);
    assert_eq!([read(Some(YamlVersion::V1_1)), read(Some(YamlVersion::V1_2))], [["8"; 3], ["10"; 3]]);
}

#[test]
fn quotes_may_hold_any_character_that_json_allows() {
    for character in ['\u{7F}', '\u{80}', '\u{85}', '\u{9F}', '\u{FEFF}', '\u{FFFE}', '\u{FFFF}'] {
        let text = "\"?\": ['?''\"\\\n\n  ?', \"\\t?\", q, é]".replace('?', &character.to_string());
        let expected = r#"{"?":["?'\"\\\n?","\t?","q","é"]}"#.replace('?', &character.to_string());
        assert_eq!(outcome(Yaml, &text), expected);
    }
    check_places(Yaml, "['\u{80}', b]", &[("/1", "1:7 b")]);
    for text in ["a: x\u{7F}", "a\u{7F}: 'b'", "a: '\u{7F}' # \u{7F}", "a: |\n \u{7F}", "a: &\u{7F} '\u{7F}'"] {
        assert!(outcome(Yaml, text).contains("U+007F is allowed only in quotes"), "{text}");
    }
    assert!(outcome(Yaml, "\"\\\u{7F}\"").contains("escape"));
}

#[test]
fn hints_tell_how_a_value_was_written() {
    let hints = |text, pointers: &[&str]| -> Vec<_> {
        let part = Yaml.documents(text, Options::default()).next().unwrap();
        let mut hints = part.hints().unwrap();
        pointers.iter().map(|pointer| hints.at(pointer)).collect()
    };
    let other = |json: &str| Some(Hint::OtherIn1_1(json.into()));
    assert_eq!(
        hints("[&a yes, *a, 0644, 1_000, {<<: {b: off}}]", &["/0", "/1", "/2", "/3", "/4/b"]),
        ["true", "true", "420", "1000", "false"].map(other)
    );
    assert_eq!(
        hints("['yes', !!str no, 07, 1.5, x, {on: }]", &["", "/0", "/1", "/2", "/3", "/4", "/5/on", "/9"]),
        [const { None }; 8]
    );
    assert_eq!(
        hints("%YAML 1.1\n---\n[&a no, *a, true]", &["/0", "/1", "/2"]),
        [Some(Hint::StringIn1_2("no".into())), Some(Hint::StringIn1_2("no".into())), None]
    );
    let tagged = Some(Hint::Tagged("!reference".into()));
    assert_eq!(
        hints("a: &a !reference [yes]\nb: *a\nc: {{ d }}", &["/a", "/b/0", "/c", ""]),
        [tagged.clone(), tagged, Some(Hint::Template), None]
    );
}

#[test]
fn modelines_are_read_as_editors_read_them() {
    for (comments, schema, declines) in [
        ("# $schema: a.json", Some("a.json"), false),
        ("# a\r# $schema: a.json\r# b", Some("a.json"), false),
        ("#$schema=a.json # why", Some("a.json"), false),
        ("# yaml-language-server : $schema: 'a.json'", Some("a.json"), false),
        ("# $schema: a.json\n# yaml-language-server: $schema=b.json", Some("b.json"), false),
        ("# see $schema: a.json\n# $schemas: b\n# $schema:", None, false),
        ("# yaml-language-server: $schema=none", None, true),
        ("# $schema: None", None, true),
        ("# $schema: ./none", Some("./none"), false),
        ("# $schema: none\n$schema: a.json", Some("a.json"), false),
    ] {
        let text = format!("{comments}\nport: 1\n");
        let part = Yaml.documents(&text, Options::default()).next().unwrap();
        assert_eq!((part.schema(), part.declines_schema()), (schema, declines), "{comments}");
    }
}

#[test]
fn keys_become_strings() {
    check(
        Yaml,
        &[
            ("{200: a, 3.10: b, true: c, ~: d, .inf: e}", r#"{"200":"a","3.10":"b","true":"c","null":"d",".inf":"e"}"#),
            ("? [a, b]\n: 1\n? - c\n: 2\n", r#"{"[a, b]":1,"- c":2}"#),
            ("a: &n 7\n*n : b\n&k 8: *k", r#"{"a":7,"7":"b","8":8}"#),
            ("1: a\n'1': b", r#"duplicate key "1" (first at line 1, column 1) at line 2, column 1"#),
        ],
    );
}

#[test]
fn tags_of_the_core_schema_count_and_others_do_not_get_in_the_way() {
    check(
        Yaml,
        &[
            ("[!!str 1, !!int '2', !!float 3, !!bool 'true', !!null '', ! 4]", r#"["1",2,3,true,null,"4"]"#),
            (
                "a: !reference [.setup, 1]\nb: !Ref x\nc: !If {d: 1}\ne: !!str",
                r#"{"a":[".setup",1],"b":"x","c":{"d":1},"e":""}"#,
            ),
            ("!!int 1.5", "the value does not fit its tag `!!int` at line 1, column 7"),
        ],
    );
}

#[test]
fn merges_yield_to_own_keys_and_to_earlier_merges() {
    let bases = "- &a {x: 1, y: 1}\n- &b {<<: *a, y: 2, z: 2}\n- ";
    for (mapping, expected) in [
        ("{x: 3, <<: *a}", r#"{"x":3,"y":1}"#),
        ("{<<: [*b, *a]}", r#"{"y":2,"z":2,"x":1}"#),
        ("{<<: *a, <<: *b}", r#"{"x":1,"y":1,"z":2}"#),
        ("{<<: {w: <<}, '<<': 1}", r#"{"<<":1,"w":"<<"}"#),
    ] {
        let text = format!("{bases}{mapping}");
        assert_eq!(Yaml.parse(&text, Options::default()).unwrap().root().pointer("/2").unwrap().to_string(), expected);
    }
    check(Yaml, &[("<<: [1]", "`<<` merges only a mapping, or a list of them at line 1, column 6")]);
}

#[test]
fn the_last_of_two_keys_can_win_even_through_a_merge() {
    let mut options = Options::default();
    options.scan.duplicate_keys = DuplicateKeys::LastWins;
    assert_eq!(Yaml.parse("<<: {a: 1, a: 2}", options).unwrap().root().to_string(), r#"{"a":2}"#);
}

#[test]
fn values_know_their_place() {
    let text =
        "# é\nné: &x 'é'\nlist:\n- 1\n- key: *x\n  none:\nmore:\n  - [a, {}]\ntext: |\n  one\nlast: !t 2 # two\n";
    check_places(
        Yaml,
        text,
        &[
            ("", "2:1 né"),
            ("/né", "2:8 'é'"),
            ("/list", "4:1 -"),
            ("/list/0", "4:3 1"),
            ("/list/1", "5:3 key"),
            ("/list/1/key", "5:8 *x"),
            ("/list/1/none", "6:3 none"),
            ("/more", "8:3 -"),
            ("/more/0", "8:5 ["),
            ("/more/0/1", "8:9 {"),
            ("/text", "9:7 |"),
            ("/last", "11:10 2"),
        ],
    );
}

#[test]
fn block_sequences_start_at_their_first_dash() {
    let text = "a:\n- - -1\nb:\n- # note\n  x\nc:\n-\n  - y\nd: &d\n- -2\ne:\n  -\n  - >\n";
    let places = [
        ("/a", "2:1 -"),
        ("/a/0", "2:3 -"),
        ("/b", "4:1 -"),
        ("/c", "7:1 -"),
        ("/c/0", "8:3 -"),
        ("/d", "10:1 -"),
        ("/e/1", "13:5 >"),
    ];
    check_places(Yaml, text, &places);
}

fn stream(text: &str) -> Vec<String> {
    let show = |part: plumbline_input::Part<'_>| match &part.document {
        Ok(document) => format!("{} {} {}", part.origin.line, document.root(), part.schema().unwrap_or("-")),
        Err(error) => format!("error on line {}", error.position().within(part.origin).line),
    };
    Yaml.documents(text, Options::default()).map(show).collect()
}

#[test]
fn each_document_of_a_stream_stands_alone() {
    assert_eq!(stream("a: &x 1\n---\nb: *x\n--- 3\n...\n4"), [r#"1 {"a":1} -"#, "error on line 3", "4 3 -", "6 4 -"]);
    assert_eq!(stream("---\n---\n# nothing\n---\r\nnull\r\n---\r\n"), ["3 null -"]);
    assert_eq!(stream("%YAML 1.2\n---\n1\n...\n%YAML 1.2\n---\n2\n"), ["1 1 -", "5 2 -"]);
    assert_eq!(stream("--- |\n# text\n---\n---a: 1"), [r##"1 "# text\n" -"##, r#"2 {"---a":1} -"#]);
    assert_eq!([stream("---\n"), stream("# a: 1\n")], [["1 null -"]; 2]);
    check(Yaml, &[("1\n---\n", "1"), ("1\n---\n2", "expected one YAML document, found a second at line 3, column 1")]);
}

#[test]
fn each_document_names_its_own_schema() {
    let line = "# yaml-language-server: $schema=";
    let text = format!("{line}a.json\n---\n1\n{line}b c.json\n---\n2\n---\n{line}c.json # why\n3\n---\n|\n {line}d\n");
    let names: Vec<_> =
        Yaml.documents(&text, Options::default()).map(|part| part.schema().map(str::to_owned)).collect();
    assert_eq!(names, [Some("a.json".into()), Some("b c.json".into()), Some("c.json".into()), None]);
    assert_eq!(stream(&format!("{line}a\n$schema: b")), [r#"1 {"$schema":"b"} b"#]);
}

#[test]
fn aliases_are_refused_before_they_blow_up() {
    let levels: String = (1..100).map(|level| format!("- &a{level} [*a{0}, *a{0}]\n", level - 1)).collect();
    let error = refusal(Yaml, &format!("- &a0 x\n{levels}"), Options::default());
    assert!(error.is_limit() && error.to_string().contains("limit of 2000000 values"), "{error}");
    assert!(outcome(Yaml, "&a [*a]").contains("cycle"));

    let mut options = Options::default();
    options.max_alias_values = 10;
    assert!(refusal(Yaml, &format!("[&a {}, *a]", "x".repeat(400)), options).is_limit());
    assert!(refusal(Yaml, "<<: {<<: {<<: {a: 1, b: 2, c: 3, d: 4}}}", options).is_limit());
    let text = "--- [&a [1, 2, 3], *a]\n".repeat(3);
    assert_eq!(
        Yaml.documents(&text, options).map(|part| part.document.is_ok()).collect::<Vec<_>>(),
        [true, true, false]
    );
}

#[test]
fn kubectl_has_its_own_booleans_and_numbers() {
    let mut options = Options::default();
    options.yaml_version = Some(YamlVersion::Kubectl);
    for (text, expected) in [
        ("[y, N, yes, Off, 'y', yEs]", r#"[true,false,true,false,"y","yEs"]"#),
        ("[0644, 0o17, -0xF_f, 0b11, 09, 1_000, 1e3, -.5]", "[420,15,-255,3,9,1000,1e3,-0.5]"),
        ("[1:30, 2024-01-05, 12e4567, 0x, 0x+1, +]", r#"["1:30","2024-01-05","12e4567","0x","0x+1","+"]"#),
        ("{on: 1, n: 2, 'y': 3}", r#"{"true":1,"false":2,"y":3}"#),
    ] {
        assert_eq!(Yaml.parse(text, options).unwrap().root().to_string(), expected);
    }
}
