use plumbline_input::Syntax::Markdown;
use plumbline_input::{Options, Syntax};

use crate::{check, check_places};

#[test]
fn front_matter_is_yaml_or_toml() {
    check(
        Markdown,
        &[
            ("---\na: 1\n---\n* [\n---\nb: 2\n", r#"{"a":1}"#),
            ("\u{FEFF}--- \r\na: |\r\n  ---\r\n---", r#"{"a":"---\n"}"#),
            ("\n---\na: 1\n...\ntext", r#"{"a":1}"#),
            ("---\ra: 1\r---\r", r#"{"a":1}"#),
            ("+++\na = 1\n+++\n", r#"{"a":1}"#),
        ],
    );
}

#[test]
fn no_front_matter_is_an_empty_object() {
    let texts = ["", "# Title\n---\na: 1\n---\n", "----\n", "---\n---\n", "---\n# none\n---\n", "+++\n+++"];
    check(Markdown, &texts.map(|text| (text, "{}")));
}

#[test]
fn places_are_those_in_the_file() {
    check_places(Markdown, "---\na: 1\nb: [x]\n---\n", &[("/b/0", "3:5 x")]);
    check(
        Markdown,
        &[
            (
                "\n+++\na = 1\n---\n",
                "this front matter is never closed; end it with a line of `+++` at line 2, column 1",
            ),
            ("---\na: 1\na: 2\n---", r#"duplicate key "a" (first at line 2, column 1) at line 3, column 1"#),
        ],
    );
    let parts: Vec<_> = Markdown.documents("---\n# $schema: s.json\na: 1\n---\n---\n", Options::default()).collect();
    assert_eq!((parts.len(), parts[0].origin.line, parts[0].schema()), (1, 2, Some("s.json")));
}

#[test]
fn only_a_named_file_is_markdown() {
    for name in ["README.md", "a.MDX", "a.markdown.gz"] {
        assert_eq!((Syntax::from_path(name), Syntax::from_named_path(name)), (None, Some(Markdown)));
    }
    assert_eq!(Syntax::from_named_path("md"), None);
}
