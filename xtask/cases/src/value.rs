use fastrand::Rng;
use serde_json::{Value, json};

pub(crate) const NAMES: &[&str] = &["a", "b", "c", "kind", "knid", "x1", "", "é/~"];
const STRINGS: &[&str] = &["", "a", "b", "ab", "abc", "x1", "é😀", "A\n\"b\"", "kind", "1"];

pub(crate) fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

/// Binary fractions only, on which exact arithmetic and floating point agree.
pub(crate) fn number(random: &mut Rng) -> Value {
    match random.u8(..8) {
        0 => json!(pick(random, &[0.5, 1.5, -0.25, 2.5])),
        1 => json!(pick(random, &[0.0, 1.0, 2.0, 1e3])),
        2 => json!(pick(random, &[1000_i64, -1000, 1 << 40])),
        _ => json!(random.i64(-1..5)),
    }
}

/// A value that nests at most `depth` levels.
pub fn value(random: &mut Rng, depth: u32) -> Value {
    let len = |random: &mut Rng| if random.u8(..40) == 0 { random.usize(9..14) } else { random.usize(..5) };
    match random.u8(..if depth == 0 { 6 } else { 14 }) {
        0 => pick(random, &[None, Some(true), Some(false)]).into(),
        1..=3 => number(random),
        4 | 5 => pick(random, STRINGS).into(),
        6..=8 => (0..len(random)).map(|_| value(random, depth - 1)).collect(),
        9 | 10 => {
            let others: Vec<_> = (0..len(random)).map(|_| (pick(random, NAMES), value(random, depth - 1))).collect();
            others.into_iter().chain([("kind", value(random, 0))]).collect()
        }
        _ => (0..len(random)).map(|_| (pick(random, NAMES), value(random, depth - 1))).collect(),
    }
}
