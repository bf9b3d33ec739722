//! What each row of the benchmark asks of each contender.

use std::hint::black_box;

use anyhow::{Result, anyhow};
use jsonschema::json::JsonText;
use serde::de::IgnoredAny;
use serde_json::Value;

use super::Times;
use super::corpus::{Set, size};
use super::timing::{Contender, Role, measure};
use crate::boon;

const OURS: &str = "plumbline";
pub(super) const JSONSCHEMA: &str = "jsonschema";
const BOON: &str = "boon";

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Row {
    Text,
    Formats,
    Value,
    Compile,
    Errors,
}

impl Row {
    pub(super) const ALL: [Self; 5] = [Self::Text, Self::Formats, Self::Value, Self::Compile, Self::Errors];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Formats => "formats",
            Self::Value => "value",
            Self::Compile => "compile",
            Self::Errors => "errors",
        }
    }

    pub(super) fn description(self) -> &'static str {
        match self {
            Self::Text => "from bytes to verdict",
            Self::Formats => "from bytes to verdict, with formats asserted",
            Self::Value => "from a parsed Value to verdict",
            Self::Compile => "checking and compiling the schema, and the first document",
            Self::Errors => "the full tree of errors, on corrupted Values",
        }
    }

    pub(super) fn measure(self, set: &Set, rounds: u32) -> Result<Times> {
        match self {
            Self::Text => text(set, rounds),
            Self::Formats => formats(set, rounds),
            Self::Value => value(set, rounds),
            Self::Compile => compile(set, rounds),
            Self::Errors => errors(set, rounds),
        }
    }
}

fn each<'a, T>(name: &'static str, role: Role, inputs: &'a [T], verdict: impl Fn(&T) -> bool + 'a) -> Contender<'a> {
    Contender { name, role, pass: Box::new(move |verdicts| verdicts.extend(inputs.iter().map(&verdict))) }
}

fn ours(schema: &Value, formats: bool) -> Result<plumbline::Validator> {
    Ok(plumbline::options().assert_formats(formats).max_errors(usize::MAX).compile(schema)?)
}

fn theirs(schema: &Value) -> Result<jsonschema::Validator> {
    jsonschema::options().should_validate_formats(false).build(schema).map_err(|error| anyhow!("{error}"))
}

fn theirs_on_text(schema: &Value, formats: bool) -> Result<impl Fn(&String) -> bool + use<>> {
    let options = jsonschema::options_for::<JsonText>().should_validate_formats(formats);
    let validator = options.build(schema).map_err(|error| anyhow!("{error}"))?;
    Ok(move |text: &String| JsonText::parse(text.as_bytes()).is_ok_and(|document| validator.is_valid(document.root())))
}

fn text(set: &Set, rounds: u32) -> Result<Times> {
    let validator = ours(&set.schema, false)?;
    let mut contenders = vec![
        each(OURS, Role::Rival, &set.texts, |text| validator.is_valid_json(text)),
        each(JSONSCHEMA, Role::Rival, &set.texts, theirs_on_text(&set.schema, false)?),
        each("syntax-only", Role::Floor, &set.texts, |text| {
            serde_json::from_slice::<IgnoredAny>(text.as_bytes()).is_ok()
        }),
    ];
    contenders.extend(boon(&set.schema).map(|is_valid| {
        each(BOON, Role::Guest, &set.texts, move |text| {
            serde_json::from_slice(text.as_bytes()).is_ok_and(|value| is_valid(&value))
        })
    }));
    measure(contenders, rounds)
}

/// Validators differ on the fringes of some formats, so this takes the documents where they agree.
fn formats(set: &Set, rounds: u32) -> Result<Times> {
    let (validator, theirs) = (ours(&set.schema, true)?, theirs_on_text(&set.schema, true)?);
    let texts: Vec<_> =
        set.texts.iter().filter(|text| validator.is_valid_json(text) == theirs(text)).cloned().collect();
    if texts.len() < set.texts.len() {
        println!("{:<24}verdicts differ on {} documents, left out", set.name, set.texts.len() - texts.len());
    }
    if texts.is_empty() {
        return Ok(Times::new());
    }
    let ours = each(OURS, Role::Rival, &texts, |text| validator.is_valid_json(text));
    measure(vec![ours, each(JSONSCHEMA, Role::Rival, &texts, theirs)], rounds)
}

fn value(set: &Set, rounds: u32) -> Result<Times> {
    let (validator, theirs) = (ours(&set.schema, false)?, theirs(&set.schema)?);
    let mut contenders = vec![
        each(OURS, Role::Rival, &set.values, |value| validator.is_valid(value)),
        each(JSONSCHEMA, Role::Rival, &set.values, |value| theirs.is_valid(value)),
        each("bare-walk", Role::Floor, &set.values, |value| black_box(size(value)) > 0),
    ];
    contenders.extend(boon(&set.schema).map(|is_valid| each(BOON, Role::Guest, &set.values, is_valid)));
    measure(contenders, rounds)
}

fn compile(set: &Set, rounds: u32) -> Result<Times> {
    let first = &set.values[..1];
    let contenders = vec![
        each(OURS, Role::Rival, first, |value| {
            ours(&set.schema, false).is_ok_and(|validator| validator.is_valid(value))
        }),
        each(JSONSCHEMA, Role::Rival, first, |value| {
            theirs(&set.schema).is_ok_and(|validator| validator.is_valid(value))
        }),
        each(BOON, Role::Guest, first, |value| boon(&set.schema).is_some_and(|is_valid| is_valid(value))),
    ];
    measure(contenders, rounds)
}

fn errors(set: &Set, rounds: u32) -> Result<Times> {
    let (validator, theirs) = (ours(&set.schema, false)?, theirs(&set.schema)?);
    let values = set.corruptions(|value| theirs.is_valid(value));
    if values.is_empty() {
        return Ok(Times::new());
    }
    let mut contenders = vec![
        each(OURS, Role::Rival, &values, |value| match validator.validate(value) {
            Err(plumbline::ValidationError::Invalid(invalid)) => black_box(invalid.tree()).is_empty(),
            _ => true,
        }),
        each(JSONSCHEMA, Role::Rival, &values, |value| {
            black_box(theirs.iter_errors(value).collect::<Vec<_>>()).is_empty()
        }),
    ];
    contenders.extend(boon(&set.schema).map(|is_valid| each(BOON, Role::Guest, &values, is_valid)));
    measure(contenders, rounds)
}
