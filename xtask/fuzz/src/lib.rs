//! What the fuzz targets share.

use plumbline::json::DuplicateKeys;
use plumbline::{Limits, Options};

/// Options with limits low enough that every run is quick.
pub fn options() -> Options {
    plumbline::options().limits(limits())
}

/// The limits of [`options`].
pub fn limits() -> Limits {
    let mut limits = Limits::default();
    limits.nesting = 48;
    limits.reference_chain = 48;
    limits.subschemas = 2000;
    limits.pattern_length = 256;
    limits.backtracking_steps = 10_000;
    limits.evaluation_steps = 100_000;
    limits.output_units = 5000;
    limits
}

/// The policy on repeated keys that one bit of the input picks.
pub fn duplicate_keys(last_wins: bool) -> DuplicateKeys {
    if last_wins { DuplicateKeys::LastWins } else { DuplicateKeys::Refuse }
}
