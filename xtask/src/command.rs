//! The `plumbline` command that a task runs.

use std::env;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::files::workspace_root;

#[derive(clap::Args)]
pub(crate) struct Binary {
    /// The command to run [default: one built from this checkout]
    #[arg(long, value_name = "FILE")]
    plumbline: Option<PathBuf>,
}

impl Binary {
    /// Its path, once it is built with this cargo profile if none was given.
    pub(crate) fn path(&self, profile: &str) -> Result<PathBuf> {
        if let Some(path) = &self.plumbline {
            return Ok(std::path::absolute(path)?);
        }
        // Build scripts watch what `cargo run` sets for this package, and would start afresh each time.
        let is_own = |name: &str| name.starts_with("CARGO_PKG_") || name.starts_with("CARGO_MANIFEST_");
        let build = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
            .env_clear()
            .envs(env::vars_os().filter(|(name, _)| !name.to_str().is_some_and(is_own)))
            .args(["build", "--package", "plumbline-cli", "--message-format", "json-render-diagnostics"])
            .args(["--profile", profile])
            .current_dir(workspace_root())
            .stderr(Stdio::inherit())
            .output()?;
        ensure!(build.status.success(), "the command does not build");
        let mut messages = serde_json::Deserializer::from_slice(&build.stdout).into_iter::<Value>().flatten();
        messages.find_map(|message| message["executable"].as_str().map(PathBuf::from)).context("cargo built no command")
    }
}
