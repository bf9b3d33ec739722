//! Both scanners against `serde_json`, on text that is whole or damaged.

use fastrand::Rng;
use plumbline::json::{DuplicateKeys, ScanOptions, Scanner};
use serde_json::Value;

use super::{PER_SEED, Tally};

pub(super) fn compare(seed: u64, tally: &mut Tally) {
    let random = &mut Rng::with_seed(seed);
    let mut scanners = [Scanner::new(), Scanner::portable()];
    let mut options = ScanOptions::default();
    options.duplicate_keys = DuplicateKeys::LastWins;
    for _ in 0..PER_SEED {
        let value = cases::value(random, 3);
        let text = cases::spell(random, &value);
        let text = if random.u8(..4) == 0 { text.into_bytes() } else { cases::damage(random, &text) };
        let [vector, portable] = scanners.each_mut().map(|scanner| Ok(scanner.scan(&text, options)?.root().to_value()));
        let vector: Result<Value, plumbline::json::SyntaxError> = vector;
        match serde_json::from_slice::<Value>(&text) {
            _ if vector != portable => {
                tally.differ(seed, format_args!("{}\n{vector:?} and {portable:?}", text.escape_ascii()))
            }
            // We keep numbers as written, and `serde_json` only those that a float can hold.
            Err(error) if error.to_string().starts_with("number out of range") => tally.unjudged += 1,
            theirs if theirs.as_ref().ok() == vector.as_ref().ok() => tally.agree(theirs.is_ok()),
            theirs => tally.differ(seed, format_args!("{}\n{vector:?} and {theirs:?}", text.escape_ascii())),
        }
    }
}
