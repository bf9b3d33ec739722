use std::fmt;
use std::path::Path;
use std::str::FromStr;

use plumbline_json::{Document, ScanOptions, Scanner, SyntaxError};

use crate::documents::Documents;
use crate::relaxed::{self, Grammar};
use crate::source::Source;
use crate::{Part, decode, file_name, toml, yaml};

/// A way to write JSON's values as text.
///
/// It prints and parses as `json`, `jsonl`, `jsonc`, `json5`, `yaml` or `toml`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Syntax {
    /// JSON, as RFC 8259 has it.
    Json,
    /// One JSON value on each line. Blank lines are passed over.
    JsonLines,
    /// JSON with comments and trailing commas.
    Jsonc,
    /// JSON5.
    Json5,
    /// YAML 1.2 with the core schema, and merge keys.
    Yaml,
    /// TOML 1.1, which includes 1.0.
    Toml,
}

/// How text is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The nesting limit, and what to do about repeated keys.
    pub scan: ScanOptions,
    /// The most values that YAML aliases and merges may add to one text. A string counts once more for each
    /// 32 bytes. The default is 2,000,000.
    pub max_alias_values: u64,
    /// The most values in one document of YAML, TOML, JSONC or JSON5. Keys count too, and in TOML so
    /// do punctuation and spaces. The default is 4,194,304.
    pub max_values: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self { scan: ScanOptions::default(), max_alias_values: 2_000_000, max_values: 1 << 22 }
    }
}

impl Syntax {
    /// Every syntax.
    pub const ALL: &[Self] = &[Self::Json, Self::JsonLines, Self::Jsonc, Self::Json5, Self::Yaml, Self::Toml];

    /// The syntax that a file's name tells, whatever its case, and leaving aside a final `.gz`.
    ///
    /// ```
    /// use plumbline_input::Syntax;
    ///
    /// assert_eq!(Syntax::from_path("logs/DAY1.NDJSON.GZ"), Some(Syntax::JsonLines));
    /// assert_eq!(Syntax::from_path(".vscode/settings.json"), Some(Syntax::Jsonc));
    /// assert_eq!(Syntax::from_path("README.md"), None);
    /// ```
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        file_name::syntax_of(path.as_ref())
    }

    /// The syntax's short name.
    pub fn name(self) -> &'static str {
        match self {
            Self::Json => "json",
            Self::JsonLines => "jsonl",
            Self::Jsonc => "jsonc",
            Self::Json5 => "json5",
            Self::Yaml => "yaml",
            Self::Toml => "toml",
        }
    }

    /// Reads a text that holds exactly one document, as a schema's file does. Its source is the
    /// whole text.
    ///
    /// # Errors
    ///
    /// The text is malformed, holds no document or several, or passes a limit.
    pub fn parse(self, text: &str, options: Options) -> Result<Document<'_>, SyntaxError> {
        match self {
            Self::Json | Self::JsonLines => Scanner::new().scan(text.as_bytes(), options.scan),
            Self::Jsonc => relaxed::parse(Source(text), Grammar::Jsonc, options),
            Self::Json5 => relaxed::parse(Source(text), Grammar::Json5, options),
            Self::Yaml => yaml::parse(Source(text), options, &mut yaml::AliasBudget::new(options)),
            Self::Toml => toml::parse(Source(text), options),
        }
    }

    /// [Decodes](decode) a file's bytes and [parses](Self::parse) them, into a document that owns its text.
    ///
    /// # Errors
    ///
    /// As for those two.
    pub fn read(self, bytes: &[u8], options: Options) -> Result<Document<'static>, SyntaxError> {
        self.parse(&decode(bytes)?, options).map(Document::into_owned)
    }

    /// Reads each document of a text. One that is malformed does not hide those after it, and there
    /// is always at least one: a text with none gives an error.
    ///
    /// ```
    /// use plumbline_input::{Options, Syntax};
    ///
    /// let parts: Vec<_> = Syntax::Yaml.documents("a: [\n---\nb: 2\n", Options::default()).collect();
    /// assert!(parts[0].document.is_err());
    /// assert_eq!(parts[1].origin.line, 2);
    /// ```
    pub fn documents(self, text: &str, options: Options) -> impl Iterator<Item = Part<'_>> {
        Documents::new(self, text, options)
    }
}

impl fmt::Display for Syntax {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(self.name())
    }
}

impl FromStr for Syntax {
    type Err = UnknownSyntax;

    fn from_str(name: &str) -> Result<Self, UnknownSyntax> {
        Self::ALL.iter().copied().find(|syntax| syntax.name() == name).ok_or(UnknownSyntax)
    }
}

/// A name is not that of a [`Syntax`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct UnknownSyntax;

impl fmt::Display for UnknownSyntax {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("expected one of:")?;
        Syntax::ALL.iter().try_for_each(|syntax| write!(out, " {syntax}"))
    }
}

impl std::error::Error for UnknownSyntax {}
