//! The sets of a corpus, and faulty copies of their documents.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use fastrand::Rng;
use serde_json::Value;

pub(super) struct Set {
    pub(super) name: String,
    pub(super) schema: Value,
    pub(super) texts: Vec<String>,
    pub(super) values: Vec<Value>,
}

/// The sets in a folder: those named in `only`, or all if it is empty.
pub(super) fn load(corpus: &Path, only: &[String]) -> Result<Vec<Set>> {
    let mut sets = Vec::new();
    for entry in fs::read_dir(corpus).with_context(|| format!("cannot list {}", corpus.display()))? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        if entry.path().join("schema.json").is_file() && (only.is_empty() || only.contains(&name)) {
            sets.push(
                load_set(&entry.path(), name).with_context(|| format!("cannot load {}", entry.path().display()))?,
            );
        }
    }
    ensure!(!sets.is_empty(), "{} has no folder with a schema.json to measure", corpus.display());
    sets.sort_by(|left, right| left.name.cmp(&right.name));
    Ok(sets)
}

fn load_set(folder: &Path, name: String) -> Result<Set> {
    let schema = serde_json::from_slice(&fs::read(folder.join("schema.json"))?)?;
    let texts: Vec<String> = match fs::read_to_string(folder.join("instances.jsonl")) {
        Ok(lines) => lines.lines().filter(|line| !line.trim().is_empty()).map(str::to_owned).collect(),
        Err(_) => vec![fs::read_to_string(folder.join("instance.json"))?],
    };
    ensure!(!texts.is_empty(), "it has no documents");
    let values = texts.iter().map(|text| serde_json::from_str(text)).collect::<Result<_, _>>()?;
    Ok(Set { name, schema, texts, values })
}

impl Set {
    /// For each document, a copy that one change of a value's type makes invalid, if one is found.
    pub(super) fn corruptions(&self, is_valid: impl Fn(&Value) -> bool) -> Vec<Value> {
        const TRIES: usize = 12;
        let mut random = Rng::with_seed(1);
        let corrupt = |value: &Value| {
            let attempt = |_| {
                let mut copy = value.clone();
                change_type(&mut copy, &mut random.usize(..size(value)));
                copy
            };
            (0..TRIES).map(attempt).find(|copy| !is_valid(copy))
        };
        self.values.iter().filter_map(corrupt).collect()
    }
}

/// The number of values in a value, itself included.
pub(super) fn size(value: &Value) -> usize {
    1 + match value {
        Value::Array(items) => items.iter().map(size).sum(),
        Value::Object(members) => members.values().map(size).sum(),
        _ => 0,
    }
}

/// Changes the value that comes after `skip` others, and tells whether it has been reached.
fn change_type(value: &mut Value, skip: &mut usize) -> bool {
    if *skip == 0 {
        *value = if value.is_string() { 7.into() } else { "seven".into() };
        return true;
    }
    *skip -= 1;
    match value {
        Value::Array(items) => items.iter_mut().any(|item| change_type(item, skip)),
        Value::Object(members) => members.values_mut().any(|member| change_type(member, skip)),
        _ => false,
    }
}
