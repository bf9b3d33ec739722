//! `cargo xtask differential`: seeded cases, on which all of our ways and other implementations must agree.

mod patterns;
mod scanner;
mod schemas;

use anyhow::{Result, ensure};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// About how many cases of each kind: validations, texts to scan, and pattern matches
    #[arg(long, default_value_t = 1_000_000)]
    cases: u64,
    /// The first seed. Each difference is printed with its own
    #[arg(long, default_value_t = 0)]
    seed: u64,
}

/// The cases that one seed makes.
const PER_SEED: u64 = 25;

#[derive(Default)]
struct Tally {
    accepted: u64,
    rejected: u64,
    /// The others disagree with each other, or the case is outside what they can do.
    unjudged: u64,
    differences: u64,
}

impl Tally {
    fn agree(&mut self, verdict: bool) {
        *if verdict { &mut self.accepted } else { &mut self.rejected } += 1;
    }

    fn differ(&mut self, seed: u64, description: std::fmt::Arguments<'_>) {
        const SHOWN: u64 = 10;
        self.differences += 1;
        if self.differences <= SHOWN {
            println!("seed {seed}: {description}\n");
        }
    }
}

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    type Compare = fn(u64, &mut Tally);
    let kinds: [(&str, Compare); 3] =
        [("validations", schemas::compare), ("texts", scanner::compare), ("patterns", patterns::compare)];
    let mut differences = 0;
    for (name, compare) in kinds {
        let mut tally = Tally::default();
        (0..arguments.cases.div_ceil(PER_SEED)).for_each(|offset| compare(arguments.seed + offset, &mut tally));
        let Tally { accepted, rejected, unjudged, .. } = tally;
        println!(
            "{name}: {accepted} accepted and {rejected} rejected by all, {unjudged} with no outside verdict, {} differences",
            tally.differences
        );
        differences += tally.differences;
    }
    ensure!(differences == 0, "{differences} differences");
    Ok(())
}
