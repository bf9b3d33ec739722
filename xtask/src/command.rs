//! The `plumbline` command that a task runs.

use std::env::consts::EXE_SUFFIX;
use std::path::PathBuf;

use anyhow::Result;

use crate::cargo;

#[derive(clap::Args)]
pub(crate) struct Binary {
    /// The command to run [default: one built from this checkout]
    #[arg(long, value_name = "FILE")]
    plumbline: Option<PathBuf>,
}

impl Binary {
    /// Its path, once it is built with this cargo profile if none was given.
    pub(crate) fn path(&self, profile: &str) -> Result<PathBuf> {
        match &self.plumbline {
            Some(path) => Ok(std::path::absolute(path)?),
            None => cargo::build("plumbline-cli", profile, &format!("plumbline{EXE_SUFFIX}")),
        }
    }
}
