use plumbline_input::Syntax::{Json, Json5, JsonLines, Jsonc, Toml, Yaml};
use plumbline_input::{Options, Syntax};
use plumbline_json::SyntaxErrorKind;
use proptest::prelude::*;

use crate::{refusal, seeded};

#[test]
fn names_tell_the_syntax() {
    for (name, syntax) in [
        ("a b/é.JSON", Some(Json)),
        ("a.Yml.gz", Some(Yaml)),
        ("tsconfig.build.json", Some(Jsonc)),
        ("x/.devcontainer/go/devcontainer.json", Some(Jsonc)),
        (".vscode/deep/data.json", Some(Json)),
        (".babelrc", Some(Json5)),
        ("Pipfile", Some(Toml)),
        ("json", None),
        ("a.gz", None),
    ] {
        assert_eq!(Syntax::from_path(name), syntax, "{name}");
    }
}

#[test]
fn a_blank_text_is_data_in_some_syntaxes_and_a_schema_in_none() {
    let empty = Err(SyntaxErrorKind::Empty);
    for text in ["", " \r\n", "\t\n"] {
        let read = |syntax: Syntax| -> Vec<_> {
            let documents = syntax.documents(text, Options::default()).map(|part| part.document);
            documents.map(|read| read.map(|it| it.root().to_string()).map_err(|it| it.kind().clone())).collect()
        };
        assert_eq!([read(Yaml), read(Toml)], [[Ok("null".into())], [Ok("{}".into())]]);
        assert_eq!([Json, JsonLines, Jsonc, Json5].map(read), [(); 4].map(|()| [empty.clone()]));
        for syntax in [Json, JsonLines, Jsonc, Json5, Yaml, Toml] {
            assert_eq!(*refusal(syntax, text, Options::default()).kind(), SyntaxErrorKind::Empty, "{syntax}");
        }
    }
}

#[test]
fn json_lines_go_on_after_blank_and_malformed_lines() {
    let parts = JsonLines.documents("1\r\n\r\n[\n\u{FEFF}3", Options::default());
    let lines: Vec<_> = parts.map(|part| (part.origin.line, part.document.is_ok())).collect();
    assert_eq!(lines, [(1, true), (3, false), (4, true)]);
}

fn nested(depth: usize) -> Vec<(Syntax, String)> {
    let wrap = |open: &str, close: &str| format!("{}1{}", open.repeat(depth), close.repeat(depth));
    let mut texts: Vec<_> = [Json, Jsonc, Json5, Yaml].map(|syntax| (syntax, wrap("[", "]"))).into();
    texts.extend([(Yaml, wrap("- ", "")), (Yaml, wrap("{a: ", "}")), (Json5, wrap("{a:", "}"))]);
    let values = [wrap("[", "]"), wrap("{a=", "}"), format!("{{{}a=1}}", "a.".repeat(depth - 1))];
    texts.extend(values.map(|value| (Toml, format!("a={value}"))));
    texts
}

#[test]
fn nesting_works_up_to_the_limit_and_never_overflows_the_stack() {
    let on_a_small_stack = std::thread::Builder::new().stack_size(2 << 20).spawn(|| {
        for (syntax, text) in nested(1023) {
            assert!(syntax.parse(&text, Options::default()).unwrap().root().extent() > 1023);
        }
        let mut unlimited = Options::default();
        unlimited.scan.max_depth = usize::MAX;
        for (syntax, text) in nested(20_000) {
            assert_eq!(*refusal(syntax, &text, Options::default()).kind(), SyntaxErrorKind::too_deep(1024));
            if syntax != Yaml {
                assert!(syntax.parse(&text, unlimited).err().is_none_or(|error| error.is_limit()));
            }
        }
    });
    on_a_small_stack.unwrap().join().unwrap();
}

#[test]
fn a_document_has_only_so_many_values() {
    let mut few = Options::default();
    few.max_values = 20;
    let items = |count| format!("[{}]", "1,".repeat(count));
    for (syntax, lead) in [(Jsonc, ""), (Json5, ""), (Yaml, ""), (Toml, "a=")] {
        syntax.parse(&format!("{lead}{}", items(5)), few).unwrap();
        let error = refusal(syntax, &format!("{lead}{}", items(20)), few);
        assert!(error.is_limit() && error.to_string().contains("limit of 20 values"), "{error}");
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn any_text_gives_spans_inside_it_or_an_error(text in r#"(---|\.\.\.|<<: |&a |\*a|[\[\]{}:,=.'"\\#?|>!%/*\n\r é1a\x7F\x80\xA0”`$-]|\n|: |- ){0,14}"#) {
        for part in Syntax::ALL.iter().flat_map(|syntax| syntax.documents(&text, Options::default())) {
            let mut pending: Vec<_> = part.document.iter().map(|document| document.root()).collect();
            while let Some(node) = pending.pop() {
                prop_assert!(part.text.get(node.span().unwrap()).is_some());
                pending.extend(node.items().chain(node.members().flat_map(|(key, value)| [key, value])));
            }
        }
    }
}
