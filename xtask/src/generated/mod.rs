//! `cargo xtask generated`: the validators of `plumbline-macros`, on more schemas than `cargo test` has time for.

mod user;

use std::path::{PathBuf, absolute};

use anyhow::Result;

use crate::files::workspace_root;
use crate::{Finding, cargo};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A checkout of the official suite
    #[arg(long, value_name = "DIR")]
    suite: Option<PathBuf>,
    /// A checkout of SchemaStore's `src`, with a `files.jsonl`. Building all its schemas takes minutes
    #[arg(long, value_name = "DIR")]
    schemastore: Option<PathBuf>,
    /// How many seeded schemas to try
    #[arg(long, default_value_t = 500)]
    seeds: u64,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Finding> {
    // The build script of `xtask/generated` writes the validators.
    let mut test = cargo::command();
    test.args(["test", "--quiet", "--package", "generated", "--", "--nocapture"]).current_dir(workspace_root());
    test.env("PLUMBLINE_SEEDS", arguments.seeds.to_string());
    for (name, folder) in [("PLUMBLINE_SUITE", &arguments.suite), ("PLUMBLINE_SCHEMASTORE", &arguments.schemastore)] {
        match folder {
            Some(folder) => test.env(name, absolute(folder)?),
            None => test.env_remove(name),
        };
    }
    if !test.status()?.success() {
        return Ok(Finding::Failed);
    }
    user::check()?;
    Ok(Finding::Passed)
}
