//! Every kind of scanner against `serde_json`, on text that is whole or damaged.

use fastrand::Rng;
use plumbline::json::{DuplicateKeys, ScanOptions, Scanner};
use serde_json::Value;

use super::{PER_SEED, Tally};

pub(super) fn compare(seed: u64, tally: &mut Tally) {
    let random = &mut Rng::with_seed(seed);
    let mut scanners = Vec::from_iter(Scanner::each_kind());
    let mut options = ScanOptions::default();
    options.duplicate_keys = DuplicateKeys::LastWins;
    for _ in 0..PER_SEED {
        let value = cases::value(random, 3);
        let text = cases::spell(random, &value);
        let text = if random.u8(..4) == 0 { text.into_bytes() } else { cases::damage(random, &text) };
        let scan = |scanner: &mut Scanner| scanner.scan(&text, options).map(|document| document.root().to_value());
        let results = Vec::from_iter(scanners.iter_mut().map(scan));
        let ours = &results[0];
        match serde_json::from_slice::<Value>(&text) {
            _ if results.iter().any(|result| result != ours) => {
                tally.differ(seed, format_args!("{}\n{results:?}", text.escape_ascii()))
            }
            // We keep numbers as written, and `serde_json` only those that a float can hold.
            Err(error) if error.to_string().starts_with("number out of range") => tally.unjudged += 1,
            theirs if theirs.as_ref().ok() == ours.as_ref().ok() => tally.agree(theirs.is_ok()),
            theirs => tally.differ(seed, format_args!("{}\n{ours:?} and {theirs:?}", text.escape_ascii())),
        }
    }
}
