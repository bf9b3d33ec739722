//! Fetches a suite at its pinned commit.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::{field, text_field};
use crate::files::read_json;

/// The folder that holds the suite `name`. `flag` is the option that names such a folder instead.
pub(super) fn pinned(pins: &Path, name: &str, into: &Path, flag: &str) -> Result<PathBuf> {
    let pins = read_json(pins)?;
    let pin = field(pins.root(), name)?;
    let (repository, commit) = (text_field(pin, "repository")?, text_field(pin, "commit")?);
    let folder = into.join(format!("{name}-{commit}"));
    if !folder.is_dir() {
        eprintln!("fetching {repository} at {commit}");
        fetch(repository, commit, &folder).map_err(|error| {
            anyhow::anyhow!(
                "cannot fetch {name}: {error:#}\n\n\
                 This needs git, and access to {repository}.\n\
                 Otherwise get commit {commit} of it in another way, and run:\n    \
                 cargo xtask conformance {flag} THAT_FOLDER"
            )
        })?;
    }
    Ok(folder)
}

/// The folder appears only once it is whole, so a fetch that was cut short is never taken for one.
fn fetch(repository: &str, commit: &str, folder: &Path) -> Result<()> {
    let partial = folder.with_extension("partial");
    fs::create_dir_all(&partial).with_context(|| format!("cannot create {}", partial.display()))?;
    let steps: [&[&str]; 3] = [
        &["init", "--quiet"],
        &["fetch", "--quiet", "--depth=1", "--", repository, commit],
        &["checkout", "--quiet", "--force", "FETCH_HEAD"],
    ];
    for step in steps {
        let mut git = Command::new("git");
        let output = git
            .args(step)
            .current_dir(&partial)
            .env("GIT_TERMINAL_PROMPT", "0")
            .output()
            .context("cannot start git")?;
        ensure!(output.status.success(), "git {} failed: {}", step[0], String::from_utf8_lossy(&output.stderr).trim());
    }
    fs::rename(&partial, folder).with_context(|| format!("cannot create {}", folder.display()))
}
