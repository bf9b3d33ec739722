//! Writes a validator for each of many schemas, with documents and their verdicts, for `tests/agreement.rs`.
//!
//! By default those are our own suite and a few seeded schemas. `cargo xtask generated` asks for more.

mod published;
mod seeded;
#[allow(dead_code)]
#[path = "../../src/store_layout.rs"]
mod store_layout;

use std::path::{Path, PathBuf};
use std::{env, fs};

use anyhow::{Context, Result};

struct Case {
    name: String,
    schema: String,
    /// Those of the attribute, besides `path`.
    arguments: String,
    /// Each text, and whether it is valid.
    documents: Vec<(String, bool)>,
}

fn main() -> Result<()> {
    let mut cases = published::suite(Path::new("../../test-suite"))?;
    let count = variable("PLUMBLINE_SEEDS").map_or(Ok(60), |count| count.parse())?;
    cases.extend(seeded::small(count)?);
    cases.extend(seeded::oversized(count)?);
    if let Some(suite) = variable("PLUMBLINE_SUITE") {
        cases.extend(published::suite(Path::new(&suite))?);
    }
    if let Some(checkout) = variable("PLUMBLINE_SCHEMASTORE") {
        cases.extend(published::schemastore(Path::new(&checkout))?);
    }
    write(&cases, &PathBuf::from(env::var_os("OUT_DIR").context("Cargo runs this")?))
}

fn variable(name: &str) -> Option<String> {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).ok()
}

fn write(cases: &[Case], folder: &Path) -> Result<()> {
    let (mut structs, mut table) = (String::new(), String::new());
    for (number, Case { schema, arguments, .. }) in cases.iter().enumerate() {
        let path = folder.join(format!("{number}.json"));
        fs::write(&path, schema)?;
        structs += &format!("#[plumbline_macros::validator(path = {path:?}, {arguments})]\nstruct Case{number};\n");
        table += &format!("functions!(Case{number}),\n");
    }
    fs::write(folder.join("validators.rs"), format!("{structs}static VALIDATORS: &[Functions] = &[\n{table}];\n"))?;
    let documents: Vec<_> = cases.iter().map(|case| (&case.name, &case.documents)).collect();
    Ok(fs::write(folder.join("documents.json"), serde_json::to_string(&documents)?)?)
}
