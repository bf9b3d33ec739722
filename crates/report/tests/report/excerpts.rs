use std::cell::Cell;
use std::io::{self, Read};

use plumbline::Place;
use plumbline::json::Position;
use plumbline_report::{Diagnostic, Format, Outcome, Reporter, Source, Subject};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::report;

fn text_report(reporter: Reporter, text: &[u8], source: Source<'_>) -> String {
    let schema =
        r##"{"type": ["string", "array", "object"], "items": {"$ref": "#"}, "additionalProperties": {"$ref": "#"}}"##;
    let result = plumbline::compile_json(schema).unwrap().validate_json(text);
    report(reporter, [(Subject::new("a.json").source(source), Outcome::from(&result))])
}

fn with_excerpts(text: impl AsRef<[u8]>) -> String {
    text_report(Reporter::new(Format::Text), text.as_ref(), Source::Text(text.as_ref()))
}

/// A reader that splits every character.
struct Trickle(std::vec::IntoIter<u8>);

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        Ok(self.0.next().map(|byte| buffer[0] = byte).iter().count())
    }
}

#[test]
fn the_caret_stands_under_the_fault() {
    let long = format!(r#"["{}", 1, "{}"]"#, "é".repeat(300), "z".repeat(300));
    let texts: [&[u8]; 7] = [
        "{\"名前😀\": 12}".as_bytes(),
        b"{\r\n\t\"a\":\ttrue\r\n}\r\n",
        long.as_bytes(),
        b"[\"a\",\r\n",
        b"[\"a\"",
        b"[\"caf\xe9\"]",
        b"",
    ];
    insta::assert_snapshot!(texts.map(with_excerpts).join("\n"));
}

#[test]
fn a_huge_line_gives_short_excerpts_in_one_pass() {
    let text = format!("[{}1]", format!("\"{}\",1,", "x".repeat(100_000)).repeat(99));
    let report = with_excerpts(&text);
    assert_eq!(report.matches("error[type]").count(), 100);
    assert!(report.lines().all(|line| line.len() < 140));
    assert!(report.contains(&format!("a.json:1:{}\n", text.len() - 1)));

    let opened = Cell::new(0);
    let open = || {
        opened.set(opened.get() + 1);
        Ok(Box::new(io::Cursor::new(text.clone())) as Box<dyn Read>)
    };
    assert_eq!(text_report(Reporter::new(Format::Text), text.as_bytes(), Source::Reopen(&open)), report);
    assert_eq!(opened.get(), 1);
}

#[test]
fn without_a_source_there_is_still_a_place() {
    let (reporter, text) = (Reporter::new(Format::Text), br#"["secret", 1]"#);
    let bare = text_report(reporter, text, Source::Absent);
    assert!(bare.contains("a.json:1:12") && bare.contains("at /1") && !bare.contains("secret"), "{bare}");
    assert_eq!(text_report(reporter.excerpts(false), text, Source::Text(text)), bare);
    assert_eq!(text_report(reporter, text, Source::Reopen(&|| Err(io::ErrorKind::NotFound.into()))), bare);
    assert_eq!(text_report(reporter, text, Source::Text(b"[]")), bare);
}

#[test]
fn colour_is_the_callers_choice() {
    assert!(text_report(Reporter::new(Format::Text).color(true), b"1", Source::Text(b"1")).contains('\u{1b}'));
    assert!(!with_excerpts("1").contains('\u{1b}'));
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: RngSeed::Fixed(1), ..Default::default() })]

    #[test]
    fn an_excerpt_is_the_same_alone_or_among_others_and_from_any_source(
        lines in prop::collection::vec("[a é名😀\t\r\u{301}\u{1b}]{0,300}", 1..4),
        places in prop::collection::vec((1..5u64, 1..320u64, 0..200u32), 1..8),
    ) {
        let text = lines.join("\n").into_bytes();
        let diagnostic = |&(line, column, width): &(u64, u64, u32)| {
            let mut place = Place::at(Position::new(line, column));
            place.width = width;
            Diagnostic::warning("here").place(place)
        };
        let diagnostics: Vec<_> = places.iter().map(diagnostic).collect();
        let show = |source, some| Reporter::new(Format::Text).diagnose(Subject::new("f").source(source), some);
        let open = || Ok(Box::new(Trickle(text.clone().into_iter())) as Box<dyn Read>);

        let alone: Vec<_> = diagnostics.chunks(1).map(|one| show(Source::Text(&text), one)).collect();
        prop_assert_eq!(show(Source::Reopen(&open), &diagnostics), alone.concat());
        for (shown, (line, column, _)) in alone.iter().zip(&places) {
            let origin = format!("--> f:{line}:{column}\n");
            prop_assert!(shown.contains(&origin), "{}", shown);
        }
    }
}
