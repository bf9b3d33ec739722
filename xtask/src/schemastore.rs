//! Runs the command on SchemaStore's schemas and their labelled example files, offline.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use crate::Finding;
use crate::command::Binary;
use crate::files::{json_files_under, read, relative_name, workspace_root};
use crate::parallel::parallel;
use crate::store_layout::{HOSTS, SCHEMAS};

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A checkout of SchemaStore's `src`, with a `files.jsonl` of `{"schema", "file", "valid"}` lines
    #[arg(long, value_name = "DIR")]
    data: PathBuf,
    #[command(flatten)]
    binary: Binary,
}

struct Example {
    file: String,
    status: &'static str,
}

#[derive(Default)]
struct Tally {
    compiled: usize,
    right: usize,
}

struct Runner<'a> {
    binary: PathBuf,
    data: &'a Path,
    /// A document that gets a verdict under any schema that compiles.
    probe: PathBuf,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Finding> {
    let data = &arguments.data;
    let examples: Vec<_> = examples_by_schema(data)?.into_iter().collect();
    let files: usize = examples.iter().map(|(_, examples)| examples.len()).sum();
    ensure!(files > 0, "files.jsonl lists no file");

    let runner =
        Runner { binary: arguments.binary.path("dev")?, data, probe: workspace_root().join("target/probe.json") };
    fs::create_dir_all(workspace_root().join("target"))?;
    fs::write(&runner.probe, "null")?;

    let tallies = parallel(&examples, |(schema, examples)| runner.check(schema, examples));
    let tallies = tallies.into_iter().collect::<Result<Vec<_>>>()?;
    let compiled: usize = tallies.iter().map(|tally| tally.compiled).sum();
    let right: usize = tallies.iter().map(|tally| tally.right).sum();
    println!("{compiled} of {} schemas compile\n{right} of {files} files get their labelled verdict", examples.len());
    Ok(Finding::passed_if(compiled == examples.len() && right == files))
}

fn examples_by_schema(data: &Path) -> Result<BTreeMap<String, Vec<Example>>> {
    let schemas = json_files_under(&data.join(SCHEMAS))?;
    let mut examples: BTreeMap<_, _> = schemas.iter().map(|path| (relative_name(data, path), Vec::new())).collect();
    for label in serde_json::Deserializer::from_slice(&read(&data.join("files.jsonl"))?).into_iter::<Value>() {
        let label = label?;
        let text =
            |field: &str| label[field].as_str().map(str::to_owned).with_context(|| format!("no {field} in {label}"));
        let status = if label["valid"] == true { "valid" } else { "invalid" };
        examples.entry(text("schema")?).or_default().push(Example { file: text("file")?, status });
    }
    Ok(examples)
}

impl Runner<'_> {
    fn check(&self, schema: &str, examples: &[Example]) -> Result<Tally> {
        let mut tally = Tally::default();
        let reports = self.validate(schema, examples)?;
        ensure!(reports.len() == examples.len() + 1, "{schema}: expected one report for each file");
        if reports[0]["status"] == "undecided" {
            println!("{schema} does not compile: {}", reports[0]["errors"][0]["message"]);
            return Ok(tally);
        }
        tally.compiled += 1;
        for (Example { file, status }, report) in examples.iter().zip(&reports[1..]) {
            if report["file"] == **file && report["status"] == *status {
                tally.right += 1;
            } else {
                println!("{file} should be {status}, and is {}: {}", report["status"], report["errors"][0]["message"]);
            }
        }
        Ok(tally)
    }

    fn validate(&self, schema: &str, examples: &[Example]) -> Result<Vec<Value>> {
        let output = Command::new(&self.binary)
            .args([
                "validate",
                "--offline",
                "--no-cache",
                "--no-config",
                "--jobs=1",
                "--output=json",
                "--schema",
                schema,
            ])
            .args(HOSTS.map(|host| format!("--map={host}={SCHEMAS}")))
            .arg(&self.probe)
            .args(examples.iter().map(|example| &example.file))
            .current_dir(self.data)
            .output()?;
        ensure!(!output.stdout.is_empty(), "{schema}: {}", String::from_utf8_lossy(&output.stderr));
        Ok(serde_json::Deserializer::from_slice(&output.stdout).into_iter().collect::<Result<_, _>>()?)
    }
}
