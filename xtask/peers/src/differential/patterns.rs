//! The `pattern` keyword against `regress`, an independent implementation of ECMA-262.

use fastrand::Rng;
use serde_json::json;

use super::{PER_SEED, Tally};

const ATOMS: &[&str] =
    &["a", "a", "b", "é", "🦀", "-", ".", "[ab]", "[^a]", "[b-é]", "[^]", r"\d", r"\w", r"\W", r"\s", r"\n", r"\p{Lu}"];
const QUANTIFIERS: &[&str] = &["", "", "", "", "*", "+", "?", "{2}", "{0}", "{1,2}", "{2,}", "*?", "+?", "{0,2}?"];
const CHARACTERS: &[char] = &['a', 'a', 'a', 'b', 'b', 'A', 'é', '🦀', '-', '1', ' ', '\n'];
const WARM_UP: usize = 2_000;

pub(super) fn compare(seed: u64, tally: &mut Tally) {
    let random = &mut Rng::with_seed(seed);
    let mut source = pick(random, &["", "^"]).to_owned() + &row(random, 2);
    // A reference comes after its group: inside it, `regress` sees captures that backtracking has undone.
    source += pick(random, &["", "", "", "", r"\1", r"\1+"]);
    source += pick(random, &["", "$"]);
    let (ours, theirs) =
        match (plumbline::compile(&json!({"pattern": source})), regress::Regex::with_flags(&source, "u")) {
            (Ok(ours), Ok(theirs)) => (ours, theirs),
            (Err(_), Err(_)) => return tally.agree(false),
            (ours, _) => return tally.differ(seed, format_args!("/{source}/: only we say {:?}", ours.map(drop))),
        };
    // Half of the patterns are busy by the time that they are compared, and so have a table.
    if random.bool() {
        for _ in 0..WARM_UP {
            ours.is_valid(&text(random).into());
        }
    }
    for _ in 0..PER_SEED {
        let text = text(random);
        match ours.is_valid(&text.as_str().into()) {
            verdict if verdict == theirs.find(&text).is_some() => tally.agree(verdict),
            verdict => tally.differ(seed, format_args!("/{source}/ on {text:?}: only we say {verdict}")),
        }
    }
}

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

fn text(random: &mut Rng) -> String {
    (0..random.usize(..7)).map(|_| pick(random, CHARACTERS)).collect()
}

fn row(random: &mut Rng, depth: u32) -> String {
    (0..random.usize(..4)).map(|_| term(random, depth)).collect()
}

fn term(random: &mut Rng, depth: u32) -> String {
    match random.u8(..if depth == 0 { 8 } else { 13 }) {
        0 => pick(random, &["^", "$", r"\b", r"\B"]).to_owned(),
        1..8 => pick(random, ATOMS).to_owned() + pick(random, QUANTIFIERS),
        8 => format!("{}{})", pick(random, &["(?=", "(?!", "(?<=", "(?<!"]), row(random, depth - 1)),
        _ => {
            // `regress` never ends on some repeats of groups that may match nothing.
            let branches: Vec<_> =
                (0..random.usize(1..3)).map(|_| pick(random, ATOMS).to_owned() + &row(random, depth - 1)).collect();
            format!("{}{}){}", pick(random, &["(", "(", "(?:"]), branches.join("|"), pick(random, QUANTIFIERS))
        }
    }
}
