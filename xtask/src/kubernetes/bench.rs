//! Times the command on one Deployment against its own start-up, and on many against `kubernetes-validate`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use super::DEPLOYMENT;
use crate::command::Binary;
use crate::{Finding, timing};

/// One Deployment may take at most this many times the start-up.
const MOST_STARTUPS: f64 = 10.0;
const LEAST_SPEED_UP: f64 = 50.0;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// A folder with a cluster's OpenAPI v3 files in `openapi`
    #[arg(long, value_name = "DIR")]
    data: PathBuf,
    /// The `kubernetes-validate` command, from pip. Without it, only our own times are taken
    #[arg(long, value_name = "FILE")]
    peer: Option<PathBuf>,
    /// How many manifests there are, each in a file of its own
    #[arg(long, default_value_t = 10_000)]
    manifests: usize,
    /// How often each command runs on one file. They take turns
    #[arg(long, default_value_t = 101)]
    rounds: u16,
    #[command(flatten)]
    binary: Binary,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Finding> {
    let (ours, scratch) = (arguments.binary.path("release")?, tempfile::tempdir()?);
    let (folder, openapi) = (scratch.path(), std::path::absolute(arguments.data.join("openapi"))?);
    fs::write(folder.join("tiny.json"), r#"{"type": "integer"}"#)?;
    fs::write(folder.join("one.json"), "1")?;
    fs::write(folder.join("web.yaml"), DEPLOYMENT)?;
    let validate = |option: &str, schemas: &Path, files: &[String]| {
        let mut command = Command::new(&ours);
        command.args(["validate", "--offline", option]).arg(schemas).args(files).current_dir(folder);
        vec![command]
    };
    let manifests = |schemas: &Path, files: &[String]| validate("--kubernetes-schemas", schemas, files);

    let (apps, web) = (openapi.join("apis__apps__v1_openapi.json"), ["web.yaml".to_owned()]);
    let tiny = validate("--schema", Path::new("tiny.json"), &["one.json".to_owned()]);
    let times = timing::medians([tiny, manifests(&apps, &web), manifests(&openapi, &web)], arguments.rounds)?;
    for (name, time) in ["a tiny schema", "one Deployment, its file", "one Deployment, the folder"].iter().zip(times) {
        println!("{name:<28}{:>10.2} ms{:>8.1}×", time * 1e3, time / times[0]);
    }
    let starts_quickly = times.iter().all(|time| time / times[0] <= MOST_STARTUPS);

    let files = Vec::from_iter((0..arguments.manifests).map(|number| format!("{number}.yaml")));
    for (number, file) in files.iter().enumerate() {
        fs::write(folder.join(file), DEPLOYMENT.replace("web", &format!("web-{number}")))?;
    }
    // The peer has one thread.
    let on_one_thread = manifests(&openapi, &[&["--jobs=1".to_owned()], &files[..]].concat());
    let [many] = timing::medians([on_one_thread], 5)?;
    println!("{:<28}{:>10.2} ms", format!("{} manifests, one job", files.len()), many * 1e3);
    let Some(peer) = &arguments.peer else { return Ok(Finding::passed_if(starts_quickly)) };
    let mut command = Command::new(std::path::absolute(peer)?);
    command.args(["--strict", "--quiet"]).args(&files).current_dir(folder);
    let [theirs] = timing::medians([vec![command]], 1)?;
    println!("{:<28}{:>10.2} ms{:>8.1}×", "kubernetes-validate", theirs * 1e3, theirs / many);
    Ok(Finding::passed_if(starts_quickly && theirs / many >= LEAST_SPEED_UP))
}
