//! The suite's `tests/`: a schema, a value and a verdict.

use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use plumbline::json::{Document, Node};
use plumbline::{Draft, Options, SchemaError, ValidationError, Validator};
use serde_json::Value;

use super::tally::{Column, Tally};
use super::{field, optimized_and_plain, text_field};
use crate::files::{json_files_under, read_json, relative_name};

pub(super) fn run(suite: &Path, draft: Draft, options: &Options, tally: &mut Tally) -> Result<()> {
    let folder = suite.join("tests").join(format!("draft{draft}"));
    for path in json_files_under(&folder)? {
        let file = relative_name(&folder, &path);
        let (column, options) = match file.strip_prefix("optional/") {
            Some(rest) if rest.starts_with("format/") => (Column::Format, options.clone().assert_formats(true)),
            Some(_) => (Column::Optional, options.clone()),
            None => (Column::Required, options.clone()),
        };
        for group in read_json(&path)?.root().items() {
            let validators = compile_every_way(&options, field(group, "schema")?);
            for test in field(group, "tests")?.items() {
                let name =
                    format!("{file} / {} / {}", text_field(group, "description")?, text_field(test, "description")?);
                let (data, valid) = (field(test, "data")?, field(test, "valid")?.as_bool() == Some(true));
                let result = validators.iter().try_for_each(|(way, validator)| {
                    let validator = validator.as_ref().map_err(|error| anyhow!("{error}"))?;
                    check_every_way(validator, data, valid).context(way.clone())
                });
                tally.record(draft, column, &name, result);
            }
        }
    }
    Ok(())
}

fn compile_every_way(options: &Options, schema: Node<'_>) -> Vec<(String, Result<Validator, SchemaError>)> {
    let mut validators = Vec::new();
    for (name, options) in optimized_and_plain(options) {
        // Windows this small cut nearly every container, each size in other places.
        validators.push((
            format!("{name}, schema as text"),
            options.clone().stream_window(1).compile_json(schema.to_string()),
        ));
        let options = options.stream_window(12);
        validators
            .extend(exact_value(schema).map(|value| (format!("{name}, schema as a Value"), options.compile(&value))));
    }
    validators
}

fn check_every_way(validator: &Validator, data: Node<'_>, valid: bool) -> Result<()> {
    let text = data.to_string();
    ensure!(validator.is_valid_json(&text) == valid, "is_valid_json is not {valid}");
    let in_memory = agrees(validator.validate_json(&text), valid).context("validate_json")?;
    let streamed = agrees(validator.validate_reader(text.as_bytes()), valid).context("validate_reader")?;
    ensure!(streamed == in_memory, "validate_reader gives {streamed:?}, and validate_json {in_memory:?}");
    ensure!(validator.evaluate(data)?.is_valid() == valid, "evaluate is not {valid}");
    if let Some(value) = exact_value(data) {
        ensure!(validator.is_valid(&value) == valid, "is_valid is not {valid}");
        agrees(validator.validate(&value), valid).context("validate")?;
    }
    Ok(())
}

/// Checks a result against the verdict expected, and returns its errors' locations.
fn agrees(result: Result<(), ValidationError>, valid: bool) -> Result<Vec<String>> {
    match result {
        Ok(()) if valid => Ok(Vec::new()),
        Ok(()) => bail!("valid, and should not be"),
        Err(ValidationError::Invalid(invalid)) if !valid => {
            let tree = invalid.tree();
            ensure!(!invalid.errors().is_empty() && !tree.is_empty(), "invalid, with no errors");
            let locate = |error: &plumbline::Error| {
                format!("{} {} {:?}", error.instance_location(), error.keyword_location(), error.place())
            };
            Ok(invalid.errors().iter().chain(&tree).map(locate).collect())
        }
        Err(error) => bail!("{error}"),
    }
}

/// The node as a `Value`, if each of its numbers keeps its value and its being written as an integer.
fn exact_value(node: Node<'_>) -> Option<Value> {
    fn is_kept(original: Node<'_>, copy: Node<'_>) -> bool {
        original.shape() == copy.shape()
            && original.as_number() == copy.as_number()
            && original.items().zip(copy.items()).all(|(original, copy)| is_kept(original, copy))
            && original.entries().all(|(name, original)| copy.get(name).is_some_and(|copy| is_kept(original, copy)))
    }
    let value = node.to_value();
    is_kept(node, Document::from_value(&value, Default::default()).ok()?.root()).then_some(value)
}
