//! Compares our meta-schemas with the official ones, prose aside.

use std::path::Path;

use anyhow::{Result, bail};
use plumbline::Draft;
use plumbline::json::Node;
use serde_json::Value;

use super::tally::{Column, Tally};
use crate::files::{files_under, read, relative_name};

pub(super) fn run(folder: &Path, draft: Draft, tally: &mut Tally) -> Result<()> {
    let options = plumbline::options();
    for path in files_under(folder)? {
        // The folder has a licence too, and the vocabularies' files have no extension.
        let Ok(official) = serde_json::from_slice::<Value>(&read(&path)?) else { continue };
        let id = official.get("$id").or(official.get("id")).and_then(Value::as_str);
        if let Some(id) = id.filter(|_| official["$schema"] == draft.uri()) {
            let mut resolver = options.resolver();
            let ours = resolver.resolve("", id).map_err(anyhow::Error::from);
            let result = ours.and_then(|ours| compare(ours.node, &official, ""));
            tally.record(draft, Column::MetaSchemas, &relative_name(folder, &path), result);
        }
    }
    Ok(())
}

fn compare(ours: Node<'_>, official: &Value, pointer: &str) -> Result<()> {
    let Some(members) = official.as_object().filter(|_| ours.to_value().is_object()) else {
        return if ours.to_value() == *official { Ok(()) } else { bail!("{pointer}: {ours} is not {official}") };
    };
    let is_prose =
        |name: &str, value: &Value| matches!(name, "title" | "description" | "$comment") && value.is_string();
    if let Some((name, _)) = ours.entries().find(|(name, _)| !members.contains_key(*name)) {
        bail!("{pointer}/{name}: only ours has it");
    }
    for (name, value) in members.iter().filter(|(name, value)| !is_prose(name, value)) {
        let Some(own) = ours.get(name) else { bail!("{pointer}/{name}: ours lacks it") };
        compare(own, value, &format!("{pointer}/{name}"))?;
    }
    Ok(())
}
