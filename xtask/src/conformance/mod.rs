//! `cargo xtask conformance`: the public suites, every case, in every way that we can run it.

mod annotations;
mod fetch;
mod meta_schemas;
mod output;
mod referencing;
mod tally;
mod verdicts;

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use plumbline::json::Node;
use plumbline::{Draft, Options, Registry};

use self::tally::Tally;
use crate::Finding;
use crate::files::{json_files_under, read, relative_name, workspace_root};

const OFFICIAL: &str = "json-schema-test-suite";
const REFERENCING: &str = "referencing-suite";

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// Run one draft only: 4, 6, 7, 2019-09 or 2020-12
    #[arg(long)]
    draft: Option<Draft>,
    /// A checkout of the official suite [default: fetch the pinned commit into target/]
    #[arg(long, value_name = "DIR")]
    suite: Option<PathBuf>,
    /// A checkout of the referencing suite [default: `referencing-suite` beside --suite, or fetch it]
    #[arg(long, value_name = "DIR")]
    referencing: Option<PathBuf>,
    /// The official meta-schemas, to compare ours with [default: `meta-schemas` beside --suite]
    #[arg(long, value_name = "DIR")]
    meta_schemas: Option<PathBuf>,
    /// The repositories and commits to fetch [default: test-suite/pins.json]
    #[arg(long, value_name = "FILE")]
    pins: Option<PathBuf>,
    /// Where fetched suites are kept [default: target/suites]
    #[arg(long, value_name = "DIR")]
    fetch_into: Option<PathBuf>,
}

impl Arguments {
    fn fetch(&self, name: &str, flag: &str) -> Result<PathBuf> {
        let pins = self.pins.clone().unwrap_or_else(|| workspace_root().join("test-suite/pins.json"));
        let into = self.fetch_into.clone().unwrap_or_else(|| workspace_root().join("target/suites"));
        fetch::pinned(&pins, name, &into, flag)
    }

    fn beside_suite(&self, name: &str) -> Option<PathBuf> {
        Some(self.suite.as_ref()?.canonicalize().ok()?.with_file_name(name)).filter(|path| path.is_dir())
    }
}

pub(crate) fn run(arguments: &Arguments) -> Result<Finding> {
    let suite = arguments.suite.clone().map_or_else(|| arguments.fetch(OFFICIAL, "--suite"), Ok)?;
    let referencing = match arguments.referencing.clone().or_else(|| arguments.beside_suite(REFERENCING)) {
        None if arguments.suite.is_none() => Some(arguments.fetch(REFERENCING, "--referencing")?),
        found => found,
    };
    let meta_schemas = arguments.meta_schemas.clone().or_else(|| arguments.beside_suite("meta-schemas"));

    let remotes = remotes(&suite)?;
    let mut tally = Tally::default();
    for &draft in Draft::ALL.iter().filter(|&&draft| arguments.draft.is_none_or(|only| only == draft)) {
        let options = plumbline::options().draft(draft).registry(remotes.clone());
        verdicts::run(&suite, draft, &options, &mut tally)?;
        annotations::run(&suite, draft, &options, &mut tally)?;
        output::run(&suite, draft, &options, &mut tally)?;
        referencing.iter().try_for_each(|folder| referencing::run(folder, draft, &mut tally))?;
        meta_schemas.iter().try_for_each(|folder| meta_schemas::run(folder, draft, &mut tally))?;
    }
    ensure!(
        tally.has_verdicts(),
        "{} has no tests: expected files such as tests/draft7/type.json in it",
        suite.display()
    );

    print!("{tally}");
    Ok(Finding::passed_if(tally.all_passed()))
}

/// The documents that the suite expects a server on localhost to have.
pub(crate) fn remotes(suite: &Path) -> Result<Registry> {
    let (folder, mut registry) = (suite.join("remotes"), Registry::new());
    for path in json_files_under(&folder)? {
        registry.insert_json(&format!("http://localhost:1234/{}", relative_name(&folder, &path)), read(&path)?)?;
    }
    Ok(registry)
}

/// Both settings of the optimiser, each with its name.
fn optimized_and_plain(options: &Options) -> [(&'static str, Options); 2] {
    [("optimised", options.clone()), ("plain", options.clone().optimize(false))]
}

pub(crate) fn field<'a>(object: Node<'a>, name: &str) -> Result<Node<'a>> {
    object.get(name).with_context(|| format!("a test lacks `{name}`"))
}

pub(crate) fn text_field<'a>(object: Node<'a>, name: &str) -> Result<&'a str> {
    field(object, name)?.as_str().with_context(|| format!("a test's `{name}` is not a string"))
}
