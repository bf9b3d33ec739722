//! `cargo xtask sqlite`: the extension as users have it, loaded into the `sqlite3` shell.

mod bench;
mod check;

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::{Finding, cargo};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    task: Task,
    /// The shell to run
    #[arg(long, value_name = "FILE", default_value = "sqlite3")]
    shell: PathBuf,
    /// The extension to load [default: build it with --release]
    #[arg(long, value_name = "FILE")]
    extension: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Task {
    /// Guard a table with a schema, and see that the constraint holds
    Check,
    /// Scan a million rows, beside SQLite's own `json_valid`
    Bench,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Finding> {
    let extension = arguments.extension.clone().map_or_else(build, Ok)?;
    let folder = tempfile::tempdir()?;
    let shell = Shell { program: &arguments.shell, extension: &extension, folder: folder.path() };
    println!("SQLite {}", shell.query("SELECT sqlite_version();")?);
    match arguments.task {
        Task::Check => check::run(&shell),
        Task::Bench => bench::run(&shell),
    }
}

/// Builds the extension, and gives its path.
fn build() -> Result<PathBuf> {
    cargo::build("plumbline-sqlite", "release", &format!("{DLL_PREFIX}plumbline_sqlite{DLL_SUFFIX}"))
}

/// Each call starts the shell anew, on the same database.
struct Shell<'a> {
    program: &'a Path,
    extension: &'a Path,
    folder: &'a Path,
}

impl Shell<'_> {
    /// What the statements print, or the error that stops them.
    fn attempt(&self, sql: &str) -> Result<Result<String, String>> {
        let script = self.folder.join("script.sql");
        let extension = self.extension.display().to_string().replace('\\', "/");
        std::fs::write(&script, format!(".mode list\n.headers off\n.load \"{extension}\"\n{sql}\n"))?;
        let output = Command::new(self.program)
            .args(["-batch", "-bail"])
            .arg(self.folder.join("test.db"))
            .stdin(std::fs::File::open(script)?)
            .output()
            .with_context(|| {
                format!("cannot start {}: install SQLite's shell, or give --shell", self.program.display())
            })?;
        let text = |bytes| String::from_utf8_lossy(bytes).trim().replace("\r\n", "\n");
        Ok(if output.status.success() { Ok(text(&output.stdout)) } else { Err(text(&output.stderr)) })
    }

    fn query(&self, sql: &str) -> Result<String> {
        self.attempt(sql)?.map_err(anyhow::Error::msg)
    }
}

/// A place on the globe.
const PLACE: &str = r#"{
  "type": "object",
  "properties": {
    "latitude": {"type": "number", "minimum": -90, "maximum": 90},
    "longitude": {"type": "number", "minimum": -180, "maximum": 180}
  },
  "required": ["latitude", "longitude"]
}"#;
