//! Reads the configuration file, and says where it is wrong.

use std::ffi::OsString;
use std::fmt::Display;
use std::fs;
use std::path::Path;

use anyhow::{Context, Error, Result, anyhow};
use clap::error::ContextKind;
use clap::{Args, Command};
use plumbline::json::{Node, Position, Shape, SyntaxErrorKind};
use plumbline_input::Syntax;

use super::{Config, FileSet, Rule};
use crate::globs::{Anchor, Globs};
use crate::schemas::Location;
use crate::{paths, schemas, validate};

const OWN_KEYS: [&str; 3] = ["catalog", "exclude", "schemas"];

pub(super) fn read(path: &Path, subcommand: &str) -> Result<Config> {
    let path = paths::absolute(path);
    let (name, folder) = (paths::shown(&path), path.parent().unwrap_or(&path));
    let bytes = fs::read(&path).with_context(|| format!("cannot read {name}"))?;
    let mut config = Config::default();
    let document = match Syntax::Toml.read(&bytes, Default::default()) {
        Err(error) if *error.kind() == SyntaxErrorKind::Empty => return Ok(config),
        outcome => outcome.map_err(|error| located(&name, error.position(), error.kind()))?,
    };

    let shared = schemas::Arguments::augment_args(Command::new("").no_binary_name(true).disable_help_flag(true));
    let mut reader = Reader { name, folder, options: validate::Settings::augment_args(shared.clone()) };
    for (key, value) in document.root().members() {
        match key.as_str().unwrap_or_default() {
            "$schema" => {}
            "catalog" => {
                config.catalogs = reader.each_string(value, |text| Location::of_catalog(text, folder))?;
            }
            "exclude" => config.excluded = Some(reader.file_set(value)?.into()),
            "schemas" if value.shape() == Shape::Array => {
                config.rules = value.items().map(|rule| reader.rule(rule)).collect::<Result<_>>()?;
            }
            "schemas" => return Err(reader.error(value, "expected `[[schemas]]` tables")),
            option => {
                let flags = reader.flags(key, value)?;
                if subcommand == "validate" || shared.get_arguments().any(|shared| shared.get_long() == Some(option)) {
                    config.flags.extend(flags);
                }
            }
        }
    }
    Ok(config)
}

struct Reader<'a> {
    name: String,
    folder: &'a Path,
    /// The flags that keys may stand for.
    options: Command,
}

impl Reader<'_> {
    fn rule(&self, table: Node<'_>) -> Result<Rule> {
        const KEYS: [&str; 3] = ["files", "schema", "input"];
        if let Some((key, _)) = table.members().find(|(key, _)| !KEYS.contains(&key.as_str().unwrap_or_default())) {
            return Err(self.unknown(key, KEYS));
        }
        let required = |key| table.get(key).ok_or_else(|| self.error(table, format!("this table needs `{key}`")));
        Ok(Rule {
            files: self.file_set(required("files")?)?,
            schema: self.string(required("schema")?, |text| Location::parse(text, self.folder))?,
            syntax: table.get("input").map(|value| self.string(value, str::parse::<Syntax>)).transpose()?,
        })
    }

    fn file_set(&self, value: Node<'_>) -> Result<FileSet> {
        let mut globs = Globs::default();
        self.each_string(value, |glob| Globs::check(glob).map(|()| globs.add(glob, Anchor::Top)))?;
        Ok(FileSet { folder: self.folder.to_owned(), globs })
    }

    /// The flags that a key stands for. Each member of a table is one, as `--map PREFIX=DIR` is.
    fn flags(&mut self, key: Node<'_>, value: Node<'_>) -> Result<Vec<OsString>> {
        let name = key.as_str().unwrap_or_default();
        // A header holds a secret, and a file that others can edit must not say where it goes.
        let options = || self.options.get_arguments().filter(|option| option.get_long() != Some("header"));
        let Some(option) = options().find(|option| option.get_long() == Some(name)) else {
            return Err(self.unknown(key, options().filter_map(|option| option.get_long()).chain(OWN_KEYS)));
        };
        let flag = |lead: String, value: Node<'_>| {
            let mut flag = OsString::from(format!("--{name}={lead}"));
            match value.as_str() {
                Some(path) if matches!(name, "map" | "cache-dir") => flag.push(self.folder.join(path)),
                Some(text) => flag.push(text),
                None => flag.push(value.to_string()),
            }
            flag
        };
        let flags: Vec<_> = match (option.get_action().takes_values(), value.shape()) {
            (false, Shape::Boolean) => {
                (value.as_bool() == Some(true)).then(|| (format!("--{name}").into(), value)).into_iter().collect()
            }
            (false, _) => return Err(self.error(value, "expected `true` or `false`")),
            (true, Shape::Object) => {
                value.entries().map(|(key, value)| (flag(format!("{key}="), value), value)).collect()
            }
            (true, Shape::Array) => value.items().map(|item| (flag(String::new(), item), item)).collect(),
            (true, _) => vec![(flag(String::new(), value), value)],
        };
        let checked = |(flag, value)| match self.options.try_get_matches_from_mut([&flag]) {
            Ok(_) => Ok(flag),
            Err(error) => Err(self.error(value, format!("bad value for `{name}`: {}", expectation(&error)))),
        };
        flags.into_iter().map(checked).collect()
    }

    fn string<T, E: Display>(&self, value: Node<'_>, parse: impl FnOnce(&str) -> Result<T, E>) -> Result<T> {
        parse(value.as_str().ok_or_else(|| self.error(value, "expected a string"))?)
            .map_err(|error| self.error(value, error))
    }

    /// Parses one string, or each in an array.
    fn each_string<T, E: Display>(
        &self,
        value: Node<'_>,
        mut parse: impl FnMut(&str) -> Result<T, E>,
    ) -> Result<Vec<T>> {
        let single = (value.shape() != Shape::Array).then_some(value);
        value.items().chain(single).map(|item| self.string(item, &mut parse)).collect()
    }

    fn unknown<'k>(&self, key: Node<'_>, known: impl IntoIterator<Item = &'k str>) -> Error {
        let mut known: Vec<_> = known.into_iter().collect();
        known.sort_unstable();
        self.error(key, format!("unknown key {key}; expected one of: {}", known.join(", ")))
    }

    fn error(&self, node: Node<'_>, message: impl Display) -> Error {
        let position = Position::of(node.document().source().as_bytes(), node.span().map_or(0, |span| span.start));
        located(&self.name, position, message)
    }
}

fn located(file: &str, position: Position, message: impl Display) -> Error {
    anyhow!("{file}:{}:{}: {message}", position.line, position.column)
}

/// The part of the parser's complaint that is not about the command line.
fn expectation(error: &clap::Error) -> String {
    match (error.get(ContextKind::ValidValue), std::error::Error::source(error)) {
        (_, Some(cause)) => cause.to_string(),
        (Some(values), _) => format!("expected one of: {values}"),
        _ => error.kind().to_string(),
    }
}
