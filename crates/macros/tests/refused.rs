//! What the macro refuses, and what it says.

use std::fs;
use std::path::Path;

/// The schemas that `refused/schemas.rs` names.
const SCHEMAS: [(&str, &str); 7] = [
    ("malformed.json", "{\n  \"type\": \"string\",\n}"),
    ("wrong.json", "{\n  \"properties\": {\n    \"port\": {\"minimum\": \"1\"}\n  }\n}"),
    ("refers.json", r#"{"items": {"$ref": "pattern.json"}}"#),
    ("pattern.json", "{\n  \"pattern\": \"(\"\n}"),
    ("remote.json", r#"{"$ref": "https://example.com/order.json"}"#),
    ("lost.json", r##"{"$ref": "#/$defs/order"}"##),
    ("unclaimed.json", r#"{"$id": "https://example.com/a.json", "$ref": "https://example.com/wrong.json"}"#),
];

#[test]
fn mistakes_are_compile_errors_that_give_their_place() {
    // Paths start from the crate that trybuild makes.
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("../tests/trybuild/plumbline-macros");
    fs::create_dir_all(&folder).unwrap();
    for (name, text) in SCHEMAS {
        fs::write(folder.join(name), text).unwrap();
    }
    trybuild::TestCases::new().compile_fail("tests/refused/*.rs");
}
