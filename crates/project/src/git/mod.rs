//! Which files git ignores. Git is never run, since a repository's configuration can make it run other programs.

mod index;
mod patterns;

use std::cell::OnceCell;
use std::fs;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use ignore::gitignore::{Gitignore, gitconfig_excludes_path};

use self::index::Index;
use crate::{Notice, Settings, paths};

/// The ignore rules in force in one folder. All paths are absolute.
#[derive(Clone, Default)]
pub(crate) struct Rules {
    /// Each file of patterns with the folder that they start from. The last has the highest precedence.
    files: Vec<Rc<(PathBuf, Gitignore)>>,
    repository: Option<Rc<Repository>>,
    /// Whether the folder itself is ignored. No pattern can then bring back anything in it.
    is_ignored: bool,
}

struct Repository {
    root: PathBuf,
    git_folder: PathBuf,
    /// Read when a pattern first matches.
    index: OnceCell<Index>,
}

/// What git makes of an entry of a folder.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Status {
    Included,
    /// It is ignored, but git tracks it or something in it.
    Tracked,
    Ignored,
}

impl Rules {
    /// The rules in the folder where a walk starts. That folder was asked for, so it never counts as ignored.
    ///
    /// An unpacked archive has no `.git`, and its `.gitignore` still tells what is not its own. So outside a
    /// repository, the folders above count too, if the walk stays within the working folder.
    pub(crate) fn at(start: &Path, is_in_working_folder: bool) -> Self {
        let top = match start.ancestors().position(paths::is_repository_root) {
            Some(root) => root,
            None if is_in_working_folder => start.ancestors().count() - 1,
            None => 0,
        };
        let folders = Vec::from_iter(start.ancestors().take(top + 1));
        let outermost = if paths::is_repository_root(folders[top]) { Self::default() } else { Self::global(start) };
        folders.iter().rev().fold(outermost, |rules, folder| rules.enter(folder, Status::Included))
    }

    /// The rules in a subfolder that has this status.
    pub(crate) fn enter(&self, folder: &Path, status: Status) -> Self {
        let rules = match paths::is_repository_root(folder) {
            true => Self::of_repository(folder),
            false => Self { is_ignored: status != Status::Included, ..self.clone() },
        };
        // Git does not follow a `.gitignore` that is a link.
        let own = folder.join(".gitignore");
        if own.symlink_metadata().is_ok_and(|it| it.is_file()) { rules.with(&own, folder) } else { rules }
    }

    pub(crate) fn status(&self, path: &Path, is_folder: bool, settings: &Settings) -> Status {
        let mut matches = self.files.iter().rev().filter_map(|file| {
            let (folder, patterns) = &**file;
            Some(patterns.matched(path.strip_prefix(folder).ok()?, is_folder)).filter(|found| !found.is_none())
        });
        if !self.is_ignored && !matches.next().is_some_and(|found| found.is_ignore()) {
            return Status::Included;
        }
        let is_tracked = self.repository.as_ref().is_some_and(|repository| repository.tracks(path, settings));
        if is_tracked { Status::Tracked } else { Status::Ignored }
    }

    /// The user's own patterns, from `core.excludesFile`.
    fn global(folder: &Path) -> Self {
        gitconfig_excludes_path().map_or_else(Self::default, |file| Self::default().with(&file, folder))
    }

    /// A repository takes no rules from one around it.
    fn of_repository(root: &Path) -> Self {
        // In a submodule or a linked worktree, `.git` is a file that names the folder.
        let git_folder = path_in(&root.join(".git"), "gitdir: ").unwrap_or_else(|| root.join(".git"));
        let shared_folder = path_in(&git_folder.join("commondir"), "").unwrap_or_else(|| git_folder.clone());
        let repository = Repository { root: root.to_owned(), git_folder, index: OnceCell::new() };
        let rules = Self::global(root).with(&shared_folder.join("info/exclude"), root);
        Self { repository: Some(Rc::new(repository)), ..rules }
    }

    fn with(mut self, file: &Path, folder: &Path) -> Self {
        let patterns = read(file).ok().and_then(|bytes| patterns::compile(&String::from_utf8_lossy(&bytes)));
        self.files.extend(patterns.map(|patterns| Rc::new((folder.to_owned(), patterns))));
        self
    }
}

impl Repository {
    fn tracks(&self, path: &Path, settings: &Settings) -> bool {
        let index = self.index.get_or_init(|| {
            Index::read(&self.git_folder).unwrap_or_else(|error| {
                settings.notify(Notice::UnreadableIndex { repository: self.root.clone(), cause: format!("{error:#}") });
                Index::default()
            })
        });
        path.strip_prefix(&self.root).is_ok_and(|inside| index.covers(inside))
    }
}

/// The path that a file of one line gives after a prefix. It starts from the file's folder.
fn path_in(file: &Path, prefix: &str) -> Option<PathBuf> {
    let text = String::from_utf8(read(file).ok()?).ok()?;
    Some(file.parent()?.join(text.strip_prefix(prefix)?.trim_end()))
}

/// Reads only a regular file: a stranger's link to a device or a pipe might never end.
fn read(file: &Path) -> std::io::Result<Vec<u8>> {
    if file.metadata()?.is_file() { fs::read(file) } else { Err(std::io::Error::other("it is not a regular file")) }
}
