//! What each row of the benchmark asks of each contender.

use std::hint::black_box;

use anyhow::Result;
use serde::de::IgnoredAny;
use serde_json::Value;

use super::Times;
use super::corpus::Set;
use super::corrupt::{corruptions, size};
use super::timing::{Contender, Role, measure};
use super::validators::{Formats, boon, jsonschema, jsonschema_on_text, ours};

const OURS: &str = "plumbline";
pub(super) const JSONSCHEMA: &str = "jsonschema";
const BOON: &str = "boon";

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Row {
    Text,
    Pretty,
    Formats,
    Value,
    Compile,
    Messages,
    Errors,
}

impl Row {
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Text => "text",
            Self::Pretty => "pretty",
            Self::Formats => "formats",
            Self::Value => "value",
            Self::Compile => "compile",
            Self::Messages => "messages",
            Self::Errors => "errors",
        }
    }

    pub(super) fn description(self) -> &'static str {
        match self {
            Self::Text => "from bytes to verdict",
            Self::Pretty => "from indented bytes to verdict",
            Self::Formats => "from bytes to verdict, with formats asserted",
            Self::Value => "from a parsed Value to verdict",
            Self::Compile => "checking and compiling the schema, and the first document",
            Self::Messages => "each error's location and message as strings, on corrupted Values",
            Self::Errors => "the full tree of errors, on corrupted Values",
        }
    }

    pub(super) fn measure(self, set: &Set, rounds: u32) -> Result<Times> {
        match self {
            Self::Text => text(set, &set.texts, rounds),
            Self::Pretty => text(set, &set.values.iter().map(|value| format!("{value:#}")).collect::<Vec<_>>(), rounds),
            Self::Formats => formats(set, rounds),
            Self::Value => value(set, rounds),
            Self::Compile => compile(set, rounds),
            Self::Messages => messages(set, rounds),
            Self::Errors => errors(set, rounds),
        }
    }
}

fn each<'a, T>(name: &'static str, role: Role, inputs: &'a [T], verdict: impl Fn(&T) -> bool + 'a) -> Contender<'a> {
    Contender { name, role, pass: Box::new(move |verdicts| verdicts.extend(inputs.iter().map(&verdict))) }
}

fn text(set: &Set, texts: &[String], rounds: u32) -> Result<Times> {
    let validator = ours(set, Formats::Off)?;
    let mut contenders = vec![
        each(OURS, Role::Rival, texts, |text| validator.is_valid_json(text)),
        each(JSONSCHEMA, Role::Rival, texts, jsonschema_on_text(set, Formats::Off)?),
        each("syntax-only", Role::Floor, texts, |text| serde_json::from_slice::<IgnoredAny>(text.as_bytes()).is_ok()),
    ];
    contenders.extend(boon(set).map(|boon| {
        each(BOON, Role::Guest, texts, move |text| {
            serde_json::from_slice(text.as_bytes()).is_ok_and(|value| boon.is_valid(&value))
        })
    }));
    measure(contenders, rounds)
}

/// Validators differ on the fringes of some formats, so this takes the documents where they agree.
fn formats(set: &Set, rounds: u32) -> Result<Times> {
    let (validator, theirs) = (ours(set, Formats::Asserted)?, jsonschema_on_text(set, Formats::Asserted)?);
    let texts: Vec<_> =
        set.texts.iter().filter(|text| validator.is_valid_json(text) == theirs(text)).cloned().collect();
    if texts.len() < set.texts.len() {
        println!("{:<24} verdicts differ on {} documents, left out", set.name, set.texts.len() - texts.len());
    }
    if texts.is_empty() {
        return Ok(Times::new());
    }
    let ours = each(OURS, Role::Rival, &texts, |text| validator.is_valid_json(text));
    measure(vec![ours, each(JSONSCHEMA, Role::Rival, &texts, theirs)], rounds)
}

fn value(set: &Set, rounds: u32) -> Result<Times> {
    let (validator, theirs) = (ours(set, Formats::Off)?, jsonschema(set)?);
    let mut contenders = vec![
        each(OURS, Role::Rival, &set.values, |value| validator.is_valid(value)),
        each(JSONSCHEMA, Role::Rival, &set.values, |value| theirs.is_valid(value)),
        each("bare-walk", Role::Floor, &set.values, |value| black_box(size(value)) > 0),
    ];
    contenders.extend(boon(set).map(|boon| each(BOON, Role::Guest, &set.values, move |value| boon.is_valid(value))));
    measure(contenders, rounds)
}

fn compile(set: &Set, rounds: u32) -> Result<Times> {
    let first = &set.values[..1];
    let contenders = vec![
        each(OURS, Role::Rival, first, |value| {
            ours(set, Formats::Off).is_ok_and(|validator| validator.is_valid(value))
        }),
        each(JSONSCHEMA, Role::Rival, first, |value| jsonschema(set).is_ok_and(|validator| validator.is_valid(value))),
        each(BOON, Role::Guest, first, |value| boon(set).is_some_and(|boon| boon.is_valid(value))),
    ];
    measure(contenders, rounds)
}

/// Corrupted documents. Any that we accept, or leave undecided, are left out and counted.
fn refused_by_both(set: &Set, ours: &plumbline::Validator, theirs: &jsonschema::Validator) -> Vec<Value> {
    let mut values = corruptions(&set.values, |value| theirs.is_valid(value));
    let has_errors = |value: &Value| ours.validate(value).is_err_and(|error| !error.errors().is_empty());
    let disputed = values.extract_if(.., |value| !has_errors(value)).count();
    if disputed > 0 {
        println!("{:<24} verdicts differ on {disputed} documents, left out", set.name);
    }
    values
}

/// What a service does to answer a bad request.
fn messages(set: &Set, rounds: u32) -> Result<Times> {
    let (validator, theirs) = (ours(set, Formats::Off)?, jsonschema(set)?);
    let values = refused_by_both(set, &validator, &theirs);
    if values.is_empty() {
        return Ok(Times::new());
    }
    let is_empty = |answer: Vec<(String, String)>| black_box(answer).is_empty();
    let contenders = vec![
        each(OURS, Role::Rival, &values, |value| {
            validator.validate(value).err().is_none_or(|invalid| {
                let errors = invalid.errors().iter();
                is_empty(errors.map(|error| (error.instance_location().to_owned(), error.message())).collect())
            })
        }),
        each(JSONSCHEMA, Role::Rival, &values, |value| {
            let errors = theirs.iter_errors(value);
            is_empty(errors.map(|error| (error.instance_path().to_string(), error.to_string())).collect())
        }),
    ];
    measure(contenders, rounds)
}

fn errors(set: &Set, rounds: u32) -> Result<Times> {
    let (validator, theirs) = (ours(set, Formats::Off)?, jsonschema(set)?);
    let values = refused_by_both(set, &validator, &theirs);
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
    contenders.extend(boon(set).map(|boon| each(BOON, Role::Guest, &values, move |value| boon.is_valid(value))));
    measure(contenders, rounds)
}
