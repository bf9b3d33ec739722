//! Our ways of validating against each other, and against the `jsonschema` crate and boon.

use cases::Ways;
use fastrand::Rng;
use plumbline::Draft;

use super::{PER_SEED, Tally};
use crate::Boon;

pub(super) fn compare(seed: u64, tally: &mut Tally) {
    let random = &mut Rng::with_seed(seed);
    let schema = cases::schema(random, Draft::ALL[seed as usize % Draft::ALL.len()]);
    let ways = match Ways::compile(&plumbline::options(), &schema, seed) {
        Ok(ways) => ways,
        Err(error) => return tally.differ(seed, format_args!("{schema}\n{error}")),
    };
    let others = jsonschema::validator_for(&schema).ok().zip(Boon::compile(boon::Compiler::new(), &schema));
    for _ in 0..PER_SEED {
        let value = cases::value(random, 3);
        let text = cases::spell(random, &value);
        let theirs = others
            .as_ref()
            .and_then(|(first, second)| Some(first.is_valid(&value)).filter(|&first| first == second.is_valid(&value)));
        match (ways.verdict(&value, &text), theirs) {
            (Err(error), _) => tally.differ(seed, format_args!("{schema}\n{text}\n{error}")),
            (Ok(_), None) => tally.unjudged += 1,
            (Ok(ours), Some(theirs)) if ours == theirs => tally.agree(ours),
            (Ok(ours), _) => tally.differ(seed, format_args!("{schema}\n{value}\nonly we say {ours}")),
        }
    }
}
