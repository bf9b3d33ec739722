//! The suite's `output-tests/`, and its output schema on what we print for each of its `tests/`.

use std::path::Path;

use anyhow::{Context, Result, anyhow, ensure};
use plumbline::json::{Document, Node};
use plumbline::{Draft, Evaluation, Options, Registry, Validator};

use super::tally::{Column, Tally};
use super::{field, text_field};
use crate::files::{json_files_under, read_json, relative_name};

type Render = fn(&Evaluation) -> String;

const FORMATS: [(&str, Render); 4] = [
    ("flag", |evaluation| plumbline_report::flag(evaluation)),
    ("basic", |evaluation| plumbline_report::basic(evaluation)),
    ("detailed", |evaluation| plumbline_report::detailed(evaluation)),
    ("verbose", |evaluation| plumbline_report::verbose(evaluation)),
];

pub(super) fn run(suite: &Path, draft: Draft, options: &Options, tally: &mut Tally) -> Result<()> {
    let folder = suite.join(format!("output-tests/draft{draft}"));
    if !folder.is_dir() {
        return Ok(());
    }
    let output_schema = read_json(&folder.join("output-schema.json"))?;
    let (uri, mut registry) = (text_field(output_schema.root(), "$id")?, Registry::new());
    registry.insert_json(uri, output_schema.source())?;
    let judge = options.clone().registry(registry).assert_formats(true);

    for_each_test(&folder.join("content"), options, |name, evaluation, test| {
        let result = evaluation.and_then(|evaluation| {
            field(test, "output")?.entries().try_for_each(|(format, schema)| {
                let (_, render) = FORMATS.iter().find(|(name, _)| *name == format).context("an unknown format")?;
                check(&judge.compile_json(schema.to_string())?, &render(&evaluation), evaluation.is_valid())
            })
        });
        tally.record(draft, Column::Output, name, result);
    })?;

    // The whole schema takes anything that passes as `flag`, so each format faces its own definition.
    let definition = |(name, _)| judge.compile_json(format!(r#"{{"$ref": "{uri}#/$defs/{name}"}}"#));
    let definitions = FORMATS.into_iter().map(definition).collect::<Result<Vec<_>, _>>()?;
    for_each_test(&suite.join(format!("tests/draft{draft}")), options, |name, evaluation, _| {
        let result = evaluation.and_then(|evaluation| {
            FORMATS.iter().zip(&definitions).try_for_each(|((format, render), definition)| {
                check(definition, &render(&evaluation), evaluation.is_valid()).context(*format)
            })
        });
        tally.record(draft, Column::OutputSchema, name, result);
    })
}

fn for_each_test(
    folder: &Path,
    options: &Options,
    mut visit: impl FnMut(&str, Result<Evaluation>, Node<'_>),
) -> Result<()> {
    for path in json_files_under(folder)? {
        let file = relative_name(folder, &path);
        let asserts_formats = file.starts_with("optional/format/");
        let options = if asserts_formats { options.clone().assert_formats(true) } else { options.clone() };
        for group in read_json(&path)?.root().items() {
            let validator = options.compile_json(field(group, "schema")?.to_string());
            for test in field(group, "tests")?.items() {
                let (about, case) = (text_field(group, "description")?, text_field(test, "description")?);
                let validator = validator.as_ref().map_err(|error| anyhow!("{error}"));
                let evaluation = validator.and_then(|validator| Ok(validator.evaluate(field(test, "data")?)?));
                visit(&format!("output of {file} / {about} / {case}"), evaluation, test);
            }
        }
    }
    Ok(())
}

fn check(judge: &Validator, output: &str, valid: bool) -> Result<()> {
    let document = Document::parse(output.as_bytes())?;
    judge.validate_document(&document).map_err(|error| anyhow!("{error}, in {output}"))?;
    ensure!(field(document.root(), "valid")?.as_bool() == Some(valid), "the verdict is not {valid} in {output}");
    Ok(())
}
