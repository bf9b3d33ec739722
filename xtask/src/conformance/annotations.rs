//! The suite's `annotations/`: which subschemas annotate which values.

use std::collections::BTreeMap;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use plumbline::json::Node;
use plumbline::{Draft, Options, Registry};
use serde_json::Value;

use super::tally::{Column, Tally};
use super::{field, optimized_and_plain, text_field};
use crate::files::{json_files_under, read_json, relative_name};

const BASE: &str = "https://example.com/annotated";

pub(super) fn run(suite: &Path, draft: Draft, options: &Options, tally: &mut Tally) -> Result<()> {
    for path in json_files_under(&suite.join("annotations/tests"))? {
        for case in field(read_json(&path)?.root(), "suite")?.items() {
            if !case
                .get("compatibility")
                .and_then(Node::as_str)
                .map_or(Ok(true), |range| is_compatible(range, draft))?
            {
                continue;
            }
            let schema = field(case, "schema")?.to_string();
            let mut registry = Registry::new();
            registry.insert_json(BASE, &schema)?;
            for (uri, external) in case.get("externalSchemas").into_iter().flat_map(Node::entries) {
                registry.insert_json(uri, external.to_string())?;
            }
            // These tests are of annotations alone, and their values need not have the format or content.
            let options = options.clone().registry(registry).base_uri(BASE).assert_formats(false).assert_content(false);
            for (test, number) in field(case, "tests")?.items().zip(1..) {
                let name = format!("{} / {} / {number}", relative_name(suite, &path), text_field(case, "description")?);
                let result =
                    optimized_and_plain(&options).iter().try_for_each(|(_, options)| check(options, &schema, test));
                tally.record(draft, Column::Annotations, &name, result);
            }
        }
    }
    Ok(())
}

/// Reads a range of releases such as `7`, `=2020` or `6,<=2019`.
fn is_compatible(range: &str, draft: Draft) -> Result<bool> {
    let release: u32 = draft.name().split('-').next().unwrap_or_default().parse()?;
    range.split(',').try_fold(true, |so_far, constraint| {
        let holds = match (constraint.strip_prefix("<="), constraint.strip_prefix('=')) {
            (Some(last), _) => release <= last.parse()?,
            (_, Some(only)) => release == only.parse::<u32>()?,
            _ => release >= constraint.parse()?,
        };
        Ok(so_far && holds)
    })
}

fn check(options: &Options, schema: &str, test: Node<'_>) -> Result<()> {
    let evaluation = options.compile_json(schema)?.evaluate(field(test, "instance")?)?;
    // The suite names a subschema from its document's root, and we from its resource's.
    let mut resolver = options.resolver();
    let mut place_of = |uri: &str| -> Result<String> {
        let resolved = resolver.resolve(BASE, uri)?;
        Ok(format!("{}#{}", resolved.document_uri, resolved.pointer))
    };
    for assertion in field(test, "assertions")?.items() {
        let (location, keyword) = (text_field(assertion, "location")?, text_field(assertion, "keyword")?);
        let mut expected: BTreeMap<String, Value> = BTreeMap::new();
        for (uri, annotation) in field(assertion, "expected")?.entries() {
            expected.insert(place_of(uri)?, annotation.to_value());
        }
        let mut found = BTreeMap::new();
        for unit in evaluation
            .annotations()
            .filter(|unit| unit.instance_location() == location && unit.keyword() == Some(keyword))
        {
            let uri = unit.absolute_keyword_location();
            let (schema_uri, _) = uri.rsplit_once('/').context("a keyword's URI ends in the keyword")?;
            found.insert(place_of(schema_uri)?, unit.annotation().cloned().unwrap_or_default());
        }
        ensure!(found == expected, "`{keyword}` at {location:?}: expected {expected:?}, found {found:?}");
    }
    Ok(())
}
