//! The text that comes out. Each case in `layout.txt` is a heading, the old text, `-->` and the new text.

use plumbline::Draft;
use plumbline_authoring::{Source, Syntax, migrate};

fn migrated(text: &str, syntax: Syntax, from: Draft, to: Draft) -> String {
    let source = Source::parse("schema", text, syntax).unwrap();
    let result = migrate(&[source], to, &plumbline::options().draft(from));
    result.map_or_else(|refusal| refusal.to_string(), |mut migration| migration.texts.remove(0))
}

#[test]
fn only_what_must_change_does() {
    let mut failures = Vec::new();
    for case in include_str!("layout.txt").replace('\r', "").split("=== ").skip(1) {
        let (heading, texts) = case.split_once('\n').unwrap();
        let [syntax, from, to] = [0, 1, 3].map(|word| heading.split([' ', ':']).nth(word).unwrap());
        let (from, to): (Draft, Draft) = (from.parse().unwrap(), to.parse().unwrap());
        let (old, new) = texts.split_once("-->\n").unwrap();
        for newline in ["\n", "\r\n"] {
            let spell = |text: &str, draft: Draft| text.replace("DRAFT", draft.uri()).replace('\n', newline);
            let found = migrated(&spell(old, from), syntax.parse().unwrap(), from, to);
            if found != spell(new, to) {
                failures.push(format!("=== {heading} ({newline:?})\n{found}"));
                break;
            }
        }
    }
    assert!(failures.is_empty(), "{}", failures.concat());
}

#[test]
fn a_schema_in_its_draft_is_left_as_it_is() {
    let text = format!("{{ \"definitions\":{{}},\n\n\t\"$schema\" : \"{}\" }}", Draft::Draft2020.uri());
    assert_eq!(migrated(&text, Syntax::Json, Draft::Draft7, Draft::Draft2020), text);
}
