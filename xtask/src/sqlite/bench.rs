//! Scans of a million rows, with `json_schema_valid` and with `json_valid`.

use std::time::{Duration, Instant};

use anyhow::{Result, ensure};

use super::{PLACE, Shell};
use crate::Finding;

const ROWS: u32 = 1_000_000;
const ROUNDS: usize = 7;
const HIGHEST_RATIO: f64 = 2.0;

const ORDER: &str = r##"{
  "type": "object",
  "required": ["id", "status", "customer", "lines"],
  "additionalProperties": false,
  "properties": {
    "id": {"type": "integer", "minimum": 1},
    "status": {"enum": ["open", "paid", "shipped"]},
    "customer": {
      "type": "object",
      "required": ["name", "email"],
      "properties": {"name": {"type": "string", "maxLength": 80}, "email": {"type": "string", "pattern": "^[^@]+@[^@]+$"}}
    },
    "lines": {"type": "array", "minItems": 1, "items": {"$ref": "#/$defs/line"}}
  },
  "$defs": {"line": {
    "type": "object",
    "required": ["sku", "quantity", "price"],
    "properties": {
      "sku": {"type": "string", "pattern": "^[A-Z]{3}-[0-9]+$"},
      "quantity": {"type": "integer", "minimum": 1},
      "price": {"type": "number", "exclusiveMinimum": 0}
    }
  }}
}"##;

/// Each has a name, a schema, and SQL for the document of row `i`. Every tenth row is invalid.
const TABLES: [(&str, &str, &str); 2] = [
    (
        "places",
        PLACE,
        "json_object('latitude', iif(i % 10, i % 8999 / 100.0, 91), 'longitude', i % 35999 / 100.0 - 180)",
    ),
    (
        "orders",
        ORDER,
        "json_object(
            'id', i,
            'status', iif(i % 3, 'paid', 'open'),
            'customer', json_object('name', 'Customer ' || i, 'email', 'customer' || i || '@example.com'),
            'lines', json_array(
                json_object('sku', 'OAK-' || (i % 977), 'quantity', 1 + i % 7, 'price', 0.5 + i % 9000 / 100.0),
                json_object('sku', 'ASH-' || (i % 389), 'quantity', i % 10, 'price', 19.99)))",
    ),
];

pub(super) fn run(shell: &Shell<'_>) -> Result<Finding> {
    println!("{:<8}{:>12}{:>14}{:>20}{:>8}", "table", "bytes a row", "json_valid", "json_schema_valid", "ratio");
    let mut all_passed = true;
    for (table, schema, document) in TABLES {
        let bytes = shell.query(&format!(
            "CREATE TABLE {table} (doc TEXT);
            WITH RECURSIVE rows(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM rows WHERE i < {ROWS})
            INSERT INTO {table} SELECT {document} FROM rows;
            SELECT sum(length(doc)) / count(*) FROM {table};"
        ))?;

        // Taking turns, and the best of each, keeps other work on the machine out of the ratio.
        let (mut theirs, mut ours) = (Duration::MAX, Duration::MAX);
        for _ in 0..ROUNDS {
            theirs = theirs.min(scan(shell, table, "json_valid(doc)", ROWS)?);
            ours = ours.min(scan(shell, table, &format!("json_schema_valid('{schema}', doc)"), ROWS / 10 * 9)?);
        }
        let ratio = ours.div_duration_f64(theirs);
        println!("{table:<8}{bytes:>12}{:>11} ms{:>17} ms{ratio:>8.2}", theirs.as_millis(), ours.as_millis());
        all_passed &= ratio <= HIGHEST_RATIO;
    }
    Ok(Finding::passed_if(all_passed))
}

/// The time of a whole run of the shell, which includes compiling the schema.
fn scan(shell: &Shell<'_>, table: &str, test: &str, expected: u32) -> Result<Duration> {
    let start = Instant::now();
    let passed = shell.query(&format!("SELECT sum({test}) FROM {table};"))?;
    let time = start.elapsed();
    ensure!(passed == expected.to_string(), "{passed} rows of {table} passed, and {expected} should");
    Ok(time)
}
