//! The referencing suite: a registry, a reference and its target.

use std::path::Path;

use anyhow::{Result, bail, ensure};
use plumbline::json::Node;
use plumbline::{Draft, Registry, Resolver};

use super::tally::{Column, Tally};
use super::{field, text_field};
use crate::files::{json_files_under, read_json, relative_name};

pub(super) fn run(suite: &Path, draft: Draft, tally: &mut Tally) -> Result<()> {
    let tests = suite.join("tests");
    let specifications = read_json(&tests.join("specifications.json"))?;
    let folders = specifications.root().entries().filter(|(_, uri)| uri.as_str() == Some(draft.uri()));
    for (folder, _) in folders {
        for path in json_files_under(&tests.join(folder))? {
            let file = read_json(&path)?;
            let mut registry = Registry::new();
            for (uri, document) in field(file.root(), "registry")?.entries() {
                registry.insert_json(uri, document.to_string())?;
            }
            let options = plumbline::options().draft(draft).registry(registry);
            for test in field(file.root(), "tests")?.items() {
                let name = format!("{} / {}", relative_name(&tests, &path), text_field(test, "ref")?);
                let base = test.get("base_uri").and_then(Node::as_str).unwrap_or_default();
                tally.record(draft, Column::Referencing, &name, check(&mut options.resolver(), base, test));
            }
        }
    }
    Ok(())
}

fn check(resolver: &mut Resolver<'_>, base: &str, test: Node<'_>) -> Result<()> {
    match (resolver.resolve(base, text_field(test, "ref")?), test.get("target")) {
        (Ok(resolved), Some(target)) => {
            ensure!(resolved.node.to_value() == target.to_value(), "expected {target}, found {}", resolved.node);
            let base = resolved.base_uri.to_owned();
            test.get("then").map_or(Ok(()), |next| check(resolver, &base, next))
        }
        (Ok(resolved), None) => bail!("expected an error, found {}", resolved.node),
        (Err(error), Some(_)) => Err(error.into()),
        (Err(_), None) => Ok(()),
    }
}
