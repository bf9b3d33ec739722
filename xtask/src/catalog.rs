//! Times a walk of many source files, with a catalogue against without.

use std::fs;
use std::path::{self, Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::command::Binary;
use crate::{Finding, timing};

/// How many times as long the walk may take with the catalogue.
const GOAL: f64 = 2.0;
const FILES_IN_FOLDER: usize = 12;

/// Folders and names that real projects have, and that SchemaStore's globs often mention.
const FOLDERS: &[&str] =
    &["src", "lib", "test", "components", "api", "internal", "docs", "utils", "models", "server", "tools", "config"];
const NAMES: &[&str] = &[
    "index",
    "main",
    "config",
    "user_service",
    "app.module",
    "Button",
    "parser",
    "client",
    "schema",
    "build",
    "types",
];
/// In about the shares that a repository of several languages has. The data files name no schema.
const EXTENSIONS: &[&str] = &[
    "ts", "ts", "ts", "tsx", "js", "js", "py", "py", "go", "go", "rs", "java", "c", "h", "md", "css", "png", "json",
    "yaml",
];

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// SchemaStore's `catalog.json`
    #[arg(long, value_name = "FILE")]
    catalog: PathBuf,
    /// How many files the tree has
    #[arg(long, default_value_t = 20_000)]
    files: usize,
    /// How often each command runs. They take turns
    #[arg(long, default_value_t = 21)]
    rounds: u16,
    #[command(flatten)]
    binary: Binary,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Finding> {
    let (program, catalog) = (arguments.binary.path("release")?, path::absolute(&arguments.catalog)?);
    let tree = tempfile::tempdir()?;
    write_tree(tree.path(), arguments.files)?;

    let [plain, mut listed] = [(); 2].map(|()| {
        let mut command = Command::new(&program);
        command.args(["validate", "--offline", "--no-cache", "."]).current_dir(tree.path());
        command
    });
    listed.arg("--catalog").arg(catalog);
    let [without, with] = timing::medians([vec![plain], vec![listed]], arguments.rounds)?;
    println!("{} files", arguments.files);
    println!("without the catalogue {:>8.1} ms", without * 1e3);
    println!("with the catalogue    {:>8.1} ms", with * 1e3);
    println!("ratio                 {:>8.2}, at most {GOAL}", with / without);
    Ok(Finding::passed_if(with / without <= GOAL))
}

/// One file has a schema. The catalogue lists none, so both runs validate the same, and differ only in matching.
fn write_tree(root: &Path, files: usize) -> Result<()> {
    fs::create_dir(root.join(".git"))?;
    fs::write(root.join(".gitignore"), "node_modules/\ntarget/\n/dist\n*.log\n*.pyc\n.env\n")?;
    fs::write(root.join("checked.json"), r#"{"$schema": "http://json-schema.org/draft-07/schema#"}"#)?;
    let pick = |list: &[&'static str], number: usize| list[number % list.len()];
    for number in 0..files {
        let group = number / FILES_IN_FOLDER;
        let (package, outer, inner) = (group / 60, pick(FOLDERS, group / 5), pick(FOLDERS, group));
        let folder = root.join(format!("packages/part-{package}/{outer}/{inner}-{}", group % 5));
        fs::create_dir_all(&folder)?;
        let name = format!("{}-{}.{}", pick(NAMES, number), number % FILES_IN_FOLDER, pick(EXTENSIONS, number));
        fs::write(folder.join(name), "{}\n")?;
    }
    Ok(())
}
