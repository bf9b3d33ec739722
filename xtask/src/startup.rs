//! Times one small file from process start to exit, beside two other commands.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::command::Binary;
use crate::files::workspace_root;
use crate::{Finding, timing};

const SCHEMA: &str = r#"{
  "$schema": "https://json-schema.org/draft/2020-12/schema",
  "type": "object",
  "required": ["name", "port"],
  "properties": {
    "name": {"type": "string", "pattern": "^[a-z][a-z0-9-]*$"},
    "port": {"type": "integer", "minimum": 1, "maximum": 65535},
    "mode": {"enum": ["debug", "release"]},
    "tags": {"type": "array", "items": {"type": "string"}, "uniqueItems": true}
  },
  "additionalProperties": false
}"#;
const DOCUMENT: &str = r#"{"name": "web-1", "port": 8080, "mode": "release", "tags": ["blue", "edge"]}"#;

#[derive(clap::Args)]
pub(crate) struct Arguments {
    /// The `check-jsonschema` command, from pip
    #[arg(long, value_name = "FILE")]
    check_jsonschema: PathBuf,
    /// The native `jsonschema` command in npm's `@sourcemeta/jsonschema`, not its Node.js wrapper
    #[arg(long, value_name = "FILE")]
    sourcemeta: PathBuf,
    /// A schema and a valid document to use in place of the built-in pair
    #[arg(long, num_args = 2, value_names = ["SCHEMA", "DOCUMENT"])]
    files: Vec<PathBuf>,
    /// How often each command runs. They take turns
    #[arg(long, default_value_t = 51)]
    rounds: u16,
    #[command(flatten)]
    binary: Binary,
}

struct Contender<'a> {
    name: &'a str,
    program: &'a Path,
    /// What comes before the schema and the document.
    words: &'a [&'a str],
    /// How many times our time it must take.
    goal: f64,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Finding> {
    let ours = arguments.binary.path("release")?;
    let contenders = [
        Contender { name: "plumbline", program: &ours, words: &["validate", "--schema"], goal: 1.0 },
        Contender { name: "Sourcemeta CLI", program: &arguments.sourcemeta, words: &["validate"], goal: 1.0 },
        Contender {
            name: "check-jsonschema",
            program: &arguments.check_jsonschema,
            words: &["--schemafile"],
            goal: 20.0,
        },
    ];
    let files = if arguments.files.is_empty() { write_example()? } else { arguments.files.clone() };

    let medians =
        timing::medians(contenders.each_ref().map(|contender| vec![contender.command(&files)]), arguments.rounds)?;
    for (contender, median) in contenders.iter().zip(medians) {
        println!("{:<18}{:>9.2} ms{:>9.1}×", contender.name, median * 1e3, median / medians[0]);
    }
    Ok(Finding::passed_if(
        contenders.iter().zip(medians).all(|(contender, median)| median / medians[0] >= contender.goal),
    ))
}

fn write_example() -> Result<Vec<PathBuf>> {
    let folder = workspace_root().join("target/startup");
    fs::create_dir_all(&folder)?;
    let files = vec![folder.join("schema.json"), folder.join("service.json")];
    files.iter().zip([SCHEMA, DOCUMENT]).try_for_each(|(path, text)| fs::write(path, text))?;
    Ok(files)
}

impl Contender<'_> {
    fn command(&self, files: &[PathBuf]) -> Command {
        let mut command = Command::new(self.program);
        command.args(self.words).args(files);
        command
    }
}
