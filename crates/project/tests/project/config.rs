use std::time::Duration;

use plumbline::Draft;
use plumbline_project::{ConfigError, Mode, Settings, find_config};

use crate::fixtures::folder;

fn read(text: &str) -> Result<Settings, ConfigError> {
    Settings::read(&folder(&[("plumbline.toml", text)]).path().join("plumbline.toml"))
}

#[test]
fn a_value_may_be_a_number_a_string_or_the_last_of_an_array() {
    let settings = read("draft = 7\ntimeout = '5'\nformats = ['assert', 'annotate']\ncontent = []").unwrap();
    assert_eq!((settings.draft, settings.timeout), (Some(Draft::Draft7), Duration::from_secs(5)));
    assert_eq!((settings.formats, settings.content), (Mode::Annotate, Mode::Draft));
    for text in ["limit.redirects = 1024", "limit = 'redirects=1K'", "limit = ['redirects=1k', 'nesting=9']"] {
        assert_eq!(read(text).unwrap().limits.redirects, 1024, "{text}");
    }
}

#[test]
fn the_keys_of_the_command_are_read_by_every_front_end() {
    let settings = read("output = 'sarif'\ncolor = 'never'\njobs = 2\nquiet = true").unwrap();
    assert_eq!((settings.output, settings.color, settings.quiet), ("sarif", Some(false), true));
    assert_eq!(settings.jobs.map(usize::from), Some(2));
}

#[test]
fn a_fault_has_its_line_and_column() {
    for (text, place, start) in [
        ("\noutput = 'xml'", (2, 10), "bad value for `output`: expected one of: text, json"),
        ("jobs = [1, 0]", (1, 12), "bad value for `jobs`"),
        ("timeout = 0", (1, 11), "bad value for `timeout`: 0 is not in 1..="),
        ("header = 'A: b'", (1, 1), r#"unknown key "header""#),
        ("quiet = ", (1, 9), "invalid TOML"),
    ] {
        let Err(ConfigError::Invalid { position, message, .. }) = read(text) else { panic!("{text}") };
        assert!((position.line, position.column) == place && message.starts_with(start), "{position:?} {message}");
    }
    assert!(matches!(Settings::read(&folder(&[]).path().join("gone.toml")), Err(ConfigError::Unreadable { .. })));
}

#[test]
fn the_search_stops_at_the_root_of_a_repository() {
    let folder = folder(&[("plumbline.toml", ""), ("inner/.git/HEAD", "")]);
    assert_eq!(find_config(&folder.path().join("a/b.json")), Some(folder.path().join("plumbline.toml")));
    assert_eq!(find_config(&folder.path().join("inner/b.json")), None);
}
