//! Cases from files: a suite in the official layout, and SchemaStore.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use plumbline::json::{Document, Node};
use plumbline::{Draft, RetrieveError};
use serde_json::Value;

use crate::Case;
use crate::store_layout::{HOSTS, SCHEMAS, file_name_in, url_of};

pub(crate) fn suite(suite: &Path) -> Result<Vec<Case>> {
    println!("cargo::rerun-if-changed={}", suite.display());
    let remotes = std::path::absolute(suite.join("remotes"))?;
    let mut cases = Vec::new();
    for draft in Draft::ALL {
        let folder = suite.join(format!("tests/draft{draft}"));
        for path in json_files_under(&folder)? {
            let formats = if path.starts_with(folder.join("optional/format")) { "formats = true" } else { "" };
            let arguments = format!("draft = \"{draft}\", map(\"http://localhost:1234/\" = {remotes:?}), {formats}");
            let text = fs::read(&path)?;
            for group in Document::parse(&text)?.root().items() {
                let case = case_of(group, &path, &arguments);
                cases.push(case.with_context(|| format!("a test in {} lacks a member", path.display()))?);
            }
        }
    }
    ensure!(!cases.is_empty(), "{} has no tests", suite.display());
    Ok(cases)
}

fn case_of(group: Node<'_>, path: &Path, arguments: &str) -> Option<Case> {
    let document = |test: Node<'_>| Some((test.get("data")?.to_string(), test.get("valid")?.as_bool()?));
    Some(Case {
        name: format!("{} / {}", path.display(), group.get("description")?),
        schema: group.get("schema")?.to_string(),
        arguments: arguments.to_owned(),
        documents: group.get("tests")?.items().map(document).collect::<Option<_>>()?,
    })
}

/// Each schema that compiles with no network, and the evaluator's verdicts on its example files that are JSON.
pub(crate) fn schemastore(checkout: &Path) -> Result<Vec<Case>> {
    let folder = checkout.join(SCHEMAS);
    let arguments = format!("map({})", HOSTS.map(|host| format!("{host:?} = {folder:?}")).join(", "));
    let store = folder.clone();
    let options = plumbline::options().retriever(move |url: &str| -> Result<Value, RetrieveError> {
        Ok(serde_json::from_slice(&fs::read(store.join(file_name_in(url).ok_or("it is elsewhere")?))?)?)
    });
    let rows = fs::read_to_string(checkout.join("files.jsonl"))?;
    let rows: Vec<Value> = rows.lines().map(serde_json::from_str).collect::<Result<_, _>>()?;

    let mut cases = Vec::new();
    for path in json_files_under(&folder)? {
        let (name, schema) = (path.strip_prefix(&folder)?.display().to_string(), fs::read_to_string(&path)?);
        let Ok(validator) = options.clone().base_uri(url_of(&name)).compile_json(&schema) else {
            println!("cargo::warning={name} is left out, as the evaluator refuses it too");
            continue;
        };
        let own = rows.iter().filter(|row| row["schema"].as_str().is_some_and(|schema| path.ends_with(schema)));
        let texts = own.filter_map(|row| fs::read_to_string(checkout.join(row["file"].as_str()?)).ok());
        let documents = texts.filter_map(|text| validator.decide_json(&text).ok().map(|verdict| (text, verdict)));
        cases.push(Case { name, schema, arguments: arguments.clone(), documents: documents.collect() });
    }
    Ok(cases)
}

fn json_files_under(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).with_context(|| format!("cannot list {}", folder.display()))? {
        let path = entry?.path();
        if path.is_dir() {
            files.extend(json_files_under(&path)?);
        } else if path.extension().is_some_and(|end| end == "json") {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}
