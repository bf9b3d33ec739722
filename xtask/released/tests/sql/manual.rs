//! The SQL examples of `docs/sql.md`, and its table of arguments.

use rusqlite::ffi;

use super::{column, on_copies_of, refusal};

#[test]
fn a_check_constraint() {
    on_copies_of(&[], |connection, route| {
        let statements = r#"
            CREATE TABLE places (place TEXT CHECK (json_schema_assert('{
              "type": "object",
              "properties": {
                "latitude": {"type": "number", "minimum": -90, "maximum": 90},
                "longitude": {"type": "number", "minimum": -180, "maximum": 180}
              },
              "required": ["latitude", "longitude"]
            }', place)));

            INSERT INTO places VALUES ('{"latitude": 59.9, "longitude": 10.7}');"#;
        connection.execute_batch(statements).unwrap();

        let insert = r#"INSERT INTO places VALUES ('{"latitude": 91, "longitude": 10.7}');"#;
        assert_eq!(refusal(connection, insert), route.code_of_failed_assert());
        assert!(connection.execute_batch(insert).unwrap_err().to_string().contains("/latitude"));
    });
}

#[test]
fn errors_as_rows() {
    on_copies_of(&[], |connection, _| {
        connection
            .execute_batch(r#"CREATE TABLE drafts (body); INSERT INTO drafts VALUES ('{"name": 1}'), ('{}')"#)
            .unwrap();
        let query = r#"
            SELECT drafts.rowid, value ->> 'instanceLocation', value ->> 'message'
            FROM drafts, json_each(json_schema_errors('{"required": ["name"]}', drafts.body));"#;
        let (row, location, message): (i64, String, String) =
            connection.query_row(query, [], |row| row.try_into()).unwrap();
        assert_eq!((row, location.as_str()), (2, ""));
        assert!(message.contains("name"));
    });
}

#[test]
fn arguments() {
    on_copies_of(&[], |connection, _| {
        for (arguments, result) in [
            ("NULL, '1'", "NULL"),
            ("'{}', NULL", "NULL"),
            (r#"'{"type": "integer"}', 7"#, "1"),
            (r#"'{"const": 0.1}', 0.1"#, "1"),
            (r#"'{"maximum": 1e400}', 9e999"#, "0"),
            (r#"CAST('{"type": "array"}' AS BLOB), CAST('[]' AS BLOB)"#, "1"),
        ] {
            assert_eq!(
                column(connection, &format!("SELECT quote(json_schema_valid({arguments}))")),
                [result],
                "{arguments}"
            );
        }
        for arguments in [
            "'{}', '{a: 1}'",
            r#"'{}', '{"a": 1, "a": 2}'"#,
            "'{}', CAST('3456' AS BLOB)",
            "'true', '1'",
            r#"'{"type": 7}', '1'"#,
            r#"'{"$defs": {"unused": {"pattern": "("}}}', '1'"#,
            r##"'{"$defs": {"unused": {"$ref": "#/nowhere"}}}', '1'"##,
        ] {
            assert_eq!(refusal(connection, &format!("SELECT json_schema_valid({arguments})")), ffi::SQLITE_ERROR);
        }
    });
}
