//! A database that the released extension wrote, from the statements in `stored.sql`.

use rusqlite::ffi;
use serde_json::{Value, json};

use super::{column, on_copies_of, refusal};

const DATABASE: &[u8] = include_bytes!("stored.db");

/// For each draft, the probes that it accepts, and the tables whose schema is read by it.
const DRAFTS: [(&[&str], &[&str]); 5] = [
    (
        &["const", "content", "dependent", "if", "prefix"],
        &["named_4", "by_id", "by_exclusive_minimum", "by_exclusive_maximum", "by_oldest_sign"],
    ),
    (&["content", "dependent", "if", "prefix"], &["named_6"]),
    (&["dependent", "prefix"], &["named_7", "by_items", "by_additional_items", "by_id_fragment"]),
    (&["content", "format", "prefix"], &["named_2019", "by_recursive_ref", "by_recursive_anchor"]),
    (&["content", "format"], &["named_2020", "by_default", "by_default_with_id_as_data"]),
];

#[test]
fn it_is_sound_and_can_be_rebuilt() {
    on_copies_of(DATABASE, |connection, _| {
        assert_eq!(column(connection, "PRAGMA integrity_check"), ["ok"]);
        connection.execute_batch("REINDEX; VACUUM").unwrap();
        assert_eq!(column(connection, "PRAGMA integrity_check"), ["ok"]);
    });
}

#[test]
fn the_integrity_check_calls_the_functions() {
    on_copies_of(DATABASE, |connection, _| {
        let smuggle = "PRAGMA ignore_check_constraints = ON; INSERT INTO prices VALUES (0.001); PRAGMA ignore_check_constraints = OFF";
        connection.execute_batch(smuggle).unwrap();
        assert_eq!(column(connection, "PRAGMA integrity_check"), ["CHECK constraint failed in prices"]);
    });
}

#[test]
fn constraints_accept_good_rows_and_refuse_bad_ones() {
    on_copies_of(DATABASE, |connection, route| {
        let (assert, check) = (route.code_of_failed_assert(), ffi::SQLITE_CONSTRAINT_CHECK);
        for (table, good, bad, code) in [
            ("places", r#"{"latitude": 90}"#, r#"{"latitude": 90.5}"#, assert),
            ("prices", "0.07", "0.075", check),
            ("tags", "[1, 2]", "[1, 1.0]", check),
            ("codes", r#""7""#, r#""٧""#, check),
            ("drafts", "{}", "[]", assert),
            ("drafts", r#"{"a": 1, "b": 2}"#, r#"{"a": 1, "b": 2, "c": 3}"#, assert),
            ("by_exclusive_minimum", "1", "0", check),
            ("by_exclusive_maximum", "9", "10", check),
            ("by_items", r#"["a", 1]"#, "[1]", check),
            ("by_id_fragment", r#"["a"]"#, "[1]", check),
            ("by_recursive_ref", "[[]]", "[[1]]", check),
        ] {
            let insert = |row| format!("INSERT INTO {table} VALUES ('{row}')");
            assert_eq!(connection.execute(&insert(good), []), Ok(1), "{table}");
            assert_eq!(refusal(connection, &insert(bad)), code, "{table}");
        }
        assert_eq!(column(connection, "PRAGMA integrity_check"), ["ok"]);
    });
}

#[test]
fn each_schema_keeps_its_draft() {
    on_copies_of(DATABASE, |connection, _| {
        for (accepted, tables) in DRAFTS {
            for table in tables {
                let held = format!("SELECT name FROM {table} JOIN probes USING (document) ORDER BY name");
                assert_eq!(column(connection, &held), accepted, "{table}, as stored");
                let refill = format!("DELETE FROM {table}; INSERT OR IGNORE INTO {table} SELECT document FROM probes");
                connection.execute_batch(&refill).unwrap();
                assert_eq!(column(connection, &held), accepted, "{table}");
            }
        }
    });
}

#[test]
fn generated_columns_and_indexes_answer() {
    on_copies_of(DATABASE, |connection, _| {
        connection
            .execute_batch(r#"INSERT INTO drafts VALUES ('{"size": 12}'), ('{"name": "e", "size": 2}')"#)
            .unwrap();
        let sizes =
            |rest: &str| column(connection, &format!("SELECT body -> 'size' FROM drafts {rest} ORDER BY rowid"));
        assert_eq!(sizes("WHERE valid AND asserted"), ["1", "2"]);
        assert_eq!(
            sizes(r#"INDEXED BY named WHERE json_schema_valid('{"required": ["name"]}', body) = 0"#),
            ["10", "12"]
        );
        assert_eq!(
            sizes("INDEXED BY failed_keyword WHERE report ->> 'schema-failed-keyword' = 'maximum'"),
            ["10", "11", "12"]
        );
        assert_eq!(
            sizes("INDEXED BY error_location WHERE errors ->> '$[0].instanceLocation' = '/size'"),
            ["10", "11", "12"]
        );
    });
}

#[test]
fn results_keep_their_members() {
    on_copies_of(DATABASE, |connection, _| {
        for (result, prose, members) in [
            (
                "report",
                "reason",
                json!({
                    "valid": false,
                    "schema-location": "#/properties/size",
                    "document-location": "#/size",
                    "schema-failed-keyword": "maximum"
                }),
            ),
            (
                "errors -> 0",
                "message",
                json!({
                    "keyword": "maximum",
                    "instanceLocation": "/size",
                    "keywordLocation": "/properties/size/maximum",
                    "absoluteKeywordLocation": "json-schema:///#/properties/size/maximum",
                    "line": 1,
                    "column": 10
                }),
            ),
        ] {
            let text = column(connection, &format!("SELECT {result} FROM drafts WHERE rowid = 2")).remove(0);
            let result: Value = serde_json::from_str(&text).unwrap();
            assert!(result[prose].is_string(), "{text}");
            for (name, value) in members.as_object().unwrap() {
                assert_eq!(&result[name], value, "{name}");
            }
        }
    });
}
