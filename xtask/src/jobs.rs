//! Times JSON Lines on two cores against one.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};

use crate::command::Binary;
use crate::files::read;
use crate::{Finding, timing};

const LEAST_SPEED_UP: f64 = 1.7;

/// Short lines give the most work to the part that one thread does alone.
const SHORT_LINE: &str = "{\"port\": 18080}\n";
const SHORT_LINE_SCHEMA: &str = r#"{"properties": {"port": {"type": "integer", "maximum": 65535}}}"#;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Folders with a `schema.json` and valid `instances.jsonl`, to time besides the built-in short lines
    #[arg(value_name = "DIR")]
    sets: Vec<PathBuf>,
    /// The size that each input is repeated to
    #[arg(long, default_value_t = 100, value_parser = clap::value_parser!(u16).range(1..))]
    megabytes: u16,
    /// How often each input is run with one job and with two. They take turns
    #[arg(long, default_value_t = 25)]
    rounds: u16,
    #[command(flatten)]
    binary: Binary,
}

struct Set {
    name: String,
    schema: PathBuf,
    /// Whole lines.
    lines: Vec<u8>,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Finding> {
    let scratch = tempfile::tempdir()?;
    let sets = arguments.sets.iter().map(|folder| Set::read(folder)).chain([Set::of_short_lines(scratch.path())]);
    let sets = sets.collect::<Result<Vec<_>>>()?;
    let (plumbline, input) = (arguments.binary.path("release")?, scratch.path().join("input.jsonl"));

    println!("{:<24}{:>12}{:>12}{:>10}{:>19}", "input", "one job", "two jobs", "speed-up", "of separate runs");
    let mut all_passed = true;
    for Set { name, schema, lines } in sets {
        fs::write(&input, lines.repeat((usize::from(arguments.megabytes) * 1_000_000).div_ceil(lines.len())))?;
        let command = |jobs| {
            let mut command = Command::new(&plumbline);
            command.args(["validate", "--no-config", "--offline", "--formats=annotate", jobs, "--schema"]);
            command.args([&schema, &input]);
            command
        };
        // Two cores may share one processor's parts. Two separate runs show what they can do together.
        let groups = [vec!["--jobs=1"], vec!["--jobs=2"], vec!["--jobs=1"; 2]];
        let [one, two, apart] =
            timing::medians(groups.map(|jobs| jobs.into_iter().map(command).collect()), arguments.rounds)?;
        println!("{name:<24}{:>9.0} ms{:>9.0} ms{:>9.2}×{:>18.2}×", one * 1e3, two * 1e3, one / two, 2.0 * one / apart);
        all_passed &= one / two >= LEAST_SPEED_UP;
    }
    Ok(Finding::passed_if(all_passed))
}

impl Set {
    fn read(folder: &Path) -> Result<Self> {
        let instances = read(&folder.join("instances.jsonl"))?;
        let lines = instances.trim_ascii_end();
        ensure!(!lines.is_empty(), "{} has no instances", folder.display());
        let name = folder.file_name().unwrap_or(folder.as_os_str()).display().to_string();
        Ok(Self { name, schema: folder.join("schema.json"), lines: [lines, b"\n"].concat() })
    }

    fn of_short_lines(scratch: &Path) -> Result<Self> {
        let schema = scratch.join("schema.json");
        fs::write(&schema, SHORT_LINE_SCHEMA)?;
        Ok(Self { name: format!("{}-byte lines", SHORT_LINE.len()), schema, lines: SHORT_LINE.into() })
    }
}
