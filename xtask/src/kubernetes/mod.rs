//! Runs the command on the Gateway API's examples, and on a Deployment with a misspelt field.

pub(crate) mod bench;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Result, ensure};
use serde_json::Value;

use crate::Finding;
use crate::command::Binary;
use crate::files::{files_under, relative_name};

const DEPLOYMENT: &str = include_str!("deployment.yaml");

/// The words in a file's name that errors put otherwise, each with the phrases that say the same. A word with none
/// says nothing of the reason. Any other word must itself be in an error's location or message.
const PARAPHRASES: &[(&str, &[&str])] = &[
    ("alphanum", &["valid characters"]),
    ("duplicate", &["duplicate", "repeated"]),
    ("empty", &["must be specified"]),
    ("field", &[]),
    ("httpredirect", &["redirect"]),
    ("httproute", &[]),
    ("invalid", &[]),
    ("mix", &[]),
    ("portless", &["must have port"]),
    ("specialchars", &["valid characters"]),
    ("wrong", &["must be nil"]),
];

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A folder with `openapi`, and with `crds`, `valid` and `invalid` in `gateway-api`
    #[arg(long, value_name = "DIR")]
    data: PathBuf,
    #[command(flatten)]
    binary: Binary,
}

struct Runner<'a> {
    binary: PathBuf,
    data: &'a Path,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Finding> {
    let runner = Runner { binary: arguments.binary.path("dev")?, data: &arguments.data };
    let is_quiet = runner.judge_folder("gateway-api/valid", "raise no alarm", |_, reports| {
        reports.iter().all(|report| report["status"] == "valid")
    })?;
    let refuses =
        runner.judge_folder("gateway-api/invalid", "are refused for the reason in their names", has_reason)?;

    let scratch = tempfile::tempdir()?;
    let misspelt = scratch.path().join("misspelt.yaml");
    fs::write(&misspelt, DEPLOYMENT.replace("initialDelaySeconds", "initalDelaySeconds"))?;
    let reports = runner.validate(&misspelt)?;
    let messages = Vec::from_iter(reports.iter().flat_map(errors_of).map(|error| &error["message"]));
    println!("a misspelt field in a Deployment gets {}", serde_json::to_string(&messages)?);
    let suggests = messages == ["unknown property `initalDelaySeconds`; did you mean `initialDelaySeconds`?"];
    Ok(Finding::passed_if(is_quiet && refuses && suggests))
}

fn errors_of(report: &Value) -> impl Iterator<Item = &Value> {
    report["errors"].as_array().into_iter().flatten()
}

/// Whether one error has every word of the file's name.
fn has_reason(file: &Path, reports: &[&Value]) -> bool {
    let name = file.file_stem().unwrap_or_default().to_string_lossy();
    let invalid = reports.iter().filter(|report| report["status"] == "invalid");
    invalid.flat_map(|report| errors_of(report)).any(|error| {
        let said = format!("{} {}", error["instanceLocation"], error["message"]).to_lowercase();
        name.split('-').all(|word| match PARAPHRASES.iter().find(|(known, _)| *known == word) {
            Some((_, phrases)) => phrases.is_empty() || phrases.iter().any(|phrase| said.contains(phrase)),
            None => said.contains(word),
        })
    })
}

impl Runner<'_> {
    /// Whether every file in a folder has reports, and they are right.
    fn judge_folder(&self, folder: &str, goal: &str, is_right: fn(&Path, &[&Value]) -> bool) -> Result<bool> {
        let (files, reports) = (files_under(&self.data.join(folder))?, self.validate(Path::new(folder))?);
        let mut right = 0;
        for file in &files {
            let name = relative_name(self.data, file);
            let is_own = |report: &&Value| report["file"].as_str().is_some_and(|it| Path::new(it) == Path::new(&name));
            let own = Vec::from_iter(reports.iter().filter(is_own));
            match !own.is_empty() && is_right(file, &own) {
                true => right += 1,
                false => println!("{name} is misjudged: {}", serde_json::to_string(&own)?),
            }
        }
        println!("{right} of {} files in {folder} {goal}", files.len());
        Ok(right == files.len())
    }

    fn validate(&self, path: &Path) -> Result<Vec<Value>> {
        let output = Command::new(&self.binary)
            .args(["validate", "--offline", "--no-cache", "--no-config", "--skip-unmatched", "--output=json"])
            .args(["--kubernetes-schemas=openapi", "--kubernetes-schemas=gateway-api/crds"])
            .arg(path)
            .current_dir(self.data)
            .output()?;
        let notices = String::from_utf8_lossy(&output.stderr);
        ensure!(!output.stdout.is_empty() && !notices.contains("is not checked"), "{}: {notices}", path.display());
        print!("{notices}");
        Ok(serde_json::Deserializer::from_slice(&output.stdout).into_iter().collect::<Result<_, _>>()?)
    }
}
