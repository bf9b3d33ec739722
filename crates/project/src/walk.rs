//! From the paths that were typed to the files to look at.

use std::path::{Path, PathBuf};

use plumbline_input::Syntax;

use super::Arguments;
use crate::config::{self, Config, Rule};
use crate::schemas::Location;
use crate::{files, paths};

pub(super) struct File<'a> {
    pub(super) path: PathBuf,
    pub(super) absolute: PathBuf,
    /// The path as reports show it.
    pub(super) name: String,
    /// Whether it must have a schema, as it was asked for by name. Any other is skipped without one.
    pub(super) is_required: bool,
    /// Its syntax, if a flag, a rule or its name tells.
    pub(super) syntax: Option<Syntax>,
    pub(super) rule: Option<&'a Rule>,
    /// Why the walk could not go into it, if it is a folder.
    pub(super) obstacle: Option<String>,
}

impl File<'_> {
    pub(super) fn is_standard_input(&self) -> bool {
        paths::is_standard_input(&self.path)
    }
}

/// The files in the order given, and each folder's in the order of their names.
pub(super) fn files<'a>(arguments: &Arguments, config: &'a Config, schema: Option<&Location>) -> Vec<File<'a>> {
    let describe = |path: &Path, is_required| {
        let absolute = paths::absolute(path);
        let rule = config.rule_for(&absolute).filter(|_| !paths::is_standard_input(path));
        let own = rule.and_then(|rule| rule.syntax).or_else(|| Syntax::from_path(&absolute));
        // `--input` does not make data of everything in a folder.
        let syntax = if is_required || own.is_some() || rule.is_some() { arguments.input.or(own) } else { None };
        File {
            path: path.to_owned(),
            absolute,
            name: path.display().to_string(),
            is_required,
            syntax,
            rule,
            obstacle: None,
        }
    };
    let schema_file = schema.and_then(Location::path);
    let is_data = |file: &File<'_>| {
        let is_ours = file.path.ends_with(config::FILE_NAME) || Some(&file.absolute) == schema_file.as_ref();
        schema.is_none() || !is_ours
    };

    let mut files = Vec::new();
    for path in &arguments.paths {
        if !paths::is_standard_input(path) && path.is_dir() {
            files.extend(walk(path, config, |path| describe(path, false)).into_iter().filter(is_data));
        } else if arguments.settings.skip_unmatched && path.is_file() {
            let is_excluded = |file: &File<'_>| config.excluded.as_ref().is_some_and(|set| set.covers(&file.absolute));
            files.extend(Some(describe(path, schema.is_some())).filter(|file| is_data(file) && !is_excluded(file)));
        } else {
            files.push(describe(path, true));
        }
    }
    files
}

fn walk<'a>(folder: &Path, config: &Config, describe: impl Fn(&Path) -> File<'a>) -> Vec<File<'a>> {
    let excluded = config.excluded.clone();
    let is_excluded = move |path: &Path| excluded.as_ref().is_some_and(|set| set.covers(&paths::absolute(path)));
    let found = files::walk(folder, is_excluded).map(|entry| match entry {
        Ok(path) => describe(&path),
        Err(error) => File { obstacle: Some(error.to_string()), ..describe(folder) },
    });
    found.collect()
}

/// The bytes to get through, unless some come from a pipe.
pub(super) fn total_size(files: &[File<'_>]) -> Option<u64> {
    let size = |file: &File<'_>| match file.path.metadata() {
        Ok(metadata) => metadata.is_file().then_some(metadata.len()),
        Err(_) => (!file.is_standard_input()).then_some(0),
    };
    files.iter().filter(|file| file.is_required || file.syntax.is_some()).map(size).sum()
}
