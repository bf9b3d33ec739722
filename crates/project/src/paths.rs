//! Paths as text, without asking the file system.

use std::env;
use std::path::{Component, Path, PathBuf};
use std::sync::LazyLock;

static WORKING_FOLDER: LazyLock<PathBuf> = LazyLock::new(|| env::current_dir().unwrap_or_default());

/// An absolute path with no `.` or `..` in it. Links are not followed, just as in a URI.
pub(crate) fn absolute(path: &Path) -> PathBuf {
    let mut absolute = PathBuf::new();
    for component in WORKING_FOLDER.join(path).components() {
        match component {
            Component::ParentDir => drop(absolute.pop()),
            other => absolute.push(other),
        }
    }
    absolute
}

/// An absolute path as it is shown: from the working folder, if it is inside.
pub(crate) fn shown(path: &Path) -> String {
    let relative = path.strip_prefix(&*WORKING_FOLDER).unwrap_or(path);
    if relative.as_os_str().is_empty() { ".".to_owned() } else { relative.display().to_string() }
}

pub(crate) fn with_slashes(path: &Path) -> String {
    path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/")
}

pub(crate) fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

pub(crate) fn is_repository_root(folder: &Path) -> bool {
    folder.join(".git").exists()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_working_folder_is_a_dot() {
        assert_eq!(shown(&WORKING_FOLDER), ".");
        assert_eq!(shown(&WORKING_FOLDER.join("a.json")), "a.json");
    }
}
