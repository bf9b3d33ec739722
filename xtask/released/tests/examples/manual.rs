//! The Rust examples of `README.md` and `docs/`.

#[test]
fn readme() {
    use serde_json::json;

    let validator = plumbline::compile(&json!({"items": {"type": "integer"}})).unwrap();

    assert!(validator.is_valid(&json!([1, 2])));
    assert!(validator.is_valid_json(b"[1, 2]")); // the quickest: no Value is built

    let error = validator.validate_reader(&b"[1, 2.5]"[..]).unwrap_err(); // any size, in bounded memory
    assert_eq!(error.to_string(), "at /1 (line 1, column 5): expected an integer, found 2.5");
}

#[test]
fn authoring() -> Result<(), Box<dyn std::error::Error>> {
    use plumbline::Draft;
    use plumbline_authoring::{Rule, Source, Syntax, bundle, check, migrate};

    let options = plumbline::options();
    let source = Source::parse("tag.yaml", "const: v1  # Only this one.\n", Syntax::Yaml)?;

    assert!(check(&source, Rule::ALL, &options).is_empty());
    assert!(bundle(&source, &options)?.json.contains(r#""const": "v1""#));
    let migration = migrate(&[source], Draft::Draft4, &options)?;
    assert!(migration.texts[0].ends_with("enum: # Only this one.\n  - v1\n"));
    Ok(())
}

#[test]
fn input() -> Result<(), Box<dyn std::error::Error>> {
    use plumbline_input::{Options, Syntax, decode};

    let schema = Syntax::Toml.read(b"properties.retries.maximum = 5", Options::default())?;
    let validator = plumbline::options().compile_document(schema)?;

    let text = decode(b"retries: 3\n---\nretries: 9\n")?;
    let mut lines = Vec::new();
    for part in Syntax::Yaml.documents(&text, Options::default()) {
        if let Err(error) = validator.validate_document(&part.document?) {
            let places = error.errors().iter().filter_map(|error| error.place());
            lines.extend(places.map(|place| place.start.within(part.origin).line));
        }
    }
    assert_eq!(lines, [3]);
    Ok(())
}

#[test]
fn limits() {
    use plumbline::{Limits, ValidationError};

    let mut limits = Limits::default();
    limits.nesting = 2;
    let validator = plumbline::options().limits(limits).compile_json("{}").unwrap();
    assert!(matches!(validator.validate_json("[[[]]]"), Err(ValidationError::Undecided(_))));
}

#[test]
fn output_of_one_document() {
    use serde_json::json;

    let validator = plumbline::compile(&json!({"maximum": 9})).unwrap();

    let result = validator.validate(&json!(7));
    assert_eq!(plumbline_report::flag(&result), r#"{"valid":true}"#);
    assert_eq!(plumbline_report::mysql(&result), r#"{"valid":true}"#);
    assert_eq!(plumbline_report::four_d(&result), r#"{"success":true}"#);
    assert_eq!(plumbline_report::errors(&result), "[]");

    // `basic`, `detailed` and `verbose` need the full evaluation.
    let evaluation = validator.evaluate(&json!(10));
    assert!(plumbline_report::basic(&evaluation).contains(r#""keywordLocation":"/maximum""#));
}

#[test]
fn output_through_a_reporter() {
    use plumbline_report::{Batch, Format, Reporter, Source, Subject};

    let validator = plumbline::compile_json(r#"{"required": ["name"]}"#).unwrap();
    let (reporter, text) = (Reporter::new(Format::Text), b"{}");

    let mut batch = Batch::default();
    reporter.render(&mut batch, Subject::new("job.json").source(Source::Text(text)), &validator.validate_json(text));

    let mut writer = reporter.writer(std::io::stdout());
    writer.write(&batch).unwrap();
    assert_eq!(writer.finish().unwrap().invalid, 1);
}

#[test]
fn sql() {
    let connection = rusqlite::Connection::open_in_memory().unwrap();
    plumbline_sqlite::register(&connection).unwrap();

    let query = r#"SELECT json_schema_valid('{"type": "array"}', '[]')"#;
    assert_eq!(connection.query_row(query, [], |row| row.get(0)), Ok(true));
}

/// The hooks that the pre-commit examples of `docs/switching.md` name.
#[test]
fn pre_commit_hooks() {
    let hooks = include_bytes!("../../../../.pre-commit-hooks.yaml");
    let hooks = plumbline_input::Syntax::Yaml.read(hooks, Default::default()).unwrap();
    let ids: Vec<_> = hooks.root().items().filter_map(|hook| hook.get("id")?.as_str()).collect();
    assert!(ids.contains(&"plumbline") && ids.contains(&"plumbline-system"), "{ids:?}");
}
