//! Reads the values of the configuration file, and says where one is wrong.

use std::ffi::OsString;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use anyhow::Context;
use plumbline::json::{Node, Position, Shape};

use crate::ConfigError;

pub(super) type Result<T> = std::result::Result<T, ConfigError>;

/// A value in the file, and the key that it is under.
#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    pub(super) file: &'a Path,
    pub(super) key: &'a str,
    pub(super) node: Node<'a>,
}

impl<'a> Value<'a> {
    /// The folder that the file's paths and globs start from.
    pub(super) fn folder(self) -> &'a Path {
        self.file.parent().unwrap_or(self.file)
    }

    pub(super) fn get(self, key: &'a str) -> Option<Self> {
        self.node.get(key).map(|node| Self { key, node, ..self })
    }

    pub(super) fn items(self) -> impl Iterator<Item = Self> {
        self.node.items().map(move |node| Self { node, ..self })
    }

    /// A table's keys and values.
    pub(super) fn members(self) -> impl Iterator<Item = (Self, Self)> {
        self.node.members().map(move |(key, node)| {
            (Self { node: key, ..self }, Self { key: key.as_str().unwrap_or_default(), node, ..self })
        })
    }

    pub(super) fn switch(self, setting: &mut bool) -> Result<()> {
        self.node.as_bool().map(|is_on| *setting = is_on).ok_or_else(|| self.error("expected `true` or `false`"))
    }

    /// Sets an option that has one value. Of several the last counts, as on the command line.
    pub(super) fn set<T>(self, setting: &mut T, parse: impl Fn(&str) -> anyhow::Result<T>) -> Result<()> {
        self.texts(parse).map(|values| values.into_iter().for_each(|value| *setting = value))
    }

    /// Sets an option whose values have names.
    pub(super) fn choice<T: Copy>(self, setting: &mut T, named: impl IntoIterator<Item = (&'a str, T)>) -> Result<()> {
        let (names, values): (Vec<_>, Vec<_>) = named.into_iter().unzip();
        self.set(setting, |text| {
            let found = names.iter().position(|name| *name == text).map(|index| values[index]);
            found.with_context(|| format!("expected one of: {}", names.join(", ")))
        })
    }

    /// Parses each use of an option from its text, so that `4` and `"4"` are the same.
    pub(super) fn texts<T>(self, mut parse: impl FnMut(&str) -> anyhow::Result<T>) -> Result<Vec<T>> {
        self.uses(OsString::from, |text| parse(&text.to_string_lossy()))
    }

    /// As [`texts`](Self::texts), but each string is a path from the file's folder.
    pub(super) fn paths<T>(self, parse: impl Fn(PathBuf) -> anyhow::Result<T>) -> Result<Vec<T>> {
        self.uses(|path| self.folder().join(path).into(), |text| parse(text.into()))
    }

    /// An array has a use of the option in each item. A table has one in each member, which reads as `KEY=VALUE`.
    fn uses<T>(
        self,
        expand: impl Fn(&'a str) -> OsString,
        mut parse: impl FnMut(OsString) -> anyhow::Result<T>,
    ) -> Result<Vec<T>> {
        let uses: Vec<_> = match self.node.shape() {
            Shape::Object => self.members().map(|(_, value)| (format!("{}=", value.key), value)).collect(),
            _ => self.one_or_more().map(|value| (String::new(), value)).collect(),
        };
        let parsed = uses.into_iter().map(|(start, value)| {
            let mut text = OsString::from(start);
            text.push(value.node.as_str().map_or_else(|| value.node.to_string().into(), &expand));
            parse(text).map_err(|error| value.error(format!("bad value for `{}`: {error}", self.key)))
        });
        parsed.collect()
    }

    pub(super) fn string<T>(self, parse: impl FnOnce(&str) -> anyhow::Result<T>) -> Result<T> {
        self.node.as_str().context("expected a string").and_then(parse).map_err(|error| self.error(error))
    }

    /// Parses one string, or each in an array.
    pub(super) fn strings<T>(self, mut parse: impl FnMut(&str) -> anyhow::Result<T>) -> Result<Vec<T>> {
        self.one_or_more().map(|item| item.string(&mut parse)).collect()
    }

    fn one_or_more(self) -> impl Iterator<Item = Self> {
        self.items().chain((self.node.shape() != Shape::Array).then_some(self))
    }

    pub(super) fn unknown_key(self, known: impl IntoIterator<Item = &'a str>) -> ConfigError {
        self.error(format!("unknown key {}; expected one of: {}", self.node, Vec::from_iter(known).join(", ")))
    }

    pub(super) fn error(self, message: impl Display) -> ConfigError {
        let (text, offset) = (self.node.document().source(), self.node.span().map_or(0, |span| span.start));
        let position = Position::of(text.as_bytes(), offset);
        ConfigError::Invalid { path: self.file.to_owned(), position, message: message.to_string() }
    }
}
