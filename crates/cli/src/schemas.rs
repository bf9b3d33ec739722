use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use plumbline::json::DuplicateKeys;
use plumbline::{Draft, Options};

use super::limits::{self, LimitSetting, Limits};
use super::mapping::Mapping;
use super::remote::Header;

/// How schemas are loaded and compiled. Every subcommand that reads a schema flattens these.
#[derive(clap::Args)]
#[group(skip)]
#[command(next_help_heading = "Schemas")]
pub(crate) struct Arguments {
    /// Draft of schemas that have no `$schema` [default: the newest that their keywords fit]
    #[arg(long, value_parser = one_of(Draft::ALL, Draft::name))]
    pub(crate) draft: Option<Draft>,
    /// Whether `format` is tested
    #[arg(long, value_name = "MODE", default_value = "assert")]
    formats: Mode,
    /// Whether `contentEncoding`, `contentMediaType` and `contentSchema` are tested
    #[arg(long, value_name = "MODE", default_value = "draft")]
    content: Mode,
    /// Take an unknown `format` for an error in the schema
    #[arg(long)]
    refuse_unknown_formats: bool,
    /// Know the formats `ipv4-cidr` and `ipv6-cidr`
    #[arg(long)]
    cidr_formats: bool,
    /// What to do about an object that has one key twice, in schemas and documents alike
    #[arg(long, value_name = "POLICY", default_value = "refuse")]
    duplicate_keys: Duplicates,
    /// Change a limit, as in `nesting=64` or `held-bytes=1G`. Repeatable
    #[arg(long, value_name = "NAME=N", long_help = limits::help())]
    limit: Vec<LimitSetting>,

    /// Read these URLs from a folder. Repeatable
    #[arg(long, value_name = "URL_PREFIX=DIR", help_heading = "Remote schemas")]
    pub(super) map: Vec<Mapping>,
    /// Open no connection: use only --map and the cache
    #[arg(long, help_heading = "Remote schemas")]
    pub(super) offline: bool,
    /// Send a header to one origin: the one given, or else that of --schema or --catalog. Repeatable
    #[arg(long, value_name = "[ORIGIN=]NAME: VALUE", help_heading = "Remote schemas")]
    pub(super) header: Vec<String>,
    /// Seconds that one request may take
    #[arg(long, value_name = "SECONDS", default_value_t = 30, help_heading = "Remote schemas")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    pub(super) timeout: u32,
    /// Keep fetched schemas here [default: `plumbline` in the user's cache folder]
    #[arg(
        long,
        value_name = "DIR",
        env = "PLUMBLINE_CACHE_DIR",
        hide_env_values = true,
        help_heading = "Remote schemas"
    )]
    pub(super) cache_dir: Option<PathBuf>,
    /// Neither read nor write the cache
    #[arg(long, help_heading = "Remote schemas")]
    pub(super) no_cache: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Mode {
    Assert,
    Annotate,
    Draft,
}

#[derive(Clone, Copy, ValueEnum)]
enum Duplicates {
    Refuse,
    LastWins,
}

/// A parser of the names of a library's enum, which help and completions can list.
pub(crate) fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(all.iter().copied().map(name))
        .try_map(move |text| all.iter().copied().find(|&value| name(value) == text).context("not a possible value"))
}

impl Mode {
    fn apply(self, options: Options, assert: fn(Options, bool) -> Options) -> Options {
        match self {
            Self::Assert => assert(options, true),
            Self::Annotate => assert(options, false),
            Self::Draft => options,
        }
    }
}

impl Arguments {
    pub(crate) fn limits(&self) -> Limits {
        Limits::with(&self.limit)
    }

    /// How text is read, whether it is a schema or a document.
    pub(crate) fn reading(&self) -> plumbline_input::Options {
        let (limits, mut options) = (self.limits(), plumbline_input::Options::default());
        options.max_alias_values = limits.alias_values;
        // A value takes about this many bytes while it is read.
        options.max_values = options.max_values.max(limits.library.held_bytes / 64);
        options.scan.max_depth = limits.library.nesting;
        options.scan.duplicate_keys = match self.duplicate_keys {
            Duplicates::Refuse => DuplicateKeys::Refuse,
            Duplicates::LastWins => DuplicateKeys::LastWins,
        };
        options
    }

    /// The library's options, as far as these arguments set them.
    pub(crate) fn options(&self) -> Options {
        let mut options = plumbline::options()
            .limits(self.limits().library)
            .duplicate_keys(self.reading().scan.duplicate_keys)
            .refuse_unknown_formats(self.refuse_unknown_formats);
        if let Some(draft) = self.draft {
            options = options.draft(draft);
        }
        if self.cidr_formats {
            options = options.formats(plumbline::formats::cidr());
        }
        self.content.apply(self.formats.apply(options, Options::assert_formats), Options::assert_content)
    }

    /// They are parsed here, and not by clap, which would print a secret in its complaint.
    pub(super) fn headers(&self, named: &[super::Location]) -> Result<Vec<Header>> {
        self.header.iter().map(|text| Header::parse(text, named).context("bad --header")).collect()
    }
}
