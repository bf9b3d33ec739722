//! `cargo xtask bench`: each contender on each set, interleaved in one run.

mod corpus;
mod corrupt;
pub(crate) mod macros;
mod rows;
mod timing;
mod validators;

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::ValueEnum;

use self::corpus::{Half, Set};
use self::rows::Row;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    selection: Selection,
    /// End with one line of JSON: the geometric means of (jsonschema's time / ours)
    #[arg(long)]
    json: bool,
    /// Measure only these rows
    #[arg(long, value_delimiter = ',')]
    rows: Vec<Row>,
    /// Samples of each contender. The quickest counts
    #[arg(long, default_value_t = 15, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
}

#[derive(clap::Args)]
struct Selection {
    /// A folder of sets: folders with `schema.json`, and `instances.jsonl` or `instance.json`.
    /// Or a checkout of SchemaStore's `src`, with a `files.jsonl` of `{"schema", "file", "valid"}` lines
    #[arg(long, value_name = "DIR")]
    corpus: PathBuf,
    /// Measure only these sets
    #[arg(long, value_delimiter = ',')]
    sets: Vec<String>,
    /// Measure only this half of the sets
    #[arg(long)]
    half: Option<Half>,
}

impl Selection {
    fn load(&self) -> Result<Vec<Set>> {
        corpus::load(&self.corpus, |name| {
            (self.sets.is_empty() || self.sets.iter().any(|wanted| wanted == name))
                && self.half.is_none_or(|half| half == Half::of(name))
        })
    }
}

/// Seconds for one pass over a set, by contender. Ours is first, and jsonschema's second.
type Times = Vec<(&'static str, f64)>;

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    let mut sets = arguments.selection.load()?;
    sets.retain(is_comparable);
    let mut means = Vec::new();
    for &row in Row::value_variants().iter().filter(|row| arguments.rows.is_empty() || arguments.rows.contains(row)) {
        println!("\n{}: {}. Microseconds a pass, and in brackets that time / ours.", row.name(), row.description());
        let mut measured: Vec<Times> = Vec::new();
        for set in &sets {
            let times =
                row.measure(set, arguments.rounds).with_context(|| format!("{} on {}", row.name(), set.name))?;
            if times.is_empty() {
                println!("{:<24} nothing to measure", set.name);
                continue;
            }
            let cell = |(name, time): &(&str, f64)| format!("{name} {:>11.3} ({:>5.2})", time * 1e6, time / times[0].1);
            let others: Vec<_> = times[1..].iter().map(cell).collect();
            println!("{:<24} {} {:>11.3}  {}", set.name, times[0].0, times[0].1 * 1e6, others.join("  "));
            measured.push(times);
        }
        let Some(fullest) = measured.iter().max_by_key(|times| times.len()) else { continue };
        let summary = |(name, _): &(&str, f64)| format!("{name} {:.2}", geometric_mean(&measured, name));
        println!("{:<24} {}", "geometric mean", fullest[1..].iter().map(summary).collect::<Vec<_>>().join("  "));
        let ratios = || measured.iter().map(|times| times[1].1 / times[0].1);
        let (losses, worst) = (ratios().filter(|&ratio| ratio < 1.0).count(), ratios().fold(f64::MAX, f64::min));
        println!("{:<24} {worst:.2}, and {losses} of {} sets are under 1", "worst set", measured.len());
        if row != Row::Formats {
            means.push(format!("\"{}\":{:.3}", row.name(), geometric_mean(&measured, rows::JSONSCHEMA)));
        }
    }
    if arguments.json {
        println!("{{{}}}", means.join(","));
    }
    Ok(())
}

/// Whether the peer compiles the set's schema. If not, this says so.
fn is_comparable(set: &Set) -> bool {
    let refusal = validators::jsonschema(set).err();
    refusal.inspect(|error| println!("{:<24} left out, as jsonschema says: {error:.80}", set.name)).is_none()
}

/// Of a contender's time over ours, on the sets that it can do.
fn geometric_mean(measured: &[Times], contender: &str) -> f64 {
    let ratio = |times: &Times| Some(times.iter().find(|(name, _)| *name == contender)?.1 / times[0].1);
    let logarithms: Vec<_> = measured.iter().filter_map(ratio).map(f64::ln).collect();
    (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp()
}
