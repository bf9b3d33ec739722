//! The files under a folder, less those that git ignores.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::{fs, io, vec};

use crate::git::{Rules, Status};
use crate::{Settings, paths};

const VERSION_CONTROL: [&str; 4] = [".git", ".hg", ".jj", ".svn"];

/// A folder that is being walked.
struct Folder {
    /// As it will be shown.
    path: PathBuf,
    /// Absolute and without links, as git sees it.
    real_path: PathBuf,
    rules: Rules,
    entries: vec::IntoIter<(OsString, fs::FileType)>,
}

/// The files under a folder in the order of their names, and why any part of it cannot be read.
pub(crate) fn walk(
    start: &Path,
    settings: &Settings,
    is_excluded: impl Fn(&Path) -> bool,
) -> Vec<Result<PathBuf, String>> {
    let absolute = paths::absolute(start);
    let real_path = start.canonicalize().unwrap_or_else(|_| absolute.clone());
    let rules = Rules::at(&real_path, absolute.starts_with(paths::working_folder()));
    let mut open = match Folder::open(start.to_owned(), real_path, rules) {
        Ok(folder) => vec![folder],
        Err(error) => return vec![Err(error)],
    };
    let mut found = Vec::new();
    while let Some(folder) = open.last_mut() {
        let Some((name, kind)) = folder.entries.next() else {
            open.pop();
            continue;
        };
        let (path, real_path) = (folder.path.join(&name), folder.real_path.join(&name));
        if VERSION_CONTROL.iter().any(|own| name == *own) || is_excluded(&path) {
            continue;
        }
        match folder.rules.status(&real_path, kind.is_dir(), settings) {
            Status::Ignored => {}
            status if kind.is_dir() => {
                let rules = folder.rules.enter(&real_path, status);
                match Folder::open(path, real_path, rules) {
                    Ok(folder) => open.push(folder),
                    Err(error) => found.push(Err(error)),
                }
            }
            // A link to a file counts. One to a folder could lead out of the tree, or in a circle.
            _ if kind.is_file() || kind.is_symlink() && path.is_file() => {
                found.push(Ok(path.strip_prefix(".").unwrap_or(&path).to_owned()));
            }
            _ => {}
        }
    }
    found
}

impl Folder {
    fn open(path: PathBuf, real_path: PathBuf, rules: Rules) -> Result<Self, String> {
        let describe = |entry: io::Result<fs::DirEntry>| entry.and_then(|it| Ok((it.file_name(), it.file_type()?)));
        let listed = fs::read_dir(&path).and_then(|entries| entries.map(describe).collect::<io::Result<Vec<_>>>());
        let mut entries = listed.map_err(|error| format!("{}: {error}", path.display()))?;
        entries.sort_unstable_by(|(left, _), (right, _)| left.cmp(right));
        Ok(Self { path, real_path, rules, entries: entries.into_iter() })
    }
}
