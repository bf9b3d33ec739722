use plumbline_core::Options;
use serde_json::{Value, json};

#[track_caller]
fn check(schema: &Value, good: &[&str], bad: &[&str]) {
    let validator = Options::new(plumbline_kubernetes::dialect()).compile(schema).unwrap();
    good.iter().for_each(|text| assert!(validator.is_valid(&json!(text)), "{schema} refuses {text:?}"));
    bad.iter().for_each(|text| assert!(!validator.is_valid(&json!(text)), "{schema} accepts {text:?}"));
}

#[test]
fn patterns_are_gos() {
    let cases: &[(&str, &[&str], &[&str])] = &[
        ("^(?i)(dim|bright)$", &["DIM"], &["dimmer"]),
        ("^(a(?i)b)c(?i:d)(?U)e+$", &["aBcDe"], &["aBCde", "abcdE"]),
        (r"(?m)\Aa$\n^b\z", &["a\nb"], &["a\nb\n", "\na\nb"]),
        (r"^\pL\p{Greek}\PN\p{^L}[\p{Lu}\d]$", &["éαx-É"], &["éax-É", "éα1-É", "éαxxÉ"]),
        ("^[[:alpha:][:digit:]_]+[[:^space:]]$", &["a1_é"], &["é1", "a "]),
        (r"^(?P<n>a)(?<m>b)\Q.*\E+\Q(", &["ab.**("], &["abx("]),
        (r"^\d\w\s\S$", &["1a \u{a0}"], &["١a x", "1é x", "1a\u{a0}x", "1a\u{b}x"]),
        (r"a\b", &["aé"], &["ab"]),
        ("^.(?s:.).$", &["\r\n\u{2028}"], &["\n\na", "a\n\n"]),
        (r"^[]a[&&~-]+[\w-.][^]]$", &["][&~--x"], &["b.x", "a.]"]),
        (r"^a{,2}}]\_\:\-\/\x41\x{1F600}\101\0$", &["a{,2}}]_:-/A😀A\0"], &["aa"]),
        ("^*a{2}b{1,}c{0,1}?$?", &["aab"], &["ab"]),
    ];
    cases.iter().for_each(|(pattern, good, bad)| check(&json!({"pattern": pattern}), good, bad));
}

#[test]
fn what_go_refuses_is_an_error_in_the_schema() {
    for pattern in [
        "(?=a)",
        "(?<!a)b>",
        r"(a)\1",
        r"\Z",
        r"\u0041",
        "[[:word",
        "[[:foo:]]",
        r"\p{Foo}",
        "a{1001}",
        "(a",
        "[z-a]",
        "\\",
    ] {
        let compiled = Options::new(plumbline_kubernetes::dialect()).compile(&json!({"pattern": pattern}));
        assert!(compiled.is_err(), "{pattern}");
    }
}

#[test]
fn an_error_quotes_the_pattern_as_written() {
    let schema = json!({"allOf": [{"pattern": r"^\pL"}, {"pattern": r"^\p{L}"}]});
    let failure = Options::new(plumbline_kubernetes::dialect()).compile(&schema).unwrap().validate(&json!("1"));
    let failure = failure.unwrap_err().to_string();
    assert!(failure.contains(r"`^\pL`") && failure.contains(r"`^\p{L}`"), "{failure}");
}

#[test]
fn formats_are_those_of_kubernetes() {
    let cases: &[(&str, &[&str], &[&str])] = &[
        ("bsonobjectid", &["507f1f77bcf86cd799439011"], &["507f"]),
        ("byte", &["", "YQ==", "YR==", "YW\nJj\n"], &["YQ", "é=", "!!=="]),
        ("cidr", &["10.0.0.1/8", "::/0"], &["10.0.0.1"]),
        ("creditcard", &["4111-1111-1111-1111"], &["4111111111111112"]),
        ("date-time", &["2024-02-29T12:00:00Z"], &["2024-02-29"]),
        ("duration", &["0", "1h30m", "1.5s", "22 ns", "3 days"], &["", "10", "soon", "1x"]),
        ("email", &["a@b.c", "Ann <a@b_c>"], &["a", "a@"]),
        ("hexcolor", &["#fff", "00ff00"], &["#ffff"]),
        ("hostname", &["a", "1.bücher.example"], &["a_b", "-a", "a.", ""]),
        ("ipv4", &["10.0.0.1"], &["::1", "10.0.0"]),
        ("isbn", &["0-8044-2957-X", "978-0321751041"], &["0-8044-2957-1"]),
        ("k8s-long-name", &["a.b-c"], &["A", "a..b"]),
        (
            "k8s-quantity",
            &["1", "+.5", "500m", "1.5Gi", "1e3", "1E", "1E-3"],
            &["", "1GB", "1K", "1gi", "1 Gi", "1.2.3"],
        ),
        ("mac", &["00:1a:2b:3c:4d:5e", "001a.2b3c.4d5e"], &["00:1a"]),
        ("rgbcolor", &["rgb(0, 128,255)"], &["rgb(0,0,256)"]),
        ("ssn", &["123-45-6789"], &["12-345-6789"]),
        ("uri", &["https://a/b c?%", "/path", "mailto:a@b"], &["path", "", "http://a b/", "/%zz"]),
        ("uuid4", &["9b2c1f0e4d3a4b5c8d7e6f5a4b3c2d1e"], &["9b2c1f0e-4d3a-3b5c-8d7e-6f5a4b3c2d1e", "é"]),
        ("uri-reference", &["not known, so %% passes"], &[]),
    ];
    cases.iter().for_each(|(format, good, bad)| check(&json!({"format": format}), good, bad));
}
