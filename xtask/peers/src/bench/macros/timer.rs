//! The program of the workspace that `bench-macros` writes. It prints the seconds of each contender on each set.

#[allow(dead_code)]
#[path = "../timing.rs"]
mod timing;

use anyhow::{Context, Result};
use plumbline::Validator;
use serde_json::Value;

use self::timing::{Contender, Role, measure};

type Times = Vec<(&'static str, f64)>;

/// What a set's validator has besides `is_valid`.
type Functions = (fn(&str) -> bool, fn() -> &'static Validator);

macro_rules! functions {
    ($set:ty) => {
        (|text| <$set>::is_valid_json(text), <$set>::validator)
    };
}

const FUNCTIONS: &[Functions] = &ours::each_set!(functions);

fn main() -> Result<()> {
    let rounds = std::env::args().nth(1).context("expected the number of rounds")?.parse()?;
    let sets: Vec<(String, Vec<String>)> = serde_json::from_slice(&std::fs::read("documents.json")?)?;
    let mut seconds = Vec::new();
    for (position, (name, texts)) in sets.iter().enumerate() {
        let values: Vec<Value> = texts.iter().map(|text| serde_json::from_str(text)).collect::<Result<_, _>>()?;
        let (is_valid_json, evaluator) = (FUNCTIONS[position].0, FUNCTIONS[position].1());
        let value = vec![
            each("generated", &values, ours::IS_VALID[position]),
            each("jsonschema", &values, theirs::IS_VALID[position]),
            each("evaluator", &values, |value| evaluator.is_valid(value)),
        ];
        let text = vec![
            each("generated", texts, |text| is_valid_json(text)),
            each("evaluator", texts, |text| evaluator.is_valid_json(text)),
        ];
        let time = |row| -> Result<Vec<f64>> {
            Ok(measure(row, rounds).context(name.clone())?.into_iter().map(|(_, time)| time).collect())
        };
        seconds.push([time(value)?, time(text)?]);
    }
    println!("{}", serde_json::to_string(&seconds)?);
    Ok(())
}

fn each<'a, T>(name: &'static str, inputs: &'a [T], verdict: impl Fn(&T) -> bool + 'a) -> Contender<'a> {
    Contender { name, role: Role::Rival, pass: Box::new(move |verdicts| verdicts.extend(inputs.iter().map(&verdict))) }
}
