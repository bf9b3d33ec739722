//! Starting cargo from a task.

use std::env;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::files::workspace_root;

pub(crate) fn command() -> Command {
    without_own_variables(Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into())))
}

/// Leaves out the variables that `cargo run` sets for this package. Build scripts watch those, and would start
/// afresh each time.
pub(crate) fn without_own_variables(mut command: Command) -> Command {
    let is_own = |name: &str| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_");
    command.env_clear().envs(env::vars_os().filter(|(name, _)| !name.to_str().is_some_and(is_own)));
    command
}

/// Builds a package of the workspace, and gives the path of the file of this name that it makes.
pub(crate) fn build(package: &str, profile: &str, file_name: &str) -> Result<PathBuf> {
    let output = command()
        .args(["build", "--package", package, "--profile", profile, "--message-format=json-render-diagnostics"])
        .current_dir(workspace_root())
        .stderr(Stdio::inherit())
        .output()
        .context("cannot start cargo")?;
    ensure!(output.status.success(), "{package} does not build");
    let messages = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>().flatten();
    let files = messages.flat_map(|message| message["filenames"].as_array().cloned().unwrap_or_default());
    let mut paths = files.filter_map(|file| file.as_str().map(PathBuf::from));
    paths.find(|path| path.ends_with(file_name)).with_context(|| format!("cargo built no {file_name}"))
}

/// Runs a program, and fails if it does.
pub(crate) fn succeed(command: &mut Command) -> Result<()> {
    let shown = format!("{:?} {:?}", command.get_program(), Vec::from_iter(command.get_args()));
    ensure!(command.status().with_context(|| format!("cannot start {shown}"))?.success(), "{shown} failed");
    Ok(())
}
