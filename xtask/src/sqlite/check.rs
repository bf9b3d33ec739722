//! Constraints in a database file, which is opened again for each step.

use anyhow::Result;

use super::{PLACE, Shell};
use crate::Finding;

const GOOD: &str = r#"{"latitude": 59.9, "longitude": 10.7}"#;
const OUT_OF_RANGE: &str = r#"{"latitude": 91, "longitude": 10.7}"#;
const INCOMPLETE: &str = r#"{"longitude": 10.7}"#;

pub(super) fn run(shell: &Shell<'_>) -> Result<Finding> {
    let create = |table, function| format!("CREATE TABLE {table} (place JSON CHECK ({function}('{PLACE}', place)));");
    let insert = |table, place| format!("INSERT INTO {table} VALUES ('{place}');");
    let report = format!("SELECT json_schema_validation_report('{PLACE}', '{OUT_OF_RANGE}') ->> 'document-location';");
    let both_rows = format!("{GOOD}\n{GOOD}");

    // Each step has all that it must print, or part of the error that it must raise.
    let steps = [
        ("a table with json_schema_valid", create("quiet", "json_schema_valid"), Ok("")),
        ("a table with json_schema_assert", create("loud", "json_schema_assert"), Ok("")),
        ("a good row goes in", insert("quiet", GOOD) + &insert("loud", GOOD), Ok("")),
        ("a row out of range is refused", insert("quiet", OUT_OF_RANGE), Err("CHECK constraint failed")),
        ("an incomplete row is refused", insert("quiet", INCOMPLETE), Err("CHECK constraint failed")),
        ("an assertion says where", insert("loud", OUT_OF_RANGE), Err("at /latitude")),
        ("an assertion says why", insert("loud", INCOMPLETE), Err("missing required property `latitude`")),
        ("text that is not JSON is refused", insert("quiet", "{"), Err("(argument 2) is not JSON")),
        ("the data is whole", "SELECT * FROM quiet UNION ALL SELECT * FROM loud;".to_owned(), Ok(&*both_rows)),
        ("the database is sound", "PRAGMA integrity_check;".to_owned(), Ok("ok")),
        ("the report is JSON", report, Ok("#/latitude")),
    ];

    let mut all_passed = true;
    for (name, sql, expected) in steps {
        let found = shell.attempt(&format!("PRAGMA trusted_schema = OFF;\n{sql}"))?;
        let passed = match (&found, expected) {
            (Ok(printed), Ok(whole)) => printed == whole,
            (Err(message), Err(part)) => message.contains(part),
            _ => false,
        };
        match passed {
            true => println!("ok      {name}"),
            false => println!("FAILED  {name}: expected {expected:?}, found {found:?}"),
        }
        all_passed &= passed;
    }
    Ok(Finding::passed_if(all_passed))
}
