//! The functions in a bundled SQLite, both as the extension and as `register` adds them.
//!
//! Users' databases rely on every verdict here.

use std::ffi::{c_char, c_int};
use std::ptr;
use std::sync::atomic::{AtomicPtr, Ordering};

use rusqlite::types::Value;
use rusqlite::{Connection, ErrorCode, ffi};

const FUNCTIONS: [&str; 4] =
    ["json_schema_valid", "json_schema_validation_report", "json_schema_assert", "json_schema_errors"];

#[allow(unsafe_code)]
fn with_extension() -> Connection {
    // An automatic extension is the one way to get the table of routines without loading a library.
    static ROUTINES: AtomicPtr<ffi::sqlite3_api_routines> = AtomicPtr::new(ptr::null_mut());
    extern "C" fn note(_: *mut ffi::sqlite3, _: *mut *mut c_char, table: *const ffi::sqlite3_api_routines) -> c_int {
        ROUTINES.store(table.cast_mut(), Ordering::SeqCst);
        ffi::SQLITE_OK
    }
    // SAFETY: the entry point gets an open connection, and the static table of the same SQLite.
    unsafe {
        ffi::sqlite3_auto_extension(Some(note));
        let connection = Connection::open_in_memory().unwrap();
        let (database, routines) = (connection.handle().cast(), ROUTINES.load(Ordering::SeqCst).cast());
        assert_eq!(plumbline_sqlite::sqlite3_plumblinesqlite_init(database, &mut ptr::null_mut(), routines), 0);
        connection
    }
}

/// Runs statements, then a query. Gives its one value as text or its error, which both ways of
/// registering must agree on.
fn run(statements: &str, query: &str) -> Result<String, String> {
    let registered = Connection::open_in_memory().unwrap();
    plumbline_sqlite::register(&registered).unwrap();
    let [first, second] = [with_extension(), registered].map(|connection| {
        let value =
            connection.execute_batch(statements).and_then(|()| connection.query_row(query, [], |row| row.get(0)));
        value.map_err(|error| error.to_string()).map(|value| match value {
            Value::Text(text) => text,
            Value::Integer(number) => number.to_string(),
            other => format!("{other:?}"),
        })
    });
    assert_eq!(first, second, "{query}");
    first
}

fn select(expression: &str) -> Result<String, String> {
    run("", &format!("SELECT {expression}"))
}

fn valid(schema: &str, document: &str) -> bool {
    select(&format!("json_schema_valid('{schema}', {document})")).unwrap() == "1"
}

