//! Paths as text, without asking the file system.

use std::env;
use std::path::{Component, Path, PathBuf};

/// It is asked for each time, since a long-lived program may change it.
pub(crate) fn working_folder() -> PathBuf {
    env::current_dir().unwrap_or_default()
}

/// As [`resolve`], from the working folder.
pub(crate) fn absolute(path: &Path) -> PathBuf {
    resolve(&if path.is_absolute() { PathBuf::new() } else { working_folder() }, path)
}

/// Where a path leads from a folder, with no `.` or `..` left in it. Links are not followed, just as in a URI.
pub(crate) fn resolve(folder: &Path, path: &Path) -> PathBuf {
    let mut resolved = PathBuf::new();
    for component in folder.join(path).components() {
        match component {
            Component::ParentDir => drop(resolved.pop()),
            other => resolved.push(other),
        }
    }
    resolved
}

/// An absolute path as it is shown: from the working folder, if it is inside.
pub(crate) fn shown(path: &Path) -> String {
    let relative = path.strip_prefix(working_folder()).unwrap_or(path);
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
        assert_eq!(shown(&working_folder()), ".");
        assert_eq!(shown(&working_folder().join("a.json")), "a.json");
    }
}
