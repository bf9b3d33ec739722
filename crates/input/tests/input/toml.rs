use plumbline_input::Options;
use plumbline_input::Syntax::Toml;
use proptest::prelude::*;

use crate::{check, check_places, seeded};

#[test]
fn values_become_json() {
    check(
        Toml,
        &[
            ("a = [+1_000, 0xff, 0o7, 0b11, 1e06, -0.10, true]", r#"{"a":[1000,255,7,3,1e06,-0.10,true]}"#),
            ("a = 123456789012345678901234567890", r#"{"a":123456789012345678901234567890}"#),
            (
                "a = [1979-05-27 07:32:00z, 1979-05-27T07:32-08:00]",
                r#"{"a":["1979-05-27T07:32:00Z","1979-05-27T07:32:00-08:00"]}"#,
            ),
            ("a = [1979-05-27, 07:32:00.5]", r#"{"a":["1979-05-27","07:32:00.5"]}"#),
            ("a = \"\"\"\r\nx\r\n\\r\\n\"\"\"\r\nb = '''x\r\n'''", r#"{"a":"x\n\r\n","b":"x\n"}"#),
            (
                "z.'y y' = 1\n[[t]]\n[t.u]\n[[t]]\nv = {w.x = 1}",
                r#"{"z":{"y y":1},"t":[{"u":{}},{"v":{"w":{"x":1}}}]}"#,
            ),
            ("# nothing set", "{}"),
        ],
    );
}

#[test]
fn faults_are_named() {
    check(
        Toml,
        &[
            ("[a]\n[b]\n[a]", r#"duplicate key "a" (first at line 1, column 2) at line 3, column 2"#),
            ("a = 1\nb 2", "invalid TOML: key with no value; expected `=` at line 2, column 3"),
            ("a = 2023-02-30", "invalid TOML: invalid date, expected day between 01 and 28 at line 1, column 5"),
        ],
    );
    check(Toml, &[("a = [inf, +inf, -inf, nan, -nan]", r#"{"a":[Infinity,Infinity,-Infinity,NaN,NaN]}"#)]);
}

#[test]
fn values_know_their_place() {
    check_places(
        Toml,
        "# é\n\"é\" = 'é'\n[a.b]\nc = [1, {d = 2}]\n[a]\n[[e]]\n[[e]]\n",
        &[
            ("", "2:1 \"é\""),
            ("/é", "2:7 'é'"),
            ("/a/b", "3:4 b"),
            ("/a", "5:2 a"),
            ("/a/b/c/1/d", "4:14 2"),
            ("/e/1", "7:3 e"),
        ],
    );
}

fn line() -> impl Strategy<Value = String> {
    let key = || "[ab](\\.[ab]){0,2}";
    prop_oneof![
        key().prop_map(|key| format!("[{key}]")),
        key().prop_map(|key| format!("[[{key}]]")),
        (key(), "1|\\[\\]|\\[\\{\\}\\]|\\{\\}").prop_map(|(key, value)| format!("{key} = {value}")),
        (key(), key(), key()).prop_map(|(key, first, second)| format!("{key} = {{{first} = {{}}, {second} = 2}}")),
    ]
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn tables_agree_with_the_toml_crate(lines in prop::collection::vec(line(), 1..5)) {
        let text = lines.join("\n");
        let ours = Toml.parse(&text, Options::default()).ok().map(|document| document.root().to_value());
        // That crate lets a dotted key add to an array of tables, which the specification forbids.
        let may_differ = ours.is_none() && text.split_once("]]").is_some_and(|(_, rest)| rest.contains(" = "));
        prop_assert!(may_differ || ours == toml::from_str::<serde_json::Value>(&text).ok());
    }
}
