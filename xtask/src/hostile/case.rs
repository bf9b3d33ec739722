//! One hostile input, and what may rightly come of it.

use std::fmt;
use std::fs::{self, File};
use std::io::Read;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result};

use super::watch::{self, Usage};

/// Inputs that differ only in size.
pub(super) struct Family {
    pub(super) name: &'static str,
    /// The larger of the two sizes that are run.
    pub(super) size: usize,
    pub(super) make: fn(usize) -> Case,
}

pub(super) struct Case {
    schema: String,
    document: Vec<u8>,
    is_valid: bool,
    file_name: &'static str,
    output: &'static str,
    /// The limit that may refuse it. If there is none, it must get its verdict.
    limit: Option<Limit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Limit {
    Nesting,
    ReferenceChain,
    Subschemas,
    PatternSize,
    Backtracking,
    Steps,
    Aliases,
    HeldBytes,
    Values,
    Digits,
    OutputUnits,
}

impl Limit {
    /// Whether the command's output has a line that names this limit.
    fn is_named_in(self, output: &str) -> bool {
        let word = match self {
            Self::Nesting => "nest",
            Self::ReferenceChain => "chain of references",
            Self::Subschemas => "subschemas",
            Self::PatternSize => "pattern",
            Self::Backtracking => "backtracking steps",
            Self::Steps => "evaluation takes",
            Self::Aliases => "aliases",
            Self::HeldBytes => "bytes",
            Self::Values => "values held",
            Self::Digits => "digits",
            Self::OutputUnits => "units",
        };
        output.lines().any(|line| line.contains("limit") && line.contains(word))
    }
}

#[derive(PartialEq, Eq)]
pub(super) enum Ending {
    Verdict { is_valid: bool },
    Refused(Limit),
    Failed(String),
}

impl fmt::Display for Ending {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Verdict { is_valid } => out.write_str(if *is_valid { "valid" } else { "invalid" }),
            Self::Refused(limit) => write!(out, "refused ({limit:?})"),
            Self::Failed(reason) => write!(out, "FAILED: {reason}"),
        }
    }
}

pub(super) fn valid(schema: impl ToString, document: impl Into<Vec<u8>>) -> Case {
    let (schema, document) = (schema.to_string(), document.into());
    Case { schema, document, is_valid: true, file_name: "document.json", output: "text", limit: None }
}

pub(super) fn invalid(schema: impl ToString, document: impl Into<Vec<u8>>) -> Case {
    Case { is_valid: false, ..valid(schema, document) }
}

impl Case {
    pub(super) fn or(self, limit: Limit) -> Self {
        Self { limit: Some(limit), ..self }
    }

    pub(super) fn named(self, file_name: &'static str) -> Self {
        Self { file_name, ..self }
    }

    pub(super) fn verbose(self) -> Self {
        Self { output: "verbose", ..self }
    }

    /// Writes the files, and makes `command`, which ends in the path of `plumbline`, validate them.
    fn prepare(&self, command: &mut Command, folder: &Path) -> Result<()> {
        fs::create_dir_all(folder)?;
        fs::write(folder.join("schema.json"), &self.schema)?;
        fs::write(folder.join(self.file_name), &self.document)?;
        command.args(["validate", "--no-config", "--offline", "--draft", "2020-12", "--schema", "schema.json"]);
        command.args(["--output", self.output, self.file_name]).current_dir(folder);
        Ok(())
    }

    /// Unlike time, this count does not depend on caches or on what else the machine does.
    pub(super) fn count_instructions(&self, plumbline: &Path, folder: &Path) -> Result<f64> {
        let mut command = Command::new("valgrind");
        command.args(["--tool=cachegrind", "--cache-sim=no", "--cachegrind-out-file=counts"]).arg(plumbline);
        self.prepare(&mut command, folder)?;
        command.stdout(Stdio::null()).stderr(Stdio::null()).status().context("cannot run valgrind")?;
        let counts = fs::read_to_string(folder.join("counts"))?;
        Ok(counts.rsplit_once("summary:").context("valgrind gave no count")?.1.trim().parse()?)
    }

    pub(super) fn run(&self, plumbline: &Path, folder: &Path) -> Result<(Ending, Usage)> {
        let mut command = Command::new(plumbline);
        self.prepare(&mut command, folder)?;
        let (log, mut output) = (File::create(folder.join("output"))?, Vec::new());
        let (status, usage) = watch::run(command.stdout(log.try_clone()?).stderr(log))?;
        File::open(folder.join("output"))?.take(1 << 16).read_to_end(&mut output)?;
        let output = String::from_utf8_lossy(&output);
        let ending = match status.map(|status| status.code().ok_or(status)) {
            None => Ending::Failed("passed a cap".into()),
            Some(Err(signal)) => Ending::Failed(signal.to_string()),
            Some(Ok(code)) => self.judge(code, &output),
        };
        Ok((ending, usage))
    }

    fn judge(&self, code: i32, output: &str) -> Ending {
        match (code, self.limit) {
            (0, _) if self.is_valid => Ending::Verdict { is_valid: true },
            // Malformed text has this status too, and would mean that the family is badly made.
            (1, _) if !self.is_valid && !output.contains("malformed") => Ending::Verdict { is_valid: false },
            (2, Some(limit)) if limit.is_named_in(output) => Ending::Refused(limit),
            _ => Ending::Failed(format!("status {code}: {:.160}", output.lines().next().unwrap_or_default())),
        }
    }
}
