//! The sets of a corpus: each a schema with valid documents.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result, ensure};
use plumbline_input::{Syntax, decode};
use serde_json::Value;

use crate::store_layout::{SCHEMAS, file_name_in};

pub(crate) struct Set {
    pub(crate) name: String,
    pub(crate) schema: Value,
    pub(crate) store: Store,
    pub(crate) texts: Vec<String>,
    pub(crate) values: Vec<Value>,
}

/// The schemas that a set's schema may refer to, by file name. They are read before anything is timed.
#[derive(Clone, Default)]
pub(crate) struct Store(Arc<HashMap<String, Value>>);

impl Store {
    pub(crate) fn get(&self, url: &str) -> Result<Value, String> {
        file_name_in(url).and_then(|name| self.0.get(name)).cloned().ok_or_else(|| format!("{url} is not at hand"))
    }
}

/// Sets are parted by the first letter of their names, which keeps a schema's versions together.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Half {
    /// Those that start with a, c, e and so on: the ones to profile
    Tuning,
    /// The others, which are only ever measured
    HeldOut,
}

impl Half {
    pub(crate) fn of(name: &str) -> Self {
        if name.bytes().next().is_some_and(|first| first % 2 == 1) { Self::Tuning } else { Self::HeldOut }
    }
}

/// The wanted sets in a folder of sets, or in a checkout of SchemaStore that has a `files.jsonl`.
pub(crate) fn load(corpus: &Path, is_wanted: impl Fn(&str) -> bool) -> Result<Vec<Set>> {
    let is_schemastore = corpus.join("files.jsonl").is_file();
    let mut sets = if is_schemastore { load_schemastore(corpus, is_wanted)? } else { load_folders(corpus, is_wanted)? };
    ensure!(!sets.is_empty(), "{} has no folder with a schema.json to measure", corpus.display());
    sets.sort_by(|left, right| left.name.cmp(&right.name));
    Ok(sets)
}

fn load_folders(corpus: &Path, is_wanted: impl Fn(&str) -> bool) -> Result<Vec<Set>> {
    let mut sets = Vec::new();
    for entry in fs::read_dir(corpus).with_context(|| format!("cannot list {}", corpus.display()))? {
        let entry = entry?;
        let (folder, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
        if folder.join("schema.json").is_file() && is_wanted(&name) {
            sets.push(load_folder(&folder, name).with_context(|| format!("cannot load {}", folder.display()))?);
        }
    }
    Ok(sets)
}

fn load_folder(folder: &Path, name: String) -> Result<Set> {
    let schema = serde_json::from_slice(&fs::read(folder.join("schema.json"))?)?;
    let texts: Vec<String> = match fs::read_to_string(folder.join("instances.jsonl")) {
        Ok(lines) => lines.lines().filter(|line| !line.trim().is_empty()).map(str::to_owned).collect(),
        Err(_) => vec![fs::read_to_string(folder.join("instance.json"))?],
    };
    ensure!(!texts.is_empty(), "it has no documents");
    let values = texts.iter().map(|text| serde_json::from_str(text)).collect::<Result<_, _>>()?;
    Ok(Set { name, schema, store: Store::default(), texts, values })
}

/// Each schema with its valid example files, as compact JSON whatever their syntax.
fn load_schemastore(checkout: &Path, is_wanted: impl Fn(&str) -> bool) -> Result<Vec<Set>> {
    let mut schemas = HashMap::new();
    for entry in fs::read_dir(checkout.join(SCHEMAS))? {
        let entry = entry?;
        let schema = serde_json::from_str(&as_json(&entry.path())?)?;
        schemas.insert(entry.file_name().to_string_lossy().into_owned(), schema);
    }
    let store = Store(Arc::new(schemas));

    let mut files = BTreeMap::<String, Vec<String>>::new();
    for line in fs::read_to_string(checkout.join("files.jsonl"))?.lines() {
        let row: Value = serde_json::from_str(line)?;
        let (schema, file) = row["schema"].as_str().zip(row["file"].as_str()).context("a row names no files")?;
        let schema = schema.rsplit('/').next().unwrap_or(schema);
        if row["valid"] == true && is_wanted(schema.trim_end_matches(".json")) {
            files.entry(schema.to_owned()).or_default().push(as_json(&checkout.join(file))?);
        }
    }
    let set = |(file_name, texts): (String, Vec<String>)| {
        let schema = store.0.get(&file_name).with_context(|| format!("there is no schema {file_name}"))?.clone();
        let values = texts.iter().map(|text| serde_json::from_str(text)).collect::<Result<_, _>>()?;
        Ok(Set { name: file_name.trim_end_matches(".json").to_owned(), schema, store: store.clone(), texts, values })
    };
    files.into_iter().map(set).collect()
}

fn as_json(file: &Path) -> Result<String> {
    let read = || {
        let bytes = fs::read(file)?;
        let (text, syntax) = (decode(&bytes)?, Syntax::from_path(file).unwrap_or(Syntax::Json));
        anyhow::Ok(syntax.parse(&text, Default::default())?.root().to_string())
    };
    read().with_context(|| format!("cannot load {}", file.display()))
}
