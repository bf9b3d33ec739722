//! `cargo xtask bench-macros`: validators that are generated at compile time, ours beside the `jsonschema` crate's.
//!
//! It writes a workspace under `target/`, with a crate of validators for each macro, and a program that times them.
//! The peer's feature `macros` changes how it checks schemas, so it stays out of this binary.

mod workspace;

use std::path::Path;
use std::process::Stdio;

use anyhow::{Result, ensure};

use self::workspace::{OURS, THEIRS, Workspace};
use super::corpus::Set;
use super::{Selection, geometric_mean};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[command(flatten)]
    selection: Selection,
    /// Also time release builds from nothing, which takes minutes
    #[arg(long)]
    builds: bool,
    /// End with one line of JSON: each figure's ratio of the other's time to ours
    #[arg(long)]
    json: bool,
    /// Samples of each contender. The quickest counts
    #[arg(long, default_value_t = 15, value_parser = clap::value_parser!(u32).range(1..))]
    rounds: u32,
}

/// What `timer.rs` prints for each set: the seconds of these, in this order. Ours is the first of each row.
const ROWS: [(&str, &[&str]); 2] =
    [("value", &["generated", "jsonschema", "evaluator"]), ("text", &["generated", "evaluator"])];

pub(crate) fn run(arguments: &Arguments) -> Result<()> {
    let mut sets = arguments.selection.load()?;
    sets.retain(is_self_contained);
    let workspace = Workspace::write(&Path::new(env!("CARGO_MANIFEST_DIR")).join("../.."), &sets)?;
    let mut ratios = time_validators(&workspace, &sets, arguments.rounds)?;
    if arguments.builds {
        ratios.extend(time_builds(&workspace)?);
    }
    if arguments.json {
        println!(
            "{{{}}}",
            Vec::from_iter(ratios.iter().map(|(name, ratio)| format!("\"{name}\":{ratio:.3}"))).join(",")
        );
    }
    Ok(())
}

fn is_self_contained(set: &Set) -> bool {
    let compiles = plumbline::compile(&set.schema).is_ok() && jsonschema::validator_for(&set.schema).is_ok();
    if !compiles {
        println!("{:<24} left out, as it does not compile alone", set.name);
    }
    compiles
}

fn time_validators(workspace: &Workspace, sets: &[Set], rounds: u32) -> Result<Vec<(String, f64)>> {
    let mut timer = workspace.cargo("run");
    let output = timer.args(["--package", "timer", "--", &rounds.to_string()]).stderr(Stdio::inherit()).output()?;
    ensure!(output.status.success(), "the validators do not build, or disagree");
    let seconds: Vec<[Vec<f64>; ROWS.len()]> = serde_json::from_slice(&output.stdout)?;

    let mut ratios = Vec::new();
    for (position, (row, contenders)) in ROWS.into_iter().enumerate() {
        println!("\n{row}. Microseconds a pass, and in brackets that time / our generated validator's.");
        let times =
            |rows: &[Vec<f64>; ROWS.len()]| contenders.iter().copied().zip(rows[position].iter().copied()).collect();
        let measured: Vec<super::Times> = seconds.iter().map(times).collect();
        for (set, times) in sets.iter().zip(&measured) {
            let cell = |(name, time): &(&str, f64)| format!("{name} {:>9.3} ({:>5.2})", time * 1e6, time / times[0].1);
            println!("{:<24} {}", set.name, Vec::from_iter(times.iter().map(cell)).join("  "));
        }
        for name in &contenders[1..] {
            let mean = geometric_mean(&measured, name);
            println!("{:<24} {name} {mean:.2}", "geometric mean");
            ratios.push((if *name == "jsonschema" { row.to_owned() } else { format!("{row}_over_{name}") }, mean));
        }
    }
    Ok(ratios)
}

/// Processor time is compared, as it depends little on the number of cores and on what else they do.
fn time_builds(workspace: &Workspace) -> Result<[(String, f64); 2]> {
    println!("\nbuilds of `is_valid` alone. Seconds of processor time, and in brackets on the clock.");
    let [ours, theirs] = [workspace.time_build(&OURS)?, workspace.time_build(&THEIRS)?];
    for (name, [alone, cold]) in [("plumbline", ours), ("jsonschema", theirs)] {
        println!("{name:<24} the crate alone {alone}, with its dependencies {cold}");
    }
    let ratio = |build: usize| theirs[build].processor / ours[build].processor;
    Ok([("build".to_owned(), ratio(0)), ("cold_build".to_owned(), ratio(1))])
}
