//! `--limit NAME=N`.

use std::str::FromStr;

use anyhow::{Context, Error, Result};
use plumbline::Limit;
use plumbline::json::{SyntaxError, SyntaxErrorKind};

/// The library's limits, and those on what only the command reads.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub(crate) library: plumbline::Limits,
    pub(super) alias_values: u64,
    pub(super) schema_bytes: usize,
    pub(super) redirects: usize,
}

type Setter = fn(&mut Limits, usize);

const SETTERS: &[(&str, Setter)] = &[
    ("nesting", |limits, value| limits.library.nesting = value),
    ("alias-values", |limits, value| limits.alias_values = value as u64),
    ("held-bytes", |limits, value| limits.library.held_bytes = value),
    ("schema-bytes", |limits, value| limits.schema_bytes = value),
    ("redirects", |limits, value| limits.redirects = value),
    ("retrieved-documents", |limits, value| limits.library.retrieved_documents = value),
    ("reference-chain", |limits, value| limits.library.reference_chain = value),
    ("subschemas", |limits, value| limits.library.subschemas = value),
    ("pattern-length", |limits, value| limits.library.pattern_length = value),
    ("backtracking-steps", |limits, value| limits.library.backtracking_steps = value),
    ("evaluation-steps", |limits, value| limits.library.evaluation_steps = value as u64),
    ("stack-bytes", |limits, value| limits.library.stack_bytes = value),
    ("output-units", |limits, value| limits.library.output_units = value),
];

#[derive(Clone)]
pub(super) struct LimitSetting(Setter, usize);

impl Limits {
    pub(super) fn with(settings: &[LimitSetting]) -> Self {
        let alias_values = plumbline_input::Options::default().max_alias_values;
        let mut limits = Self { library: Default::default(), alias_values, schema_bytes: 64 << 20, redirects: 10 };
        settings.iter().for_each(|LimitSetting(set, value)| set(&mut limits, *value));
        limits
    }
}

impl FromStr for LimitSetting {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let (name, value) = text.split_once('=').context("expected NAME=N")?;
        let setter = SETTERS.iter().find(|(known, _)| *known == name);
        let (_, set) = setter.with_context(|| format!("the limits are {}", names()))?;
        Ok(Self(*set, amount(value).context("expected a whole number that fits 64 bits, which may end in K, M or G")?))
    }
}

fn amount(text: &str) -> Option<usize> {
    let scaled = [('K', 10), ('M', 20), ('G', 30)]
        .into_iter()
        .find_map(|(unit, bits)| Some((text.strip_suffix([unit, unit.to_ascii_lowercase()])?, bits)));
    let (digits, bits) = scaled.unwrap_or((text, 0));
    digits.parse::<usize>().ok()?.checked_mul(1 << bits)
}

fn names() -> String {
    SETTERS.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ")
}

pub(super) fn help() -> String {
    format!("Change a limit, as in `nesting=64` or `held-bytes=1G`. Repeatable\n\nThe limits are {}", names())
}

macro_rules! raise {
    ($name:literal) => {
        Some(concat!("to raise the limit, use `--limit ", $name, "=N`"))
    };
}

/// How to raise a limit that a document has reached, if it can be raised.
pub(crate) fn advice(limit: &Limit) -> Option<&'static str> {
    match limit {
        Limit::Text(error) | Limit::Content(error) => advice_on_text(error),
        Limit::BacktrackingSteps(_) => raise!("backtracking-steps"),
        Limit::EvaluationSteps(_) => raise!("evaluation-steps"),
        Limit::Stack(_) => raise!("stack-bytes"),
        Limit::HeldBytes(_) => raise!("held-bytes"),
        Limit::OutputUnits(_) => raise!("output-units"),
        _ => None,
    }
}

pub(crate) fn advice_on_text(error: &SyntaxError) -> Option<&'static str> {
    match error.kind() {
        SyntaxErrorKind::TooDeep { .. } => raise!("nesting"),
        SyntaxErrorKind::TooManyAliasValues { .. } => raise!("alias-values"),
        SyntaxErrorKind::TooManyValues { .. } | SyntaxErrorKind::TooLargeToHold { .. } => raise!("held-bytes"),
        _ => None,
    }
}
