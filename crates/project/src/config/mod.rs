//! `plumbline.toml`: which files have which schema, and options.
//!
//! An option's key is its flag's name, and is handed to the parser as that flag, before those that
//! were typed. So each option is defined once, and the command line wins.

mod read;

use std::env;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use clap::{ArgMatches, Command, FromArgMatches};
use plumbline_input::Syntax;

use crate::globs::Globs;
use crate::paths;
use crate::schemas::Location;

pub(crate) const FILE_NAME: &str = "plumbline.toml";

#[derive(clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Configuration")]
pub(crate) struct Arguments {
    /// Read this file in place of the nearest plumbline.toml
    #[arg(long, global = true, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Read no plumbline.toml
    #[arg(long, global = true, conflicts_with = "config")]
    no_config: bool,
}

#[derive(Default)]
pub(crate) struct Config {
    rules: Vec<Rule>,
    pub(crate) excluded: Option<Arc<FileSet>>,
    pub(crate) catalogs: Vec<Location>,
    flags: Vec<OsString>,
}

/// One `[[schemas]]` table.
pub(crate) struct Rule {
    files: FileSet,
    pub(crate) schema: Location,
    pub(crate) syntax: Option<Syntax>,
}

/// Globs, and the folder where they start.
pub(crate) struct FileSet {
    folder: PathBuf,
    globs: Globs,
}

impl Config {
    /// Parses the command line, with the options of the configuration file that it leads to.
    pub(crate) fn with_command_line(mut command: Command) -> Result<(ArgMatches, Self)> {
        let mut words: Vec<_> = env::args_os().collect();
        let typed = command.try_get_matches_from_mut(&words).unwrap_or_else(|error| error.exit());
        let subcommand = typed.subcommand().filter(|(name, _)| *name != "completions");
        let Some((name, path)) = subcommand.and_then(|(name, matches)| Some((name, find(matches)?))) else {
            return Ok((typed, Self::default()));
        };
        let config = read::read(&path, name)?;
        if config.flags.is_empty() {
            return Ok((typed, config));
        }
        let is_name = |index: &usize| words[*index] == name && words[index - 1] != "--config";
        let after_name = (1..words.len()).find(is_name).map_or(words.len(), |index| index + 1);
        words.splice(after_name..after_name, config.flags.iter().cloned());
        Ok((command.get_matches_from(words), config))
    }

    /// The first rule that matches an absolute path.
    pub(crate) fn rule_for(&self, path: &Path) -> Option<&Rule> {
        self.rules.iter().find(|rule| rule.files.matches(path))
    }
}

impl FileSet {
    fn matches(&self, path: &Path) -> bool {
        let inside = path.strip_prefix(&self.folder).ok().filter(|path| !path.as_os_str().is_empty());
        inside.is_some_and(|path| self.globs.closeness(&paths::with_slashes(path)).is_some())
    }

    /// Whether an absolute path is in the set, or is in a folder that is.
    pub(crate) fn covers(&self, path: &Path) -> bool {
        path.ancestors().any(|path| self.matches(path))
    }
}

/// The nearest file above the working folder, or else above the first path to check.
fn find(matches: &ArgMatches) -> Option<PathBuf> {
    let arguments = Arguments::from_arg_matches(matches).ok().filter(|arguments| !arguments.no_config)?;
    let first_path = || matches.try_get_one::<PathBuf>("paths").ok().flatten();
    arguments.config.or_else(|| nearest(Path::new("."))).or_else(|| nearest(first_path()?))
}

fn nearest(start: &Path) -> Option<PathBuf> {
    for folder in paths::absolute(start).ancestors() {
        let candidate = folder.join(FILE_NAME);
        if candidate.is_file() {
            return Some(candidate);
        }
        if paths::is_repository_root(folder) {
            break;
        }
    }
    None
}
