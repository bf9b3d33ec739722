//! What only a crate of its own can show: other features of `plumbline` and `serde_json`, and rebuilding.

use std::fs;
use std::process::Output;

use anyhow::{Result, ensure};

use crate::cargo;
use crate::files::workspace_root;

const MANIFEST: &str = r#"
[workspace]
[package]
name = "user"
edition = "2021"
[dependencies]
plumbline = { path = "../../crates/plumbline", default-features = false, features = ["draft7"] }
plumbline-macros.path = "../../crates/macros"
serde_json = { version = "1", features = ["arbitrary_precision", "preserve_order"] }
[profile.dev]
debug = false
"#;

const PROGRAM: &str = r##"
#![deny(warnings)]

#[plumbline_macros::validator(path = "order.json")]
struct Order;

fn main() {
    for quantity in ["1", "2.0", "2.5", "3", "1e400", "2.00000000000000000000001", "-0", "-99999999999999999999"] {
        let text = format!(r#"{{"quantity": {quantity}, "item": "tea"}}"#);
        let verdict = Order::is_valid(&serde_json::from_str(&text).unwrap());
        assert_eq!(Order::is_valid_json(&text), verdict);
        print!("{}", u8::from(verdict));
    }
}
"##;

pub(super) fn check() -> Result<()> {
    let folder = workspace_root().join("target/generated-user");
    fs::create_dir_all(folder.join("src"))?;
    fs::copy(workspace_root().join("Cargo.lock"), folder.join("Cargo.lock"))?;
    fs::write(folder.join("Cargo.toml"), MANIFEST)?;
    fs::write(folder.join("src/main.rs"), PROGRAM)?;
    let run_with = |file: &str, text: &str| -> Result<Output> {
        fs::write(folder.join(file), text)?;
        Ok(cargo::command().args(["run", "--quiet"]).current_dir(&folder).output()?)
    };
    let order = |more: &str| {
        format!(r#"{{{more} "properties": {{"quantity": {{"$ref": "quantity.json"}}}}, "required": ["item"]}}"#)
    };

    fs::write(folder.join("quantity.json"), r#"{"type": "integer", "minimum": 2}"#)?;
    let output = run_with("order.json", &order(""))?;
    let names_feature = String::from_utf8_lossy(&output.stderr).contains("turn on the feature `draft2020`");
    ensure!(names_feature, "a draft that is not linked in gave {output:?}");

    let output = run_with("order.json", &order(r#""$schema": "http://json-schema.org/draft-07/schema#","#))?;
    ensure!(output.stdout == b"01011000", "one draft and exact numbers gave {output:?}");

    let output = run_with("quantity.json", r#"{"maximum": 2}"#)?;
    ensure!(output.stdout == b"11000011", "a change to a file that is referred to gave {output:?}");
    println!("a crate with one draft and with serde_json's features builds, and again when a schema changes");
    Ok(())
}