#[test]
fn each_function_answers_in_its_way() {
    let ask =
        |document| FUNCTIONS.map(|name| select(&format!(r#"{name}('{{"items": {{"maximum": 9}}}}', '{document}')"#)));
    assert_eq!(ask("[9]").map(Result::unwrap), ["1", r#"{"valid":true}"#, "1", "[]"]);

    let [valid, report, assert, errors] = ask("[10]");
    assert_eq!(valid.unwrap(), "0");
    assert!(report.unwrap().contains(r##""document-location":"#/0","schema-failed-keyword":"maximum""##));
    assert!(assert.unwrap_err().starts_with("json_schema_assert: at /0 (line 1, column 2): expected at most 9"));
    assert!(errors.unwrap().starts_with(r#"[{"keyword":"maximum","#));
}

#[test]
fn null_gives_null_whatever_the_other_argument() {
    for name in FUNCTIONS {
        for arguments in ["NULL, '1'", "'{}', NULL", "NULL, '{'", "'{', NULL"] {
            assert_eq!(select(&format!("{name}({arguments})")).unwrap(), "Null");
        }
    }
}

#[test]
fn an_error_names_the_argument_and_the_cause() {
    let deep = format!("'{{}}', '{}'", "[".repeat(2000));
    for (arguments, start, cause) in [
        ("'{', '1'", "the schema (argument 1) is not JSON", "ends"),
        ("'true', '1'", "the schema (argument 1) is not a JSON object", ""),
        ("'[]', '1'", "the schema (argument 1) is not a JSON object", ""),
        ("7, '1'", "the schema (argument 1) is not a JSON object", ""),
        (r#"'{"type": 1}', '1'"#, "the schema (argument 1) is invalid", "/type"),
        (r#"'{"pattern": "("}', '1'"#, "the schema (argument 1) is invalid", "pattern"),
        (r#"'{"$defs": {"unused": {"pattern": "("}}}', '1'"#, "the schema (argument 1) is invalid", "pattern"),
        (r#"'{"$ref": "file:///a.json"}', '1'"#, "the schema (argument 1) is invalid", "cannot load"),
        ("'{}', 'oak'", "the document (argument 2) is not JSON", "line 1, column 1"),
        ("'{}', ''", "the document (argument 2) is not JSON", "empty"),
        ("'{}', x''", "the document (argument 2) is not JSON", "empty"),
        ("'{}', '1' || char(0) || '2'", "the document (argument 2) is not JSON", "more text"),
        ("'{}', CAST(x'22ff22' AS TEXT)", "the document (argument 2) is not JSON", "UTF-8"),
        (r#"'{}', '{"a": 1, "a": 2}'"#, "the document (argument 2) is not JSON", "duplicate key"),
        (r#"'{}', jsonb('{"a": 1}')"#, "the document (argument 2) is not JSON", "json()"),
        ("'{}', jsonb('456')", "the document (argument 2) is not JSON", "json()"),
        ("'{}', jsonb('1.5')", "the document (argument 2) is not JSON", "json()"),
        (&deep, "the document (argument 2): no verdict", "1024"),
    ] {
        for name in FUNCTIONS {
            let message = select(&format!("{name}({arguments})")).unwrap_err();
            assert!(message.starts_with(&format!("{name}: {start}")) && message.contains(cause), "{message}");
        }
    }
}

#[test]
fn numbers_that_affinity_made_are_json_numbers() {
    for (text, schema) in [
        ("42", r#"{"const": 42}"#),
        ("-9223372036854775808", r#"{"const": -9223372036854775808}"#),
        ("19.99", r#"{"multipleOf": 0.01, "const": 19.99}"#),
        ("1e300", r#"{"const": 1e300}"#),
        ("1e-7", r#"{"const": 1e-7}"#),
        ("-1e999", r#"{"type": "number", "maximum": -1e308}"#),
    ] {
        let table = format!("CREATE TABLE t (doc JSON); INSERT INTO t VALUES ('{text}')");
        let query = format!("SELECT typeof(doc) != 'text' AND json_schema_valid('{schema}', doc) FROM t");
        assert_eq!(run(&table, &query).unwrap(), "1", "{text}");
    }
}

#[test]
fn text_is_read_from_blobs_and_from_utf16_databases() {
    assert!(valid(r#"{"const": "é"}"#, r#"CAST('"é"' AS BLOB)"#));
    let table = r#"PRAGMA encoding = 'UTF-16le'; CREATE TABLE t (doc); INSERT INTO t VALUES ('"é😀"')"#;
    assert_eq!(run(table, r#"SELECT json_schema_valid('{"const": "é😀"}', doc) FROM t"#).unwrap(), "1");
}

#[test]
fn a_schema_with_no_draft_takes_the_newest_that_fits() {
    assert!(!valid(r#"{"prefixItems": [false]}"#, "'[1]'"));
    assert!(!valid(r##"{"$ref": "#/$defs/a", "$defs": {"a": {}}, "maximum": 1}"##, "2"));
    assert!(!valid(r#"{"items": [{"type": "null"}]}"#, "'[1]'"));
    assert!(!valid(r#"{"maximum": 1, "exclusiveMaximum": true}"#, "1"));
    assert!(!valid(r#"{"dependencies": {"a": ["b"]}}"#, r#"'{"a": 1}'"#));
    assert!(!valid(r#"{"id": "https://example.com/a", "type": "integer"}"#, "'1.0'"));
}

#[test]
fn the_draft_decides_whether_formats_are_tested() {
    for (draft, is_tested) in [
        (r#""$schema": "http://json-schema.org/draft-04/schema#","#, true),
        (r#""$schema": "http://json-schema.org/draft-06/schema#","#, true),
        (r#""$schema": "http://json-schema.org/draft-07/schema#","#, true),
        (r#""$schema": "https://json-schema.org/draft/2019-09/schema","#, false),
        (r#""$schema": "https://json-schema.org/draft/2020-12/schema","#, false),
        ("", false),
    ] {
        assert_eq!(valid(&format!(r#"{{{draft} "format": "ipv4"}}"#), r#"'"oak"'"#), !is_tested, "{draft}");
    }
}

#[test]
fn each_row_can_have_its_own_schema() {
    let query = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 900)
        SELECT sum(json_schema_valid(json_object('maximum', i % 300), 100)) FROM n";
    assert_eq!(run("", query).unwrap(), "600");
}

#[test]
fn the_functions_serve_an_untrusted_schema() {
    let tables = r#"
        PRAGMA trusted_schema = OFF;
        CREATE TABLE log (errors);
        CREATE TABLE t (
            doc TEXT CHECK (json_schema_assert('{"type": "array"}', doc)),
            is_short AS (json_schema_valid('{"maxItems": 1}', doc)) STORED
        );
        CREATE INDEX by_report ON t (json_schema_validation_report('{"minItems": 1}', doc));
        CREATE TRIGGER logs AFTER INSERT ON t BEGIN
            INSERT INTO log VALUES (json_schema_errors('{"items": {"type": "null"}}', new.doc));
        END;
        INSERT INTO t VALUES ('[]'), ('[1, 2]'), (NULL);"#;
    assert_eq!(run(tables, "SELECT group_concat(is_short) FROM (SELECT * FROM t ORDER BY rowid)").unwrap(), "1,0");
    let locations = "SELECT group_concat(value ->> 'instanceLocation') FROM log, json_each(errors)";
    assert_eq!(run(tables, locations).unwrap(), "/0,/1");
    assert_eq!(run(tables, "PRAGMA integrity_check").unwrap(), "ok");
}

#[test]
fn a_failed_assertion_is_a_constraint_that_undoes_its_statement() {
    let connection = with_extension();
    let table = r#"CREATE TABLE t (doc CHECK (json_schema_assert('{"maximum": 1}', doc))); BEGIN"#;
    connection.execute_batch(table).unwrap();
    let error = connection.execute("INSERT INTO t VALUES (1), (2)", []).unwrap_err();
    assert_eq!(error.sqlite_error_code(), Some(ErrorCode::ConstraintViolation));
    assert_eq!(connection.query_row("SELECT count(*) FROM t", [], |row| row.get(0)), Ok(0));
}

#[test]
fn errors_are_all_there_or_else_refused() {
    let errors_of =
        |name, count: usize| select(&format!(r#"{name}('{{"items": false}}', '[{}1]')"#, "1,".repeat(count - 1)));
    assert_eq!(errors_of("json_schema_errors", 500).unwrap().matches("instanceLocation").count(), 500);
    assert!(errors_of("json_schema_errors", 100_001).unwrap_err().ends_with("more than the limit of 100000 errors"));
    assert!(errors_of("json_schema_assert", 5).unwrap_err().ends_with("; and 2 more"));
}

#[test]
fn json_results_nest_as_json() {
    let nested = select("json_array(json_schema_errors('{}', 1), json_schema_validation_report('{}', 1))");
    assert_eq!(nested.unwrap(), r#"[[],{"valid":true}]"#);
}
