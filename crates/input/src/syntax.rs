use std::fmt;
use std::path::Path;
use std::str::FromStr;

use plumbline_json::{Document, ScanOptions, Scanner, SyntaxError};

use crate::documents::Documents;
use crate::relaxed::{self, Grammar};
use crate::source::Source;
use crate::{Part, YamlTags, YamlVersion, causes, decode, file_name, markdown, toml, yaml};

/// A way to write JSON's values as text.
///
/// It prints and parses as `json`, `jsonl`, `jsonc`, `json5`, `yaml`, `toml` or `markdown`.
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
    /// YAML, with merge keys. See [`Options::yaml_version`].
    Yaml,
    /// TOML 1.1, which includes 1.0.
    Toml,
    /// A Markdown file's front matter: YAML between `---` lines, or TOML between `+++` lines. A file with
    /// none is an empty object.
    Markdown,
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
    /// The version that all YAML is read by. The default, `None`, takes the one in each document's `%YAML`
    /// directive, or else 1.2.
    pub yaml_version: Option<YamlVersion>,
    /// What a tool's own tag does to its value. The default strips it.
    pub yaml_tags: YamlTags,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            scan: ScanOptions::default(),
            max_alias_values: 2_000_000,
            max_values: 1 << 22,
            yaml_version: None,
            yaml_tags: YamlTags::Strip,
        }
    }
}

impl Syntax {
    /// Every syntax.
    pub const ALL: &[Self] =
        &[Self::Json, Self::JsonLines, Self::Jsonc, Self::Json5, Self::Yaml, Self::Toml, Self::Markdown];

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

    /// As [`from_path`](Self::from_path), for a file that the user asked for and did not merely have in a
    /// folder. Only then is Markdown taken for data.
    ///
    /// ```
    /// use plumbline_input::Syntax;
    ///
    /// assert_eq!(Syntax::from_named_path("posts/hello.md"), Some(Syntax::Markdown));
    /// assert_eq!(Syntax::from_named_path("app.toml"), Some(Syntax::Toml));
    /// ```
    pub fn from_named_path(path: impl AsRef<Path>) -> Option<Self> {
        let path = path.as_ref();
        Self::from_path(path).or_else(|| file_name::is_markdown(path).then_some(Self::Markdown))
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
            Self::Markdown => "markdown",
        }
    }

    /// Reads a text that holds exactly one document, as a schema's file does. Its source is the
    /// whole text.
    ///
    /// # Errors
    ///
    /// The text is malformed, holds no document or several, or passes a limit. Blank YAML or TOML holds
    /// none here, so that a schema's file that was left empty does not accept everything.
    pub fn parse(self, text: &str, options: Options) -> Result<Document<'_>, SyntaxError> {
        match self {
            Self::Yaml | Self::Toml if text.trim_ascii().is_empty() => Err(Source(text).no_value()),
            _ => self.parse_data(text, options),
        }
    }

    /// As [`parse`](Self::parse), but blank text is a document if the syntax says so.
    pub(crate) fn parse_data(self, text: &str, options: Options) -> Result<Document<'_>, SyntaxError> {
        let explain = |error| causes::explain(error, self, text);
        match self {
            Self::Json | Self::JsonLines => Scanner::new().scan(text.as_bytes(), options.scan),
            Self::Jsonc => relaxed::parse(Source(text), Grammar::Jsonc, options).map_err(explain),
            Self::Json5 => relaxed::parse(Source(text), Grammar::Json5, options).map_err(explain),
            Self::Yaml => yaml::parse(Source(text), options, &mut yaml::AliasBudget::new(options)),
            Self::Toml => toml::parse(Source(text), options).map_err(explain),
            Self::Markdown => markdown::parse(Source(text), options),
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
    /// is always at least one. A blank text is `null` in YAML, an empty object in TOML and Markdown, and
    /// an error in the others.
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
