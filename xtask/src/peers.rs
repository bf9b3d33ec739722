//! Hands a task to `xtask/peers`, the workspace of its own that links other validators.

use std::ffi::OsString;

use anyhow::{Context, Result};

use crate::files::workspace_root;
use crate::{Finding, cargo};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    passed_on: Vec<OsString>,
}

pub(crate) fn run(task: &str, arguments: &Arguments) -> Result<Finding> {
    let status = cargo::command()
        .args(["run", "--release", "--manifest-path"])
        .arg(workspace_root().join("xtask/peers/Cargo.toml"))
        .arg("--target-dir")
        .arg(workspace_root().join("target/peers"))
        .args(["--", task])
        .args(&arguments.passed_on)
        .status()
        .context("cannot start cargo")?;
    Ok(Finding::passed_if(status.success()))
}
